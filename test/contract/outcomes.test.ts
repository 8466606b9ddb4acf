import { createFakeShop } from 'storewire/testing';
import { outcomesSuite } from './outcomes-suite.js';

const shop = createFakeShop();

outcomesSuite(() => shop.options);
