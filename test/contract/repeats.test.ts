import { createFakeShop } from 'storewire/testing';
import { repeatsSuite } from './repeats-suite.js';

const shop = createFakeShop();

repeatsSuite(() => shop.options);
