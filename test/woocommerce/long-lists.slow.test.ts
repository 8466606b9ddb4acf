import { WooCommerce } from 'storewire';
import { createFakeShop } from 'storewire/testing';
import { describe, expect, test } from 'vitest';
import { titled } from './support.js';

const MAX_URL = 4000;
const fake = createFakeShop({ orders: 330, products: 260, now: '2026-06-01T00:00:00Z' });
// Dates that do not follow the ids.
for (const id of fake.orders.ids()) {
  fake.orders.update(id, { date_modified_gmt: new Date(Date.UTC(2026, 0, 1, (id * 37) % 331)).toISOString() });
}
const woo: any = new WooCommerce({
  ...fake.options,
  fetch: async (input, init) => {
    const request = new Request(input, init);
    return request.url.length > MAX_URL ? new Response('<h1>Too long</h1>', { status: 414 }) : fake.fetch(request);
  },
});

const ids = (rows) => rows.map((row) => row.id);
const absent = Array.from({ length: 700 }, (_, index) => 5_000_000 + index);
/** Two in three of the ids, out of order and one of them twice, among some that do not exist. */
function someOf(all: number[]) {
  const chosen = all.filter((id) => id % 3 > 0).sort((a, b) => ((a * 31) % 97) - ((b * 31) % 97));
  return [...chosen, ...absent, chosen[0]];
}

async function expectRows(query, expected) {
  expect(expected.length).toBeGreaterThan(10);
  const slim = query.select('id');
  expect(ids(await slim.get())).toEqual(expected);
  expect(ids(await slim.limit(3).get())).toEqual(expected.slice(0, 3));
  expect(await slim.count()).toBe(expected.length);
  const page = await slim.paginate(7, 2);
  expect([ids(page.data), page.total]).toEqual([expected.slice(7, 14), expected.length]);
}

describe.each(['include', 'exclude'])('a long %s list', (key) => {
  test.each(
    [
      [() => woo.orders(), 'orders'],
      [() => woo.orders().where('status', ['processing', 'completed']).orderBy('id', 'asc'), 'orders'],
      [() => woo.orders().orderBy('modified', 'desc'), 'orders'],
      [() => woo.orders().search('example'), 'orders'],
      [() => woo.products().orderBy('price'), 'products'],
      [() => woo.products().where('on_sale', false), 'products'],
    ].map(titled),
  )('%s', async (_title, build, table) => {
    const listed = someOf(fake[table].ids());
    const expected = ids(await build().select('id').get()).filter((id) => listed.includes(id) === (key === 'include'));
    await expectRows(build().where(key, listed), expected);
  });
});

test("orderBy('include') keeps the order of a long list", async () => {
  const listed = someOf(fake.orders.ids());
  await expectRows(woo.orders().where('include', listed).orderBy('include'), listed.slice(0, 220));
});

test('a long list of SKUs finds products and variations, also beside other lists', async () => {
  const stock = [...fake.products.all(), ...fake.variations.all()].filter(({ sku }) => sku).sort((a, b) => b.id - a.id);
  const wanted = stock.filter(({ id }) => id % 2 === 0);
  expect(wanted.some(({ parent_id }) => parent_id)).toBe(true);
  const query = woo.products().sku([...wanted.map(({ sku }) => sku), ...absent.map((id) => `NONE-${id}`)]);
  await expectRows(query, ids(wanted));
  const listed = someOf(ids(stock));
  await expectRows(
    query.where('include', listed),
    ids(wanted).filter((id) => listed.includes(id)),
  );
});

test('the variations of a long list of products', async () => {
  const parents = someOf(fake.products.ids());
  const expected = ids(fake.variations.all().filter(({ parent_id }) => parents.includes(parent_id)));
  await expectRows(
    woo.variations().where('parent', parents),
    expected.sort((a, b) => b - a),
  );
});

test('the first row of a long list of ids takes one request', async () => {
  fake.requests.length = 0;
  const order = await woo.orders().where('include', fake.orders.ids()).first();
  expect([order.id, fake.requests.length]).toEqual([Math.max(...fake.orders.ids()), 1]);
});

describe('behind a stock nginx, which has 4 kB for the headers of a reply', () => {
  const shop = createFakeShop({ orders: 0, products: 0, url: 'http://shop.example' });
  const skus = Array.from({ length: 99 }, (_, index) => `${index % 2 ? 'őű€' : ''}${String(index).padStart(36, 'a')}`);
  const added = skus.map((sku, index) =>
    shop.products.add({ sku, name: `Mug ${String((index * 37) % 99).padStart(2, '0')}` }),
  );
  const client = new WooCommerce({
    ...shop.options,
    pageSize: 12,
    retries: 0,
    async fetch(input, init) {
      const reply = await shop.fetch(input, init);
      const link = reply.headers.get('link') ?? '';
      return 640 + link.length > 4096 ? new Response('<h1>Bad Gateway</h1>', { status: 502 }) : reply;
    },
  });

  test('99 long SKUs are found, counted and paged, with OAuth1', async () => {
    await expectRows(client.products().sku(skus), ids(added).reverse());
  });

  test('also in an order that only the shop knows', async () => {
    const byName = added.toSorted((a, b) => a.name.localeCompare(b.name));
    await expectRows(client.products().sku(skus).orderBy('title', 'asc'), ids(byName));
    await expectRows(
      client
        .products()
        .where('include', [...ids(added), ...absent.slice(0, 300)])
        .orderBy('title', 'asc'),
      ids(byName),
    );
  });
});
