import { describe } from 'vitest';
import { cartTests } from './storefront-cart.js';
import { catalogueTests } from './storefront-catalogue.js';
import { checkoutTests } from './storefront-checkout.js';
import { storefrontData } from './storefront-data.js';
import { wireTests } from './storefront-wire.js';

/** The Store API. `getOptions` gives REST keys, with which the suite stocks the shop and checks its orders. */
export function storefrontSuite(getOptions, { isFake }) {
  const data = storefrontData(getOptions, isFake);
  describe('the catalogue', () => catalogueTests(data));
  describe('a cart', () => cartTests(data));
  describe('checkout', () => checkoutTests(data));
  describe('on the wire', () => wireTests(data, getOptions));
  return data;
}
