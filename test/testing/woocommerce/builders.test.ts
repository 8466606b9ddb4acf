import { ConfigError, WooCommerce } from 'storewire';
import { buildCoupon, buildCustomer, buildOrder, buildProduct, createFakeShop } from 'storewire/testing';
import { expect, it } from 'vitest';

it('builds what a strict client reads back from a shop', async () => {
  const [order, product, customer, coupon] = [buildOrder(), buildProduct(), buildCustomer(), buildCoupon()];
  const shop = createFakeShop({ orders: [order], products: [product], customers: [customer], coupons: [coupon] });
  const woo = new WooCommerce({ ...shop.options, validation: 'strict' });
  expect(await woo.orders().first()).toEqual(order);
  expect(await woo.products().first()).toEqual(product);
  expect(await woo.customers().first()).toEqual(customer);
  expect(await woo.coupons().first()).toEqual(coupon);
});

it('works totals out from the lines, without floats, unless they are given', () => {
  const line_items = [{ price: 0.1, quantity: 3 }, { total: '0.20' }] as any;
  expect(buildOrder({ line_items, shipping_lines: [{ total: '4.90' }] })).toMatchObject({
    total: '5.40',
    shipping_total: '4.90',
  });
  expect(buildOrder({ line_items, total: '1.00' }).total).toBe('1.00');
  expect(buildOrder({ line_items: [] }).total).toBe('0.00');
});

it('merges nested fields, and keeps a pair of dates in step', () => {
  expect(buildOrder({ billing: { city: 'Győr' }, date_created_gmt: '2026-07-01T10:00:00Z' })).toMatchObject({
    billing: { city: 'Győr', first_name: 'Alex' },
    date_created: '2026-07-01T12:00:00',
    date_created_gmt: '2026-07-01T10:00:00Z',
  });
});

it('derives fields, but lets the caller overrule them', () => {
  expect(buildProduct({ sale_price: '9' })).toMatchObject({ price: '9', on_sale: true });
  expect(buildProduct({ price: '3', on_sale: true, variations: [4] })).toMatchObject({
    regular_price: '3',
    on_sale: true,
    variations: [4],
  });
});

it('shares nothing between rows', () => {
  const coupon = buildCoupon();
  coupon.product_ids.push(1);
  expect([coupon.used_by, buildCoupon().product_ids]).toEqual([[], []]);
});

it('refuses what no shop would send', () => {
  expect(() => buildOrder({ total: 'a lot' })).toThrow(ConfigError);
  expect(() => buildProduct(null as any)).toThrow(ConfigError);
});
