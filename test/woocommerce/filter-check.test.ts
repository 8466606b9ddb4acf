import { ConfigError, ResponseError, WooCommerce, WordPress } from 'storewire';
import { createFakeShop } from 'storewire/testing';
import { describe, expect, test } from 'vitest';
import { html } from '../support/http.js';
import { titled } from './support.js';

const fake = createFakeShop({ orders: 12, products: 6, now: '2026-06-01T00:00:00Z' });

/** The shop behind a host that drops these parameters, or the whole query string. */
function dropping(...names: string[]) {
  function fetch(input, init) {
    const url = new URL(input);
    if (names.length === 0) url.search = '';
    for (const name of names) url.searchParams.delete(name);
    return fake.fetch(url.href, init);
  }
  return {
    woo: new WooCommerce({ ...fake.options, fetch }) as any,
    wp: new WordPress({ url: fake.options.url, fetch }),
  };
}

test('a dropped query string is an error, not an unrelated row', async () => {
  const { woo, wp } = dropping();
  const none = woo.products().sku('no-such');
  for (const call of [
    () => none.first(),
    () => none.get(),
    () => none.count(),
    () => woo.orders().paginate(3),
    () => wp.posts().first(),
  ])
    await expect(call()).rejects.toThrow(/dropping or changing the query string/);
});

test.each(
  [
    [(woo) => woo.products().sku(['A', 'B']), 'sku'],
    [(woo) => woo.products().where('slug', 'none'), 'slug'],
    [(woo) => woo.products().where('type', 'external'), 'type'],
    [(woo) => woo.products().where('exclude_status', 'publish'), 'exclude_status'],
    [(woo) => woo.products().where('stock_status', 'onbackorder'), 'stock_status'],
    [(woo) => woo.products().featured(), 'featured'],
    [(woo) => woo.variations().where('parent', 1), 'parent'],
    [(woo) => woo.orders().where('status', 'failed'), 'status'],
    [(woo) => woo.orders().where('customer', 0), 'customer'],
    [(woo) => woo.orders().where('include', [1]), 'include'],
    [(woo) => woo.orders().where('exclude', fake.orders.ids()[0]), 'exclude'],
    [(woo) => woo.orders().where('created_via', 'pos'), 'created_via'],
    [(woo) => woo.orders().after('2026-07-01'), 'after'],
    [(woo) => woo.orders().modifiedBefore('2020-01-01'), 'modified_before'],
    [(woo) => woo.customers().where('email', 'nobody@example.com'), 'email'],
    [(woo) => woo.coupons().where('code', 'none'), 'code'],
  ].map(titled),
)('%s fails when its rows miss the filter', async (_, build, name) => {
  const error = await build(dropping(name).woo)
    .get()
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ResponseError);
  expect(error.message).toContain(`misses the filter ${name}`);
});

test('a row that changes while its page is being sent raises no alarm', async () => {
  const shop = createFakeShop({ orders: [{ status: 'processing' }, { status: 'processing' }] });
  const [stays, leaves] = shop.orders.ids();
  shop.inject({
    type: 'rewrite',
    body(rows: any) {
      shop.orders.update(leaves, { status: 'completed' });
      return rows.map((row) => (row.id === leaves ? { ...row, status: 'completed' } : row));
    },
  });
  expect(await new WooCommerce(shop.options).orders().where('status', 'processing').get()).toMatchObject([
    { id: stays },
  ]);
});

describe('newer filters', () => {
  test('cost one OPTIONS request for a route, and others none', async () => {
    const shop = createFakeShop({ version: '9.9', orders: 0 });
    const products = new WooCommerce(shop.options).products();
    await products.where('status', 'draft').get();
    await Promise.all([products.where('virtual', true).get(), products.where('include_types', 'simple').count()]);
    await expect(products.where('pos_products_only', true).get()).rejects.toThrow(ConfigError);
    expect(shop.requests.map(({ method }) => method)).toEqual(['GET', 'OPTIONS', 'GET', 'GET']);
  });

  test('are sent with a warning where the host blocks OPTIONS', async () => {
    const warnings: any[] = [];
    const fetch = (input, init) => (init.method === 'OPTIONS' ? html('Not allowed', 405) : fake.fetch(input, init));
    const woo = new WooCommerce({
      ...fake.options,
      fetch: fetch as any,
      onWarning: (warning) => warnings.push(warning),
    });
    expect(await woo.products().where('include_types', 'external').where('virtual', true).get()).toEqual([]);
    expect(warnings).toMatchObject([{ code: 'unverified_filter' }]);
  });
});
