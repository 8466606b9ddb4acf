import { NotFoundError } from 'storewire';
import { expect, it } from 'vitest';
import { failureOf, json } from '../support/http.js';
import { refusal, shop } from './support.js';

/** Refusals that only a plugin, a gateway or an older shop gives. */

const bare = (code, message, data) => json({ code, message, data }, 500);

it('names the pending order that an older shop leaves, among those of others', async () => {
  const pending = (id, change = {}) => ({
    id,
    created_via: 'rest-api',
    billing: { email: 'a@example.com' },
    line_items: [{ product_id: 7 }],
    coupon_lines: [],
    ...change,
  });
  const others = [
    { created_via: 'checkout' },
    { billing: { email: 'b@example.com' } },
    { line_items: [{ product_id: 8 }] },
    { coupon_lines: [{ code: 'ok' }] },
  ];
  const create = (listed) => {
    const { woo } = shop({ 'POST orders': refusal(400, 'woocommerce_rest_invalid_coupon'), 'GET orders': listed });
    return failureOf(
      woo.orders().create({
        billing: { email: 'a@example.com' },
        line_items: [{ product_id: 7 }],
        coupon_lines: [{ code: 'no' }],
      }),
    );
  };
  expect(await create([...others.map((change, index) => pending(20 - index, change)), pending(11)])).toMatchObject({
    code: 'woocommerce_rest_invalid_coupon',
    outcomeUnknown: true,
    details: { new_draft_order_id: 11 },
  });
  expect(await create(refusal(401, 'woocommerce_rest_authentication_error'))).toMatchObject({
    status: 400,
    outcomeUnknown: true,
    message: expect.stringContaining('saved the order as pending'),
  });
});

it('leaves the outcome open when a gateway that can refund fails', async () => {
  const { woo } = shop({
    'POST orders/1/refunds': bare('woocommerce_rest_cannot_create_order_refund', 'Timed out.', 500),
    'GET orders/1': { total: '10.00', refunds: [], payment_method: 'card' },
    'GET payment_gateways': [{ id: 'card', method_supports: ['products', 'refunds'] }],
  });
  const error = await failureOf(woo.orders().refunds(1).create({ amount: 10 }));
  expect(error).toMatchObject({ outcomeUnknown: true, message: expect.stringContaining('gateway may have paid') });
});

it('knows a refund of a missing order for a missing row', async () => {
  const { woo } = shop({ '*': bare('woocommerce_rest_invalid_order_id', 'Invalid order ID.', 404) });
  const error = await failureOf(woo.orders().refunds(1).create({ amount: 1 }));
  expect([error instanceof NotFoundError, error.outcomeUnknown]).toEqual([true, false]);
});

it.each([
  ['products', 'A plugin threw.', true],
  ['products', 'The product with SKU (MUG) you are trying to insert is already present.', false],
  ['coupons', 'A plugin threw.', true],
])('tells whether a failed save of %s left something: %s', async (resource, message, outcomeUnknown) => {
  const { woo } = shop({
    '*': json({ code: 'woocommerce_rest_product_not_created', message, data: { status: 400 } }, 400),
  });
  const input = resource === 'products' ? { name: 'Mug', sku: 'MUG' } : { code: 'ten' };
  expect(await failureOf(woo[resource]().create(input))).toMatchObject({ outcomeUnknown });
});

it('says that a shipping method is added though its settings are refused', async () => {
  const { woo } = shop({ '*': refusal(400, 'rest_setting_value_invalid') });
  const [methods, settings] = [woo.shippingZones().methods(1), { tax_status: 'maybe' }];
  expect(await failureOf(methods.create({ method_id: 'flat_rate', settings }))).toMatchObject({ outcomeUnknown: true });
  expect(await failureOf(methods.update(1, { settings }))).toMatchObject({ outcomeUnknown: false });
});

it('still leaves the outcome of a crash open', async () => {
  const { woo } = shop({ '*': refusal(500, 'internal_server_error') });
  expect(await failureOf(woo.categories().update(1, { name: 'Mugs' }))).toMatchObject({ outcomeUnknown: true });
});
