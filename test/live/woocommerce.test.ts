import { describeWooCommerce } from '../contract/woocommerce-suite.js';
import { liveShopOptions } from './shop.js';

describeWooCommerce('a real shop', liveShopOptions);
