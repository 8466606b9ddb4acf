import { createFakeShop, type ServedFakeShop } from 'storewire/testing';
import { afterAll } from 'vitest';
import { describeWooCommerce } from './woocommerce-suite.js';

let served: ServedFakeShop | undefined;
afterAll(() => served?.close());

describeWooCommerce('the fake shop as a fetch, with Basic auth', () => createFakeShop().options);

describeWooCommerce('the fake shop on a port, with OAuth1', async () => {
  served = await createFakeShop({ timeZone: 'America/New_York' }).listen();
  return served.options;
});
