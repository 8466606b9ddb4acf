import { createFakeShop } from 'storewire/testing';
import { describe } from 'vitest';
import { moneySuite } from './money-suite.js';
import { repliesSuite } from './replies-suite.js';

const shop = createFakeShop();

describe('money', () => moneySuite(() => shop.options));
describe('replies', () =>
  repliesSuite(
    () => shop.options,
    () => shop.wordpressOptions,
  ));
