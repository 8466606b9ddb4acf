import { createFakeShop } from 'storewire/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { load, namesIn } from './recordings.js';

const basic = (user: string, password: string) => ({ authorization: `Basic ${btoa(`${user}:${password}`)}` });

function upload() {
  const form = new FormData();
  form.set('file', new Blob(['sample']), 'dot.png');
  return form;
}

/** A shop with rows under the ids that the recorded requests name. */
async function recordedShop() {
  const size = { id: 0, name: 'Size', slug: 'Size', position: 0, visible: true, variation: true, options: ['S'] };
  const shop = createFakeShop({
    // The day of the recordings, since a report's days are keys.
    now: '2026-12-20T12:00:00Z',
    posts: [{ id: 8, title: 'Sample', slug: 'sample', status: 'publish' }],
    products: [
      { id: 11, price: '24.5', stock_quantity: 100, categories: [{ id: 16 }], tags: [{ id: 18 }] },
      { id: 12, type: 'variable', attributes: [size] },
      { id: 18, price: '9' },
      { id: 19, price: '3.333' },
      { id: 31, price: '1' },
    ],
    customers: [{ id: 2 }, { id: 3, email: 'bare@example.com' }, { id: 4 }],
    coupons: [{ id: 20, code: 'ten', discount_type: 'percent', amount: '10' }],
    orders: [
      { id: 21, status: 'processing', line_items: [{ id: 1, product_id: 11, quantity: 2 }] },
      { id: 22 },
      { id: 26 },
      { id: 27 },
    ],
  });
  shop.variations.add({
    id: 13,
    parent_id: 12,
    sku: 'HOOD-R',
    regular_price: '45',
    attributes: [{ name: 'Size', option: 'S' }],
  });
  const admin = basic(shop.wordpressOptions.username, shop.wordpressOptions.appPassword);

  async function send({ method, path, body }: any, headers: object = admin, origin = shop.url) {
    const isJson = body !== undefined && !(body instanceof FormData);
    const init = { method, headers: { ...headers, ...(isJson && { 'content-type': 'application/json' }) } };
    const response = await shop.fetch(origin + path, { ...init, body: isJson ? JSON.stringify(body) : body });
    return { status: response.status, headers: response.headers, body: await response.json() };
  }
  await send({ method: 'POST', path: '/wp-json/wp/v2/media', body: upload() });
  await send({ method: 'POST', path: '/wp-json/wp/v2/posts/8', body: { featured_media: 10 } });
  return { shop, send };
}

describe('errors', () => {
  it.each(namesIn('replies/errors'))('%s', async (name) => {
    const recorded = load(`replies/errors/${name}.json`);
    const { shop, send } = await recordedShop();
    const { consumerKey, consumerSecret } = shop.options;
    const credentials: Record<string, object> = {
      'no-credentials': {},
      'unknown-key': basic('ck_unknown', consumerSecret),
      'wrong-secret': basic(consumerKey, 'cs_wrong'),
      'read-only-key': basic(shop.readOnlyKeys.consumerKey, shop.readOnlyKeys.consumerSecret),
      'wp-category-slug': {},
      'wp-page-past-end': {},
    };
    if (name === 'already-trashed') await send(recorded.request);
    const origin = name === 'basic-over-http' ? 'http://shop.example' : shop.url;
    const { status, body } = await send(
      recorded.request,
      credentials[name] ?? basic(consumerKey, consumerSecret),
      origin,
    );

    const gist = (error: any) => [
      error.code,
      error.data.status,
      Object.keys(error.data),
      Object.keys(error.data.params ?? {}),
    ];
    expect([status, ...gist(body)]).toEqual([recorded.status, ...gist(recorded.body)]);
  });
});

