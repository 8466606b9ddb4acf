/** Checks on a real shop that every declared filter, sort and write does what its name says. */
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ConfigError } from '../../src/core/index.js';
import { WooCommerce } from '../../src/woocommerce/index.js';
import { liveShopOptions } from './shop.js';

const woo = new WooCommerce({ ...liveShopOptions(), validation: 'strict' });
/** In every name, because other runs may share the shop. */
const run = `sw${Date.now().toString(36)}`;
const removals: (() => Promise<unknown>)[] = [];
const ids = (rows: any[]): number[] => rows.map((row) => row.id);
const sorted = (values: number[]) => values.toSorted((a, b) => a - b);

function dataOf(results: any[]): any[] {
  return results.map((result) => {
    if (!result.ok) throw result.error;
    return result.data;
  });
}

async function seed(query: any, create: object[]): Promise<any[]> {
  const results = (await query.batch({ create })).create;
  removals.push(() => query.batch({ delete: ids(dataOf(results.filter((result: any) => result.ok))) }));
  return dataOf(results);
}

async function seedOne(query: any, input: object): Promise<any> {
  const row = await query.create(input);
  removals.push(() => query.delete(row.id ?? row.slug, { force: true }));
  return row;
}

const own: Record<string, any[]> = {};
const row = (name: string, index: number) => own[name]![index];
const id = (name: string, index: number): number => row(name, index).id;

/** Around the two clock changes of 2026 in the European Union. */
const INSTANTS = [
  '2026-03-29T00:59:59Z',
  '2026-03-29T01:00:00Z',
  '2026-10-25T00:30:00Z',
  '2026-10-25T01:15:00Z',
  '2026-10-25T02:00:00Z',
  '2026-01-15T23:30:00Z',
];

const queries: Record<string, () => any> = {
  orders: () => woo.orders(),
  refunds: () => woo.refunds(),
  orderRefunds: () => woo.orders().refunds(id('orders', 0)),
  notes: () => woo.orders().notes(id('orders', 0)),
  products: () => woo.products(),
  variations: () => woo.variations(),
  productVariations: () => woo.products().variations(id('products', 4)),
  categories: () => woo.categories(),
  brands: () => woo.brands(),
  tags: () => woo.tags(),
  shippingClasses: () => woo.shippingClasses(),
  attributes: () => woo.attributes(),
  terms: () => woo.attributes().terms(id('attributes', 0)),
  reviews: () => woo.reviews(),
  customers: () => woo.customers(),
  coupons: () => woo.coupons(),
  webhooks: () => woo.webhooks(),
  taxRates: () => woo.taxRates(),
};
const TAXONOMIES = ['categories', 'brands', 'tags', 'shippingClasses', 'terms'];

