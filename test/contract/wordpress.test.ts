import { createFakeShop } from 'storewire/testing';
import { wordpressSuite } from './wordpress-suite.js';

const shop = createFakeShop();

wordpressSuite(() => shop.wordpressOptions);
