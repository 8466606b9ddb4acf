import { createFakeShop } from 'storewire/testing';
import { storefrontSuite } from './storefront-suite.js';

const shop = createFakeShop();

storefrontSuite(() => shop.options, { isFake: true });
