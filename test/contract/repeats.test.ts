import { createFakeShop } from 'storewire/testing';
import { describe } from 'vitest';
import { repeatsSuite } from './repeats-suite.js';

describe.each(['10.5', '9.9'] as const)('the fake shop as %s', (version) => {
  const shop = createFakeShop({ version });
  repeatsSuite(() => shop.options);
});