/** The fields of a reply with the kind of each. Null and empty lists say nothing about a field, and so match anything. */
function differences(recorded: any, faked: any, path: string): string[] {
  if (recorded === undefined || faked === undefined) return [`${path} is ${faked === undefined ? 'missing' : 'extra'}`];
  if (recorded === null || faked === null || OPAQUE.test(path)) return [];
  if (typeof recorded !== typeof faked || Array.isArray(recorded) !== Array.isArray(faked))
    return VARYING.test(path) ? [] : [`${path} has another type`];
  if (Array.isArray(recorded))
    return recorded.length && faked.length ? differences(recorded[0], faked[0], `${path}[]`) : [];
  if (typeof recorded !== 'object') return [];
  return Object.keys({ ...recorded, ...faked }).flatMap((key) =>
    differences(recorded[key], faked[key], `${path}.${key}`),
  );
}

/** Present, but with less or other content than on a real shop. */
const OPAQUE = /\.(?:_links|woocommerce_meta|media_details|value|display_value)$/;
/** A real shop sends these as either text or a number, or as a flag or text. */
const VARYING = /\.(?:image\.id|total_sales|manage_stock)$/;
const NOT_MODELLED = /^(?:customer-downloads|payment-gateways|settings|shipping-(?:methods|zone))/;

/** What must have been written before a recording's list has a row. */
const FIRST: Record<string, string[]> = {
  'attribute-terms.create': ['attributes.create'],
  'attribute-terms.list': ['attributes.create', 'attribute-terms.create'],
  'refunds.list': ['order-refunds.create'],
  ...Object.fromEntries(
    ['attributes', 'brands', 'order-notes', 'order-refunds', 'reviews', 'webhooks'].map((kind) => [
      `${kind}.list`,
      [`${kind}.create`],
    ]),
  ),
};

describe.each(['woo', 'wp'])('replies of %s', (folder) => {
  it.each(namesIn(`replies/${folder}`))('%s', async (name) => {
    const { request, ...recorded } = load(`replies/${folder}/${name}.json`);
    const { shop, send } = await recordedShop();
    if (NOT_MODELLED.test(name)) return expect((await send(request)).body.code).toBe('rest_no_route');

    for (const earlier of FIRST[name] ?? []) await send(load(`replies/woo/${earlier}.json`).request);
    if (name === 'comments.list')
      await send({ method: 'POST', path: '/wp-json/wp/v2/comments', body: { post: 8, content: 'Hi' } });
    // The recording creates what the prepared shop already has.
    if (name === 'variations.create') shop.variations.remove(13);
    if (name === 'coupons.create') shop.coupons.remove(20);
    if (name === 'customers.create-minimal') shop.customers.remove(3);
    if (name === 'media.create') request.body = upload();
    if (/^(?:categories|tags)\.create/.test(name)) request.body.name += ' 2';

    const { status, headers, body } = await send(request);
    expect(status, JSON.stringify(body)).toBe(recorded.status);
    expect(headers.has('x-wp-total')).toBe('x-wp-total' in recorded.headers);
    if (Array.isArray(body)) expect(body.length > 0).toBe(recorded.body.length > 0);
    expect(differences(recorded.body, body, '')).toEqual([]);
  });
});

it('prices the recorded order to the cent', async () => {
  const { request, body: recorded } = load('replies/woo/orders.create-full.json');
  const { body } = await (await recordedShop()).send(request);
  const amounts = (row: object) =>
    Object.entries(row)
      .filter(([key]) => /total$|_tax$/.test(key))
      .sort();
  expect(amounts(body)).toEqual(amounts(recorded));
  expect(body.line_items.map(amounts)).toEqual(recorded.line_items.map(amounts));
});

const { consumerSecret, accepted } = load('oauth1.json');

it.each<any>(accepted)(
  'accepts the signature that the shop accepted, case %#',
  async ({ method, url, query, oauth, signature }) => {
    const clock = vi.spyOn(Date, 'now').mockReturnValue(oauth.oauth_timestamp * 1000);
    onTestFinished(() => clock.mockRestore());
    const shop = createFakeShop({
      url: url.replace(/\/wp-json.*/, ''),
      consumerKey: oauth.oauth_consumer_key,
      consumerSecret,
    });
    const statusWith = async (oauth_signature: string) =>
      (await shop.fetch(`${url}?${new URLSearchParams({ ...query, ...oauth, oauth_signature })}`, { method })).status;
    expect(await statusWith(`x${signature}`)).toBe(401);
    expect(await statusWith(signature)).not.toBe(401);
  },
);
