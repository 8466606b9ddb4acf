import { createFakeShop } from 'storewire/testing';
import { describeFilters } from './filters-suite.js';

for (const version of ['10.5', '9.9'] as const)
  describeFilters(`the fake shop, as WooCommerce ${version}`, () => createFakeShop({ version }).options);
