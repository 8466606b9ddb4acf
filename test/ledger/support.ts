import { WooCommerce } from 'storewire';
import { createFakeShop } from 'storewire/testing';

/** In the smallest unit that the text shows. */
export const cents = (text) => BigInt(text.replace('.', ''));
export const total = (rows, field = 'gross') => rows.reduce((sum, row) => sum + cents(row[field]), 0n);

export async function collect(rows) {
  const all: any[] = [];
  for await (const row of rows) all.push(row);
  return all;
}

/** A shop in Budapest with orders on both sides of May's midnights, two currencies, two rates and three refunds. */
export async function mayShop() {
  let now = '2026-04-01T00:00:00Z';
  const shop = createFakeShop({ orders: 0, products: 0, now: () => new Date(now) });
  const woo = new WooCommerce({ ...shop.options, rateLimit: false });
  await woo.taxRates().batch({ delete: (await woo.taxRates().get()).map(({ id }) => id) });
  await woo.taxRates().create({ country: 'HU', name: 'VAT', rate: '27' });
  await woo.taxRates().create({ country: 'HU', name: 'VAT', rate: '5', class: 'reduced-rate' });
  const mug = shop.products.add({ name: 'Mug &amp; saucer', sku: '007', regular_price: '10.00' });
  const book = shop.products.add({ name: '=1+1', sku: '1E5', regular_price: '20.00', tax_class: 'reduced-rate' });

  async function place(time, product, quantity, fields = {}) {
    now = time;
    const address = { country: 'HU', postcode: '0101' };
    const line_items = [{ product_id: product.id, quantity }];
    return woo.orders().create({ billing: address, shipping: address, line_items, ...fields });
  }
  async function move(time, { id }, status) {
    now = time;
    await woo.orders().update(id, { status });
  }
  async function refund(time, { id }, input) {
    now = time;
    await woo
      .orders()
      .refunds(id)
      .create({ ...input, api_refund: false });
  }

  const april = await place('2026-04-30T21:59:59Z', mug, 2, {
    shipping_lines: [{ method_id: 'flat_rate', method_title: 'Courier', total: '5.00' }],
    fee_lines: [{ name: 'Wrapping', total: '1.00' }],
  });
  const first = await place('2026-04-30T22:00:00Z', book, 1, { status: 'processing' });
  await move('2026-05-03T10:00:00Z', april, 'completed');
  const [{ id, taxes }] = april.line_items as any;
  const refund_tax = [{ id: taxes[0].id, refund_total: '2.70' }];
  await refund('2026-05-10T10:00:00Z', april, { line_items: [{ id, quantity: 1, refund_total: '10.00', refund_tax }] });
  const billing = { country: 'HU', email: 'dollar@example.com' };
  const dollars = await place('2026-05-15T10:00:00Z', mug, 1, { status: 'processing', currency: 'USD', billing });
  await place('2026-05-16T10:00:00Z', mug, 9, { status: 'cancelled' });
  const last = await place('2026-05-31T21:59:59Z', mug, 3);
  await move('2026-05-31T22:00:00Z', last, 'processing');
  await place('2026-05-31T22:00:00Z', book, 2, { status: 'awaiting-review' });
  await refund('2026-06-02T10:00:00Z', april, { amount: '3.00', reason: 'Late' });
  await refund('2026-06-03T10:00:00Z', dollars, { amount: '1.00' });

  /** As WooCommerce before 9.0 answers. */
  const oldFetch = async (input, init) =>
    /\/wc\/v3\/refunds/.test(`${input.url ?? input}`)
      ? Response.json({ code: 'rest_no_route', message: 'No route.', data: { status: 404 } }, { status: 404 })
      : shop.fetch(input, init);
  return { shop, oldFetch, april, first, dollars, last };
}