async function seedCatalogue() {
  own.attributes = await seed(woo.attributes(), [
    { name: `Size ${run}`, slug: run, order_by: 'name', has_archives: true },
  ]);
  for (const name of TAXONOMIES) {
    const terms = ['b & co', 'c', 'a'].map((label, index) => ({
      name: `${run} ${label}`,
      slug: `${run}-${'zxy'[index]}`,
      description: 'qpr'[index],
      ...(['categories', 'brands', 'terms'].includes(name) && { menu_order: [3, 1, 2][index] }),
    }));
    own[name] = await seed(queries[name]!(), terms);
  }
  for (const name of ['categories', 'brands']) {
    own[name]![1] = await queries[name]!().update(id(name, 1), { parent: id(name, 0) });
  }
  const options = own.terms!.map((term) => term.name);
  const products = [
    {
      name: `${run} mug & "saucer" o'clock \\ b`,
      sku: `${run}A`,
      regular_price: 20,
      sale_price: 9.5,
      date_on_sale_to_gmt: '2036-07-01T10:00:00Z',
      description: 'Holds tea & coffee',
      featured: true,
      manage_stock: true,
      stock_quantity: 500,
      weight: 0.2,
      categories: [{ id: id('categories', 1) }],
      tags: [{ id: id('tags', 0) }],
      brands: [{ id: id('brands', 0) }],
      shipping_class: row('shippingClasses', 0).slug,
      attributes: [{ id: id('attributes', 0), options: [options[0]] }],
      meta_data: [{ key: 'care', value: { wash: 30 } }],
      menu_order: 3,
    },
    { name: `${run} d`, sku: `${run}B`, regular_price: 30, stock_status: 'outofstock', virtual: true, menu_order: 1 },
    { name: `${run} a`, sku: `${run}A,${run}B`, regular_price: 0, tax_class: 'reduced-rate', menu_order: 5 },
    { name: `${run} c`, regular_price: 5, status: 'private', downloadable: true, menu_order: 2 },
    {
      name: `${run} e`,
      sku: `${run}V`,
      type: 'variable',
      attributes: [{ id: id('attributes', 0), options: options.slice(1), variation: true }],
      menu_order: 6,
    },
    { name: `${run} b`, type: 'grouped', menu_order: 4 },
  ].map((product, index) => ({ ...product, slug: `${run}-${'cafbed'[index]}`, date_created_gmt: INSTANTS[index] }));
  own.products = await seed(woo.products(), products);
  await woo.products().update(id('products', 5), { grouped_products: [id('products', 2), id('products', 1)] });
  const size = (index: number) => [{ id: id('attributes', 0), option: options[index] }];
  own.variations = await seed(queries.productVariations!(), [
    { sku: `${run}V,1`, regular_price: 50, sale_price: 40, attributes: size(1), menu_order: 2 },
    { regular_price: 60, attributes: size(2), stock_status: 'outofstock', virtual: true, menu_order: 3 },
    { sku: `${run}V3`, status: 'private', tax_class: 'reduced-rate', downloadable: true, menu_order: 1 },
  ]);
  own.productVariations = own.variations;
  own.reviews = [];
  for (const [index, product] of [1, 0, 2].entries()) {
    const reviewer = { reviewer: 'Sample', reviewer_email: `${run}${index}@example.com` };
    const review = {
      ...reviewer,
      product_id: id('products', product),
      review: `${run}r${index} &amp; so on`,
      rating: index + 2,
    };
    own.reviews.push(await seedOne(woo.reviews(), review));
  }
}

