import { WooCommerce } from 'storewire';
import { Storefront } from 'storewire/storefront';
import { beforeAll } from 'vitest';
import { undoAfterAll } from '../support/undo.js';

/** A small catalogue with tax, a coupon and two shipping rates, made through the REST API and removed afterwards. */
export function storefrontData(getOptions, isFake) {
  const { url, fetch: send = fetch, timeoutMs } = getOptions();
  const woo: any = new WooCommerce({ ...getOptions(), onWarning() {} });
  const tag = `sf${Math.random().toString(36).slice(2, 8)}`;
  const { undo, make } = undoAfterAll();
  const warnings: any[] = [];
  const rows: any = {};
  /** Drafts included. */
  const ordersOf = (product) =>
    woo
      .orders()
      .where('product', product.id)
      .where('status', ['checkout-draft', 'pending', 'processing', 'on-hold', 'completed', 'failed'])
      .get();

  async function product(name, more = {}) {
    const row = await make(woo.products(), { name: `${tag} ${name}`, regular_price: '5', ...more });
    undo.push(async () => woo.orders().batch({ delete: (await ordersOf(row)).map(({ id }) => id) }));
    return row;
  }

  async function addRates() {
    if (isFake) return ['flat_rate:1', 'flat_rate:2'];
    const zone = await woo.request('POST', 'shipping/zones', { body: { name: tag } });
    const path = `shipping/zones/${zone.id}`;
    undo.push(() => woo.request('DELETE', path, { query: { force: true } }));
    await woo.request('PUT', `${path}/locations`, { body: [{ code: 'HU', type: 'country' }] });
    const ids: string[] = [];
    for (const [title, cost] of Object.entries({ Post: '4.90', Courier: '9' })) {
      const body = { method_id: 'flat_rate', settings: { title, cost } };
      ids.push(`flat_rate:${(await woo.request('POST', `${path}/methods`, { body })).id}`);
    }
    return ids;
  }

  async function offerCashOnDelivery() {
    const { enabled } = await woo.paymentGateways().find('cod');
    undo.push(() => woo.paymentGateways().update('cod', { enabled }));
    await woo.paymentGateways().update('cod', { enabled: true });
  }

  beforeAll(async () => {
    if (!isFake) await offerCashOnDelivery();
    [rows.post, rows.courier] = await addRates();
    await make(woo.taxRates(), { country: 'HU', rate: '27', name: 'ÁFA' });
    rows.coupon = await make(woo.coupons(), { code: `${tag}ten`, discount_type: 'percent', amount: '10' });
    rows.kitchen = await make(woo.categories(), { name: `${tag} Pots & pans`, slug: `${tag}-kitchen` });
    rows.year = await make(woo.categories(), { name: `${tag} Year`, slug: String(Date.now()) });
    rows.unused = await make(woo.categories(), { name: `${tag} Unused` });
    rows.gift = await make(woo.tags(), { name: `${tag} Gift` });
    rows.brand = await make(woo.brands(), { name: `${tag} Brand` });
    rows.colour = await make(woo.attributes(), { name: `${tag}colour` });
    const coloured = (...options) => [{ id: rows.colour.id, options, visible: true }];
    rows.tea = await product(`Tea & "cake"`, {
      sku: `${tag}-10x20`,
      regular_price: '12.50',
      sale_price: '9.99',
      manage_stock: true,
      stock_quantity: 5,
      categories: [{ id: rows.kitchen.id }],
      tags: [{ id: rows.gift.id }],
      brands: [{ id: rows.brand.id }],
      attributes: coloured('Red'),
    });
    rows.shirt = await product('shirt', {
      type: 'variable',
      regular_price: undefined,
      featured: true,
      categories: [{ id: rows.year.id }],
      attributes: [{ name: 'Size', options: ['S', 'L'], variation: true }, ...coloured('Red', 'Blue')],
    });
    const size = (option, regular_price) =>
      woo
        .products()
        .variations(rows.shirt.id)
        .create({ regular_price, attributes: [{ name: 'Size', option }] });
    rows.small = await size('S', '11');
    rows.large = await size('L', '30');
    rows.leaflet = await product('leaflet', { regular_price: '0', virtual: true, catalog_visibility: 'hidden' });
    rows.pen = await product('pen', { regular_price: '2', sale_price: '1' });
    await product('draft', { status: 'draft' });
    const review = { reviewer: 'Bea', reviewer_email: `${tag}@example.com`, review: 'Good', rating: 4 };
    rows.review = await woo.reviews().create({ ...review, product_id: rows.tea.id });
  });

  const client = (options = {}): any =>
    new Storefront({ url, fetch: send, timeoutMs, onWarning: (warning) => warnings.push(warning), ...options });

  /** The shop's own answer, past the client. */
  async function raw(method, path, headers = {}, body?) {
    const init = { method, headers: { 'content-type': 'application/json', ...headers }, body: JSON.stringify(body) };
    const response = await send(`${url}/wp-json/wc/store/v1/${path}`, init);
    const text = await response.text();
    return { status: response.status, headers: response.headers, body: text && JSON.parse(text) };
  }

  const address = {
    first_name: 'Anna',
    last_name: "O'Minta",
    address_1: 'Példa utca 1',
    city: 'Győr',
    postcode: '9021',
    country: 'HU',
    email: `${tag}-buyer@example.com`,
  };

  return { woo, tag, rows, warnings, address, send, client, raw, product, ordersOf };
}
