import { describe, expect, test } from 'vitest';
import { ConfigError } from '../../src/core/index.js';
import { failureOf } from '../support/http.js';
import { shop, titled } from './support.js';

const rows = (...ids) => ids.map((id) => ({ id }));

describe('what is sent', () => {
  test.each(
    [
      [(woo) => woo.orders().where('status', ['wc-awaiting-review', 'on-hold']), { status: 'awaiting-review,on-hold' }],
      [
        (woo) => woo.products().inStock().onSale().featured(),
        { stock_status: 'instock', on_sale: 'true', featured: 'true' },
      ],
      [(woo) => woo.products().priceBetween(5, '9.50'), { min_price: '5', max_price: '9.50' }],
      [(woo) => woo.products().priceBetween(null, 0), { max_price: '0.0' }],
      [(woo) => woo.products().sku(['A', 'B']), { sku: 'A,B,A' }],
      [(woo) => woo.products().sku('0'), { sku: '0,0' }],
      [(woo) => woo.products().category([3, 4]), { category: '3,4' }],
      [(woo) => woo.products().where('category', '3,4'), { category: '3,4' }],
      [(woo) => woo.products().where('parent', [1, 2]).where('parent_exclude', 2), { parent: '1' }],
      [(woo) => woo.variations().sku('A'), { sku: 'A', parent_exclude: '0' }],
      [(woo) => woo.customers().where('role', 'all'), { role: 'all' }],
      [
        (woo) => woo.variations().where('attributes', { attribute: 'pa_size', terms: ['s', 'm'] }),
        { 'attributes[0][attribute]': 'pa_size', 'attributes[0][terms][0]': 's', 'attributes[0][terms][1]': 'm' },
      ],
    ].map(titled),
  )('%s', async (_title, build, expected) => {
    const { woo, requests } = shop({ '*': [] });
    await build(woo).get();
    expect(requests.map(({ query }) => query)).toEqual([
      { ...expected, orderby: 'id', order: 'desc', per_page: '100' },
    ]);
  });
});

describe('what the shop would ignore is refused before sending', () => {
  test.each(
    [
      (woo) => woo.customers().where('modified_after', '2026-01-01'),
      (woo) => woo.customers().where('email', 'a@example.com').search('b'),
      (woo) => woo.customers().where('email', '*@example.com'),
      (woo) => woo.customers().search('0'),
      (woo) => woo.webhooks().where('after', '2026-01-01'),
      (woo) => woo.orders().where('status', ['any', 'trash']),
      (woo) => woo.orders().where('product', 0),
      (woo) => woo.orders().orderBy('title'),
      (woo) => woo.orders().orderBy('include'),
      (woo) => woo.orders().notes('1/../2'),
      (woo) => woo.products().sku(''),
      (woo) => woo.products().category(0),
      (woo) => woo.products().where('slug', '?'),
      (woo) => woo.products().priceBetween(9, 5),
      (woo) => woo.products().priceBetween(5),
      (woo) => woo.products().where('min_price', '1,5'),
      (woo) => woo.products().orderBy('popularity', 'asc'),
      (woo) => woo.products().sku('A').where('search_sku', 'B'),
      (woo) => woo.products().search('a').where('search_name_or_sku', 'b'),
      (woo) => woo.products().where('search_fields', 'sku'),
      (woo) => woo.products().where('status', 'draft').where('include_status', 'publish'),
      (woo) => woo.products().where('type', 'simple').where('include_types', 'grouped'),
      (woo) => woo.products().where('attribute', 'pa_size'),
      (woo) => woo.products().where('attribute_term', 3),
      (woo) => woo.tags().where('parent', 1),
      (woo) => woo.categories().where('product', 1).search('a'),
      (woo) => woo.settings('../orders'),
      (woo) => ({ get: () => woo.reports().sales({ period: 'week', date_min: '2026-01-01' }) }),
      (woo) => ({ get: () => woo.reports().topSellers({ date_max: '2026-01-01' }) }),
    ].map(titled),
  )('%s', async (_title, build) => {
    const { woo, requests } = shop({ '*': [] });
    await expect((async () => build(woo).get())()).rejects.toThrow(ConfigError);
    expect(requests).toEqual([]);
  });

  test('a list of product statuses is pointed to the filter that takes one', () => {
    expect(() => shop().woo.products().where('status', ['draft', 'publish'])).toThrow(/use include_status/);
  });

  test('a method exists only where the shop honours it', () => {
    const { woo } = shop();
    expect([
      woo.customers().after,
      woo.reviews().modifiedAfter,
      woo.refunds().find,
      woo.orders().notes(1).update,
    ]).toEqual(Array(4).fill(undefined));
  });
});

