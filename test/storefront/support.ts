import { Storefront } from 'storewire/storefront';
import { createFakeShop } from 'storewire/testing';

export const MUG = 101;

export const address = {
  first_name: 'Anna',
  last_name: 'Minta',
  address_1: 'Példa utca 1',
  city: 'Győr',
  postcode: '9021',
  country: 'HU',
  email: 'anna@example.com',
};

export const purchase = { billing_address: address, payment_method: 'cod' };

/** A fake shop with one product and no orders. */
export function setUp(options = {}, fakeOptions = {}) {
  const fake = createFakeShop({ orders: 0, products: [{ id: MUG, regular_price: '10' }], ...fakeOptions });
  const shop: any = new Storefront({ ...fake.storefrontOptions, ...options });
  const sent = () => fake.requests.map(({ method, path }) => `${method} ${path.replace('/wc/store/v1/', '')}`);
  return { fake, shop, sent };
}
