import { repeatsSuite } from '../contract/repeats-suite.js';
import { liveShopOptions } from './shop.js';

repeatsSuite(liveShopOptions);