async function seedSales() {
  own.customers = await seed(
    woo.customers(),
    ['b', 'c', 'a'].map((name) => ({ email: `${run}${name}@example.com`, username: run + name, first_name: name })),
  );
  own.coupons = await seed(
    woo.coupons(),
    ['b', 'c', 'a'].map((name) => ({
      code: run + name,
      amount: 1.5,
      description: 'Tea & cake',
      date_expires: '2036-01-01',
    })),
  );
  own.orders = await seed(woo.orders(), [
    {
      status: 'processing',
      customer_id: id('customers', 0),
      billing: { last_name: `${run}one`, country: 'HU' },
      line_items: [
        { product_id: id('products', 0), quantity: 3, meta_data: [{ key: 'Inscription', value: 'Tom & "Jo"' }] },
        { variation_id: id('variations', 1) },
      ],
      shipping_lines: [{ method_id: 'flat_rate', method_title: 'Post & packing', total: 4 }],
      fee_lines: [{ name: 'Wrap & bow', total: 1.5 }],
      coupon_lines: [{ code: `${run}b` }, { code: `${run}c` }],
      meta_data: [{ key: 'gift', value: 'yes' }],
    },
    { status: 'on-hold', created_via: run, line_items: [{ sku: `${run}A` }] },
    { status: 'pending', billing: { last_name: `${run}three` } },
  ]);
  await woo.orders().update(id('orders', 2), { parent_id: id('orders', 1) });
  own.refunds = [];
  for (const amount of [1, 2, 3]) {
    own.refunds.push(await queries.orderRefunds!().create({ amount, reason: `${run} ${amount}`, api_refund: false }));
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
  own.orderRefunds = own.refunds;
  own.notes = [];
  for (const customer_note of [true, false])
    own.notes.push(await queries.notes!().create({ note: run, customer_note }));
}

async function seedConfiguration() {
  // Nothing fires these actions, so the shop only sends its ping, and sends that to itself.
  const hook = (name: string) => ({
    name: run + name,
    topic: `action.wc_${run}${name}`,
    delivery_url: `${woo.url}/?${run}`,
  });
  own.webhooks = await seed(woo.webhooks(), ['b', 'c', 'a'].map(hook));
  await woo.webhooks().update(id('webhooks', 1), { status: 'paused' });
  own.taxRates = await seed(
    woo.taxRates(),
    [2, 3, 1].map((order) => ({
      country: 'AQ',
      name: run,
      rate: 5.5,
      order,
      priority: 10 - order,
      postcodes: ['1', '2'],
      class: order === 3 ? 'reduced-rate' : 'standard',
    })),
  );
}

const isBefore10 = () =>
  woo.request('GET', 'variations', { query: { per_page: 1 } }).then(
    () => false,
    ({ code }) => code === 'rest_no_route',
  );

beforeAll(async () => {
  await seedCatalogue();
  await seedSales();
  await seedConfiguration();
}, 300_000);

afterAll(async () => {
  const failures: unknown[] = [];
  for (const remove of removals.toReversed()) await remove().catch((error) => failures.push(error));
  expect(failures).toEqual([]);
}, 300_000);

/** The positions, among this run's rows, of those that a query returns. */
async function found(name: string, query: any): Promise<number[]> {
  const mine = ids(own[name]!);
  return ids(await query.select('id').get())
    .map((rowId) => mine.indexOf(rowId))
    .filter((index) => index >= 0);
}

type Case = [name: string, filters: () => Record<string, unknown>, expected: number[]];
const pick = (name: string, ...indexes: number[]) => indexes.map((index) => id(name, index));

const variationCases = (name: string): Case[] => [
  [name, () => ({ sku: `${run}V,1` }), [0]],
  [name, () => ({ sku: [`${run}V,1`, `${run}V3`] }), [0, 2]],
  [name, () => ({ slug: 'no-such-slug' }), []],
  [name, () => ({ search: 'no-such-text' }), []],
  [name, () => ({ status: 'private' }), [2]],
  [name, () => ({ include_status: ['private', 'draft'] }), [2]],
  [name, () => ({ exclude_status: 'private' }), [0, 1]],
  [name, () => ({ tax_class: 'reduced-rate' }), [2]],
  [name, () => ({ on_sale: true }), [0]],
  [name, () => ({ on_sale: true, include: pick(name, 1, 0) }), [0]],
  [name, () => ({ on_sale: false, exclude: pick(name, 1) }), [2]],
  [name, () => ({ min_price: 45 }), [1]],
  [name, () => ({ min_price: 1, max_price: '40' }), [0]],
  [name, () => ({ stock_status: 'outofstock' }), [1]],
  [name, () => ({ virtual: true }), [1]],
  [name, () => ({ downloadable: true }), [2]],
  [name, () => ({ has_price: false }), [2]],
  [name, () => ({ attributes: { attribute: `pa_${run}`, term: row('terms', 1).slug } }), [0]],
  [name, () => ({ attributes: [{ attribute: `pa_${run}`, terms: own.terms!.map((term) => term.slug) }] }), [0, 1]],
];

const FILTER_CASES: Case[] = [
  ...[
    'orders',
    'refunds',
    'orderRefunds',
    'variations',
    'productVariations',
    'reviews',
    'customers',
    'coupons',
    'webhooks',
  ]
    .concat(TAXONOMIES)
    .flatMap((name): Case[] => [
      [name, () => ({ include: pick(name, 0, 2) }), [0, 2]],
      [name, () => ({ exclude: pick(name, 0) }), [1, 2]],
    ]),
  ['orders', () => ({ status: ['wc-on-hold', 'pending'] }), [1, 2]],
  ['orders', () => ({ customer: id('customers', 0) }), [0]],
  ['orders', () => ({ customer: 0 }), [1, 2]],
  ['orders', () => ({ product: id('products', 0) }), [0, 1]],
  ['orders', () => ({ product: id('products', 4) }), [0]],
  ['orders', () => ({ product: id('products', 0), include: pick('orders', 1, 2) }), [1]],
  ['orders', () => ({ product: id('products', 0), exclude: pick('orders', 1) }), [0]],
  ['orders', () => ({ product: id('products', 0), search: `${run}one` }), [0]],
  ['orders', () => ({ search: `${run}three` }), [2]],
  ['orders', () => ({ search: `${run}three`, include: pick('orders', 0) }), []],
  ['orders', () => ({ created_via: run }), [1]],
  ['orders', () => ({ parent: id('orders', 1) }), [2]],
  ['orders', () => ({ parent_exclude: id('orders', 1) }), [0, 1]],
  ['notes', () => ({ type: 'customer' }), [0]],
  ['notes', () => ({ type: 'internal' }), [1]],
  ['products', () => ({ exclude: pick('products', 0, 1) }), [2, 3, 4, 5]],
  ['products', () => ({ sku: `${run}A` }), [0]],
  ['products', () => ({ sku: [`${run}A`, `${run}B`] }), [0, 1]],
  ['products', () => ({ sku: `${run}A,${run}B` }), [2]],
  ['products', () => ({ sku: [`${run}A,${run}B`, `${run}B`] }), [1, 2]],
  ['products', () => ({ sku: '0' }), []],
  ['products', () => ({ search: `${run}A` }), []],
  ['products', () => ({ search: `${run} mug` }), [0]],
  ['products', () => ({ search_sku: `${run}B` }), [1, 2]],
  ['products', () => ({ search_name_or_sku: `${run}A mug` }), [0]],
  ['products', () => ({ search: 'coffee', search_fields: 'description' }), [0]],
  ['products', () => ({ slug: `${run}-a` }), [1]],
  ['products', () => ({ status: 'private' }), [3]],
  ['products', () => ({ include_status: ['private', 'draft'] }), [3]],
  ['products', () => ({ exclude_status: 'publish' }), [3]],
  ['products', () => ({ type: 'variable' }), [4]],
  ['products', () => ({ include_types: ['variable', 'grouped'] }), [4, 5]],
  ['products', () => ({ exclude_types: 'simple' }), [4, 5]],
  ['products', () => ({ featured: true }), [0]],
  ['products', () => ({ featured: false }), [1, 2, 3, 4, 5]],
  ['products', () => ({ category: row('categories', 0).slug }), [0]],
  ['products', () => ({ category: [id('categories', 2), row('categories', 1).slug] }), [0]],
  ['products', () => ({ tag: [id('tags', 1), row('tags', 0).slug] }), [0]],
  ['products', () => ({ brand: [id('brands', 2), row('brands', 0).slug] }), [0]],
  ['products', () => ({ brand: id('brands', 0), category: id('categories', 2) }), []],
  ['products', () => ({ shipping_class: row('shippingClasses', 0).slug }), [0]],
  ['products', () => ({ attribute: run, attribute_term: row('terms', 1).slug }), [4]],
  ['products', () => ({ tax_class: 'reduced-rate' }), [2]],
  ['products', () => ({ on_sale: true }), [0, 4]],
  ['products', () => ({ on_sale: true, include: pick('products', 1, 0) }), [0]],
  ['products', () => ({ on_sale: false, include: pick('products', 1, 0) }), [1]],
  ['products', () => ({ on_sale: true, exclude: pick('products', 0) }), [4]],
  ['products', () => ({ on_sale: false, exclude: pick('products', 1, 2, 5) }), [3]],
  ['products', () => ({ min_price: 5, max_price: 9.5 }), [0, 3]],
  ['products', () => ({ max_price: 0, type: 'simple' }), [2]],
  ['products', () => ({ stock_status: 'outofstock', type: 'simple' }), [1]],
  ['products', () => ({ virtual: true }), [1]],
  ['products', () => ({ downloadable: true }), [3]],
  ['products', () => ({ parent: id('products', 0) }), []],
  ['products', () => ({ parent_exclude: 0 }), []],
  ['products', () => ({ children_of: id('products', 5) }), [1, 2]],
  ...variationCases('variations'),
  ...variationCases('productVariations'),
  ['variations', () => ({ parent: id('products', 4) }), [0, 1, 2]],
  ['variations', () => ({ parent: id('products', 0) }), []],
  ['variations', () => ({ parent_exclude: id('products', 4) }), []],
  ...TAXONOMIES.flatMap((name): Case[] => [
    [name, () => ({ search: `${run} c` }), [1]],
    [name, () => ({ slug: `${run}-y` }), [2]],
    [name, () => ({ product: id('products', 0) }), [name === 'categories' ? 1 : 0]],
  ]),
  ['tags', () => ({ hide_empty: true }), [0]],
  ['categories', () => ({ hide_empty: true }), [0, 1]],
  ['categories', () => ({ parent: id('categories', 0) }), [1]],
  ['brands', () => ({ hide_empty: true }), [0]],
  ['brands', () => ({ parent: 0 }), [0, 2]],
  ['reviews', () => ({ search: `${run}r1` }), [1]],
  ['reviews', () => ({ reviewer_email: `${run}2@example.com` }), [2]],
  ['reviews', () => ({ product: pick('products', 0, 1) }), [0, 1]],
  ['reviews', () => ({ reviewer: id('customers', 0) }), []],
  ['reviews', () => ({ reviewer_exclude: 0 }), []],
  ['reviews', () => ({ status: 'hold' }), []],
  ['customers', () => ({ search: `${run}c` }), [1]],
  ['customers', () => ({ email: `${run}a@example.com` }), [2]],
  ['customers', () => ({ role: 'subscriber' }), []],
  ['customers', () => ({ role: 'all' }), [0, 1, 2]],
  ['coupons', () => ({ code: `${run}C` }), [1]],
  ['coupons', () => ({ code: `${run}none` }), []],
  ['coupons', () => ({ code: `${run}c`, include: pick('coupons', 0) }), []],
  ['coupons', () => ({ search: `${run}a` }), [2]],
  ['webhooks', () => ({ search: `${run}a` }), [2]],
  ['webhooks', () => ({ status: 'paused' }), [1]],
  ['taxRates', () => ({ class: 'reduced-rate' }), [1]],
];

describe.concurrent('filters', () => {
  for (const [name, filters, expected] of FILTER_CASES) {
    test(`${name} ${String(filters).replace(/\s+/g, ' ').slice(6)}`, async () => {
      let query = queries[name]!();
      for (const [key, value] of Object.entries(filters())) query = query.where(key, value);
      if ('search_fields' in filters() && (await isBefore10())) await expect(query.get()).rejects.toThrow('too old');
      else expect(sorted(await found(name, query))).toEqual(expected);
    });
  }

  test('a SKU finds a variation among products, and never a product among variations', async () => {
    expect(await woo.products().sku(`${run}V,1`).get()).toMatchObject([{ id: id('variations', 0), type: 'variation' }]);
    expect(await woo.variations().sku(`${run}A`).get()).toEqual([]);
  });

  test('hide_empty counts a parent whose products are in its child', async () => {
    expect(await woo.categories().search(run).where('hide_empty', true).count()).toBe(2);
  });

  test('filters that shape a row', async () => {
    const order = () => woo.orders().where('include', id('orders', 0));
    expect((await order().where('dp', 4).first())!.shipping_total).toBe('4.0000');
    expect((await order().where('include_meta', 'other').first())!.meta_data).toEqual([]);
    expect((await order().where('exclude_meta', 'gift').first())!.meta_data.map((meta) => meta.key)).not.toContain(
      'gift',
    );
    const product = await woo.products().where('context', 'edit').findOrFail(id('products', 0));
    expect(product.description).toBe('Holds tea &amp; coffee');
  });
});

/** Ascending, by position. */
const SORT_CASES: Record<string, Record<string, number[]>> = {
  orders: { date: [0, 1, 2] },
  refunds: { date: [0, 1, 2], modified: [0, 1, 2] },
  orderRefunds: { date: [0, 1, 2], modified: [0, 1, 2] },
  products: { title: [2, 5, 3, 1, 4, 0], slug: [1, 3, 0, 5, 4, 2], menu_order: [1, 3, 0, 5, 2, 4] },
  variations: { title: [2, 1, 0], date: [0, 1, 2], menu_order: [2, 0, 1] },
  productVariations: { slug: [2, 1, 0], date: [0, 1, 2], menu_order: [2, 0, 1] },
  ...Object.fromEntries(TAXONOMIES.map((name) => [name, { name: [2, 0, 1], slug: [1, 2, 0], description: [1, 0, 2] }])),
  reviews: { product: [1, 0, 2], date: [0, 1, 2], date_gmt: [0, 1, 2] },
  customers: { name: [2, 0, 1] },
  coupons: { title: [2, 0, 1], slug: [2, 0, 1], date: [0, 1, 2] },
  webhooks: { title: [2, 0, 1] },
  taxRates: { order: [2, 0, 1], priority: [1, 0, 2] },
};

const mine = (name: string) =>
  name === 'taxRates' ? woo.taxRates() : queries[name]!().where('include', ids(own[name]!));

describe.concurrent.each(Object.keys(SORT_CASES))('%s', (name) => {
  test('sorts', async () => {
    const cases = { id: own[name]!.map((_, index) => index), ...SORT_CASES[name] };
    for (const [key, expected] of Object.entries(cases)) {
      if (name === 'variations' && ['title', 'slug'].includes(key) && (await isBefore10())) {
        await expect(mine(name).orderBy(key).get()).rejects.toThrow('only by product');
        continue;
      }
      expect(await found(name, mine(name).orderBy(key, 'asc')), key).toEqual(expected);
      expect(await found(name, mine(name).orderBy(key, 'desc')), key).toEqual(expected.toReversed());
    }
    if (name === 'taxRates' || name === 'webhooks') return;
    const query = queries[name]!().where('include', pick(name, 1, 2, 0));
    expect(await found(name, query.orderBy('include'))).toEqual([1, 2, 0]);
  });

  test('pages and counts', async () => {
    const all = ids(await mine(name).select('id').get());
    expect(await mine(name).select('id').paginate(2, 2)).toMatchObject({
      data: all.slice(2, 4).map((rowId) => ({ id: rowId })),
      total: all.length,
    });
    expect(await mine(name).count()).toBe(all.length);
  });

  test('gives each field alone as it does in the whole row', async () => {
    const query = name === 'taxRates' ? woo.taxRates().orderBy('id') : queries[name]!().where('include', id(name, 0));
    const whole = await query.first();
    const keys = Object.keys(whole).filter((key) => key !== '_links' && key !== 'related_ids');
    const alone = await Promise.all(keys.map((key) => query.select(key).first()));
    expect(Object.assign({}, ...alone)).toEqual(Object.fromEntries(keys.map((key) => [key, whole[key]])));
  }, 180_000);
});

describe.concurrent('dates', () => {
  test('products: instants, local times and both together, across clock changes', async () => {
    for (const product of own.products!) {
      for (const key of ['date_created_gmt', 'date_created']) {
        const from = own.products!.flatMap((other, index) => (other[key] >= product[key] ? [index] : []));
        const until = own.products!.flatMap((other, index) => (other[key] < product[key] ? [index] : []));
        const label = `${key} ${product[key]}`;
        expect(sorted(await found('products', mine('products').after(product[key]))), label).toEqual(from);
        expect(sorted(await found('products', mine('products').before(product[key]))), label).toEqual(until);
      }
    }
    const mixed = mine('products').after(INSTANTS[1]).before('2026-06-01');
    expect(await found('products', mixed)).toEqual([1]);
    expect(own.products!.map((product) => product.date_created_gmt)).toEqual(INSTANTS);
  });

  test.each(['orders', 'refunds', 'orderRefunds', 'variations', 'productVariations', 'coupons', 'reviews'])(
    '%s: a lower bound includes its second and an upper one does not',
    async (name) => {
      const query = queries[name]!().where('include', id(name, 1));
      const current = await query.first();
      const bounds = [['after', 'before', 'date_created']];
      if (current.date_modified) bounds.push(['modifiedAfter', 'modifiedBefore', 'date_modified']);
      for (const [lower, upper, key] of bounds as [string, string, string][]) {
        const local = current[key];
        // The shop reads its clock once for each of a review's two dates, so they can be seconds apart.
        const wall = Date.parse(`${local}Z`);
        const instant = new Date(wall - Math.round((wall - Date.parse(current[`${key}_gmt`])) / 60_000) * 60_000);
        const later = new Date(Number(instant) + 1000);
        const counts = [
          query[lower](instant),
          query[lower](local),
          query[lower](local)[upper](later),
          query[lower](instant)[upper]('2099-01-01'),
          query[lower](later),
          query[upper](instant),
          query[upper](local),
        ].map((bounded) => bounded.count());
        expect(await Promise.all(counts), key).toEqual([1, 1, 1, 1, 0, 0, 0]);
      }
    },
  );
});

const stable = ({ date_modified, date_modified_gmt, related_ids, _links, ...rest }: any) => rest;

describe('read, edit, write', () => {
  const EDITS: [string, number, object][] = [
    ['orders', 0, { customer_note: 'Ring twice' }],
    ['products', 0, { purchase_note: 'Thanks' }],
    ['products', 4, { menu_order: 9 }],
    ['products', 5, { menu_order: 9 }],
    ['productVariations', 0, { menu_order: 9 }],
    ['productVariations', 1, { menu_order: 9 }],
    ...TAXONOMIES.map((name): [string, number, object] => [name, 0, { description: 'Edited' }]),
    ['attributes', 0, { has_archives: false }],
    ['reviews', 0, { rating: 5 }],
    ['customers', 0, { last_name: 'Edited' }],
    ['coupons', 2, { usage_limit: 4 }],
    ['webhooks', 1, { name: `${run} edited` }],
    ['taxRates', 0, { name: `${run} edited` }],
  ];

  test.each(EDITS)('%s %i changes in nothing else, alone or in a batch', async (name, index, edit) => {
    const query = queries[name]!();
    const reader = name === 'orders' ? query : query.where('context', 'edit');
    const before = await reader.findOrFail(id(name, index));
    await query.update(before.id, { ...before, ...edit });
    const after = await reader.findOrFail(before.id);
    expect(stable(after)).toMatchObject(stable({ ...before, ...edit }));
    dataOf((await query.batch({ update: [after] })).update);
    expect(stable(await reader.findOrFail(before.id))).toEqual(stable(after));
  });

  test('a coupon that is taken off a fetched order is removed', async () => {
    const order = await woo.orders().findOrFail(id('orders', 0));
    const saved = await woo.orders().update(order.id, { coupon_lines: order.coupon_lines.slice(1) });
    expect(saved.coupon_lines.map((line) => line.code)).toEqual([`${run}c`]);
  });

  test('a fetched order can be the input of a new one', async () => {
    const order = await woo.orders().findOrFail(id('orders', 1));
    const copy = await seedOne(woo.orders(), order);
    expect(copy.total).toBe(order.total);
    expect((await woo.orders().findOrFail(order.id)).line_items).toEqual(order.line_items);
  });

  test('dates are written as meant, and null clears them', async () => {
    const instant = '2036-07-01T10:00:00Z';
    const targets: [string, number, string][] = [
      ['products', 0, 'date_on_sale_to'],
      ['productVariations', 0, 'date_on_sale_to'],
      ['coupons', 2, 'date_expires'],
    ];
    for (const [name, index, key] of targets) {
      const write = (input: object) => queries[name]!().update(id(name, index), input);
      expect((await write({ [key]: '2036-02-03' }))[key]).toBe('2036-02-03T00:00:00');
      expect((await write({ [`${key}_gmt`]: instant }))[`${key}_gmt`]).toBe(instant);
      expect((await write({ [key]: null }))[key]).toBeNull();
      expect((await write({ [key]: new Date(instant) }))[`${key}_gmt`]).toBe(instant);
    }
  });

  test('empty values clear', async () => {
    const cleared = { brands: [], tags: [], sale_price: '', shipping_class: '' };
    expect(await woo.products().update(id('products', 0), cleared)).toMatchObject(cleared);
    expect(await woo.coupons().update(id('coupons', 2), { usage_limit: null })).toMatchObject({ usage_limit: null });
    const rate = await woo.taxRates().update(id('taxRates', 0), { postcodes: [] });
    expect(rate.postcodes).toEqual([]);
  });

  test('a partial update keeps the other fields', async () => {
    const { name, slug, order_by } = row('attributes', 0);
    expect(await woo.attributes().update(id('attributes', 0), { has_archives: true })).toMatchObject({
      name,
      slug,
      order_by,
    });
  });

  test('a refund by lines', async () => {
    const [line] = row('orders', 0).line_items;
    const refund = await queries.orderRefunds!().create({
      api_refund: false,
      line_items: [{ id: line.id, quantity: 1, refund_total: 2.5 }],
    });
    expect(refund).toMatchObject({ amount: '2.50', line_items: [{ quantity: -1, total: '-2.50' }] });
    await queries.orderRefunds!().delete(refund.id, { force: true });
    expect(await queries.orderRefunds!().find(refund.id)).toBeNull();
  });

  test('what the shop would replace by a default is refused', async () => {
    const refusals = [
      () => woo.orders().batch({ update: [{ id: id('orders', 1), status: run }] }),
      () => woo.orders().create({ line_items: [{ sku: `${run}none` }] }),
      () => woo.products().batch({ update: [{ id: id('products', 1), status: run }] }),
      () => woo.products().update(id('products', 1), { tax_class: run }),
      () => woo.products().update(id('products', 1), { shipping_class: run }),
      () => woo.taxRates().batch({ update: [{ id: id('taxRates', 0), class: run }] }),
    ];
    for (const write of refusals) await expect(write()).rejects.toThrow(ConfigError);
    expect((await woo.orders().findOrFail(id('orders', 1))).status).toBe('on-hold');
  });

  test.each(Object.keys(queries).filter((name) => name !== 'refunds' && name !== 'variations'))(
    '%s: a missing row is null',
    async (name) => expect(await queries[name]!().find(987_654_321)).toBeNull(),
  );
});

describe('configuration', () => {
  test('shipping zones, their locations and their methods', async () => {
    const zones = woo.shippingZones();
    const zone = await seedOne(zones, { name: run });
    expect(await zones.update(zone.id, { ...zone, order: 7 })).toMatchObject({ name: run, order: 7 });
    await zones.locations(zone.id).replace([{ code: 'AQ' }]);
    expect(await zones.locations(zone.id).select('code', 'type').get()).toEqual([{ code: 'AQ', type: 'country' }]);
    expect(await zones.locations(zone.id).replace([])).toEqual([]);
    const methods = zones.methods(zone.id);
    const method = await methods.create({ method_id: 'flat_rate', settings: { cost: 4.5 } });
    const saved = await methods.update(method.id, { ...method, enabled: false });
    expect(saved).toMatchObject({ enabled: false, settings: { cost: { value: '4.5' } } });
    await methods.delete(method.id, { force: true });
    expect(await methods.get()).toEqual([]);
    expect((await zones.findOrFail(0)).id).toBe(0);
    expect((await woo.shippingMethods().findOrFail('flat_rate')).id).toBe('flat_rate');
  });

  test('tax classes', async () => {
    const { slug } = await seedOne(woo.taxClasses(), { name: run });
    expect(await woo.taxClasses().select('name').find(slug)).toEqual({ name: run });
    expect(await woo.taxClasses().find(`${run}none`)).toBeNull();
  });

  test('every setting can be read, and a setting and a gateway written back', async () => {
    for (const group of await woo.settingGroups().get())
      await woo
        .settings(group.id)
        .get()
        .catch((error) => {
          // A group may hold only other groups.
          if (error.code !== 'rest_setting_setting_group_invalid') throw error;
        });
    const general = woo.settings('general');
    const setting = await general.findOrFail('woocommerce_currency');
    expect((await general.update(setting.id, setting)).value).toBe((await woo.currency()).code);
    expect(dataOf((await general.batch({ update: [setting] })).update)).toMatchObject([{ value: setting.value }]);
    const gateway = await woo.paymentGateways().findOrFail('cheque');
    expect(await woo.paymentGateways().update('cheque', gateway)).toEqual(gateway);
    expect(await woo.paymentGateways().find(run)).toBeNull();
  });

  test('reports, statuses and downloads', async () => {
    const sales = await woo.reports().sales({ date_min: '2026-01-05', date_max: '2026-01-06' });
    expect(Object.keys(sales.totals)).toEqual(['2026-01-05', '2026-01-06']);
    expect(await woo.reports().topSellers({ period: 'year' })).toBeInstanceOf(Array);
    for (const name of ['orders', 'products', 'customers', 'coupons', 'reviews'] as const) {
      expect((await woo.reports().totals(name)).length).toBeGreaterThan(1);
    }
    expect(await woo.orderStatuses().select('slug').get()).toContainEqual({ slug: 'processing' });
    expect(await woo.customers().downloads(id('customers', 0)).get()).toEqual([]);
  });

  test('ensure() reconciles the webhooks of its own address only', async () => {
    const hook = (name: string) => ({
      topic: `action.wc_${run}${name}`,
      delivery_url: `${woo.url}/?${run}2`,
      secret: run,
    });
    removals.push(() => woo.webhooks().ensure([], { owns: (webhook) => webhook.delivery_url.endsWith(`${run}2`) }));
    const { created } = await woo.webhooks().ensure(['a', 'b', 'c'].map(hook));
    await woo.webhooks().update(created[0]!.id, { status: 'disabled' });
    expect(await woo.webhooks().ensure(['a', 'b'].map(hook))).toMatchObject({
      created: [],
      updated: [{ id: created[0]!.id, status: 'active' }],
      unchanged: [{ id: created[1]!.id }],
      deleted: [{ id: created[2]!.id }],
    });
    expect(await mine('webhooks').count()).toBe(3);
  });
});