describe('look-ups', () => {
  test('slugs become ids, and an unknown one is an error', async () => {
    const { woo, last } = shop({
      'GET products/categories': ({ slug }) => (slug === 'shirts' ? [{ id: 16, slug }] : []),
      'GET products/attributes': [{ id: 2, slug: 'pa_size' }],
      'GET products/attributes/2/terms': [{ id: 9, slug: 'm' }],
      'GET products': [],
    });
    const sized = (attribute) => woo.products().where('attribute', attribute).where('attribute_term', 'm');
    await sized('size').category(['shirts', 3]).get();
    expect(last().query).toMatchObject({ category: '16,3', attribute: 'pa_size', attribute_term: '9' });
    await expect(woo.products().category('hats').get()).rejects.toThrow(/no slug "hats"/);
    await expect(sized('colour').get()).rejects.toThrow(/no attribute "colour"/);
  });

  test('a comma belongs to its SKU', async () => {
    const stock = ['A', 'B', 'A,B', 'V,1'].map((sku, index) => ({
      id: 4 - index,
      sku,
      type: sku === 'V,1' ? 'variation' : 'simple',
    }));
    const { woo } = shop({
      'GET products': ({ sku, include }) =>
        stock
          .filter((row) => (sku ? [sku, ...sku.split(',')].includes(row.sku) : row.type === 'simple'))
          .filter((row) => !include || include.split(',').includes(String(row.id))),
    });
    const skus = async (wanted) => (await woo.products().sku(wanted).get()).map((row) => row.sku);
    expect(await skus('A,B')).toEqual(['A,B']);
    expect(await skus(['B', 'A,B'])).toEqual(['B', 'A,B']);
    expect(await skus(['A', 'B'])).toEqual(['A', 'B']);
    expect(await skus('V,1')).toEqual(['V,1']);
    expect(await skus('A,C')).toEqual([]);
    await expect(skus(['A', 'V,1'])).rejects.toThrow(/Ask for that SKU alone/);
  });

  test.each([
    [true, 'include', [1, 2], [2]],
    [false, 'include', [1, 2], [1]],
    [true, 'include', [1], []],
    [true, 'exclude', [2], [4]],
    [false, 'exclude', [1], [3]],
  ])('on_sale %s with %s %j gives %j', async (onSale, key, listed, expected) => {
    const stock = [4, 3, 2, 1].map((id) => ({ id, on_sale: id % 2 === 0 }));
    const { woo } = shop({
      'GET products': ({ include, exclude = '', on_sale }) => {
        const has = (list, row) => list.split(',').includes(String(row.id));
        if (include) return stock.filter((row) => has(include, row));
        return stock.filter((row) => (on_sale ? String(row.on_sale) === on_sale : !has(exclude, row)));
      },
    });
    const query = woo.products().where('on_sale', onSale).where(key, listed).select('id');
    expect(await query.get()).toEqual(rows(...expected));
    expect(await query.count()).toBe(expected.length);
  });

  test.each([
    ['orders', 'product', 7],
    ['orders', 'search', 'sample'],
    ['coupons', 'code', 'ten'],
  ])('%s: %s does not override include', async (name, key, value) => {
    const { woo } = shop({ '*': (query) => (query[key] ? rows(3, 2) : rows(...query.include.split(',').map(Number))) });
    expect(await woo[name]().where(key, value).where('include', [1, 2]).select('id').get()).toEqual(rows(2));
    expect(await woo[name]().where(key, value).where('exclude', 2).select('id').get()).toEqual(rows(3));
  });

  test('search does not override product, as it would on a shop that stores orders as posts', async () => {
    const { woo } = shop({
      '*': ({ search, product, include }) => (search ? rows(3, 2) : product ? rows(2, 1) : rows(Number(include))),
    });
    expect(await woo.orders().search('sample').where('product', 7).select('id').get()).toEqual(rows(2));
  });

  test('hide_empty on a tree goes by the counts that rows show', async () => {
    const { woo, last } = shop({
      '*': ({ include = '3,2,1' }) => include.split(',').map((id) => ({ id: Number(id), count: id % 2 })),
    });
    await woo.categories().where('hide_empty', true).get();
    expect(last().query).toEqual({ include: '3,1', orderby: 'id', order: 'desc', per_page: '100' });
  });

  test("childrenOf lists a group's products, and none for an empty group", async () => {
    const { woo, last } = shop({
      'GET products/1': { id: 1, type: 'grouped', grouped_products: [9, 5] },
      'GET products/2': { id: 2, type: 'grouped', grouped_products: [] },
      'GET products/3': { id: 3, type: 'variable' },
      'GET products': rows(5, 9),
    });
    await woo.products().childrenOf(1).orderBy('menu_order').get();
    expect(last().query).toEqual({ include: '9,5', orderby: 'menu_order', order: 'asc', per_page: '100' });
    expect(await woo.products().childrenOf(2).get()).toEqual([]);
    expect((await failureOf(woo.products().childrenOf(3).get())).message).toContain('variations(3)');
  });
});
