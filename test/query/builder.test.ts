import { ConfigError, NotFoundError } from 'storewire';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { html, json, scripted } from '../support/http.js';
import { connect, listing, rowsUpTo } from '../support/things.js';

const unsent = () => connect({ fetch: () => expect.unreachable('nothing may be sent') }).things;
const queryOf = (call) => Object.fromEntries(call.url.searchParams);

describe('building', () => {
  test('each step leaves the query before it unchanged', () => {
    const statuses = ['a', 'b'];
    const base = unsent().where('status', statuses).param('plugin', statuses);
    base.where('status', 'c').limit(1).select('id');
    statuses.push('z');
    expect(Object.isFrozen(base)).toBe(true);
    expect(base.toRequest()).toEqual({
      method: 'GET',
      url: 'https://shop.example/wp-json/wc/v3/things?status=a%2Cb&plugin=a%2Cb&orderby=id&order=desc&per_page=100',
      query: { status: 'a,b', plugin: 'a,b', orderby: 'id', order: 'desc', per_page: '100' },
    });
  });

  test('text stays one value in the URL', () => {
    const text = 'a&status=any#ő +%';
    const { searchParams } = new URL(unsent().search(text).toRequest().url);
    expect([searchParams.get('search'), searchParams.get('status')]).toEqual([text, null]);
  });

  test.each([
    ['an unknown key', (q) => q.where('stauts', 'a'), /no filter "stauts".*status/],
    ['an inherited key', (q) => q.where('constructor', 'a'), /no filter/],
    ['empty text', (q) => q.where('status', ''), /return everything/],
    ['blank text', (q) => q.search('  '), /return everything/],
    ['undefined', (q) => q.where('status', undefined), /when\(/],
    ['null', (q) => q.where('status', null), /when\(/],
    ['a blank in a list', (q) => q.where('status', ['a', '']), /return everything/],
    ['NaN', (q) => q.where('include', Number.NaN), /include/],
    ['a comma in a list', (q) => q.where('status', ['a,b']).toRequest(), /two items/],
    ['half a character', (q) => q.search('\ud83d').toRequest(), /surrogate/],
    ['an empty plugin parameter', (q) => q.param('mine', ''), /return everything/],
    ['a paging key', (q) => q.where('per_page', 5), /limit\(\)/],
    ['a paging parameter', (q) => q.param('offset', 5), /paginate/],
    ['an unknown order', (q) => q.orderBy('total'), /id, date/],
    ['an unknown direction', (q) => q.orderBy('id', 'up'), /asc, desc/],
    ['a fractional limit', (q) => q.limit(1.5), /whole number/],
    ['a nested field', (q) => q.select('line_items.sku'), /top-level/],
    ['an unknown field', (q) => q.select('totl'), /extend/],
    ['a when() that returns nothing', (q) => q.when(true, () => {}), /must return/],
    ['a plain object as a schema', (q) => q.extend({ a: 'string' }), /zod/],
  ])('refuses %s', (_, build, message) => {
    expect(() => build(unsent())).toThrow(ConfigError);
    expect(() => build(unsent())).toThrow(message);
  });

  test('when() applies a filter only for a truthy value', () => {
    const byStatus = (status) => unsent().when(status, (query, value) => query.where('status', value));
    expect([byStatus('a'), byStatus(undefined)].map((query) => query.toRequest().query.status)).toEqual([
      'a',
      undefined,
    ]);
  });

  test('a method exists only where the resource declares it', () => {
    const bare = { filters: undefined, sorts: undefined, id: 'none', batch: false, create: undefined };
    const { things } = connect({ resource: { ...bare, update: undefined, delete: undefined } });
    const optional = ['after', 'modifiedBefore', 'search', 'orderBy', 'find', 'create', 'update', 'delete', 'batch'];
    expect(optional.filter((name) => name in things)).toEqual([]);
    expect(optional.filter((name) => name in unsent())).toEqual(optional);
    expect(() => things.where('after', '2026-01-01')).toThrow(ConfigError);
  });
});

describe('empty lists', () => {
  test.each([
    (q) => q.where('include', []),
    (q) => q.param('mine', []),
    (q) => q.where('include', 1).where('exclude', 1),
  ])('match nothing, without a request (%#)', async (build) => {
    const query = build(unsent());
    expect([await query.get(), await query.first(), await query.count()]).toEqual([[], null, 0]);
    expect(await query.paginate()).toMatchObject({ data: [], total: 0, hasNext: false });
  });

  test('exclude nothing', () => {
    expect(unsent().where('exclude', []).toRequest().query).not.toHaveProperty('exclude');
  });
});

describe('reading', () => {
  test('count() is one small request', async () => {
    const fetch = listing(rowsUpTo(250));
    expect(await connect({ fetch }).things.limit(3).count()).toBe(250);
    expect(fetch.calls.map(queryOf)).toMatchObject([{ per_page: '1', _fields: 'id' }]);
  });

  test('first() asks for one row', async () => {
    const fetch = listing(rowsUpTo(3));
    expect(await connect({ fetch }).things.first()).toMatchObject({ id: 3 });
    expect(fetch.calls.map(queryOf)).toMatchObject([{ per_page: '1' }]);
  });

  test.each([true, false])(
    'paginate() has the right totals on and past the last page (headers: %s)',
    async (totals) => {
      const { things } = connect({ fetch: listing(rowsUpTo(145), { totals }) });
      const second = await things.paginate(20, 2);
      expect(second).toMatchObject({ total: 145, totalPages: 8, page: 2, perPage: 20, hasNext: true });
      expect([second.data.length, second.data[0].id]).toEqual([20, 125]);
      expect(await things.paginate(20, 8)).toMatchObject({ data: { length: 5 }, hasNext: false });
      expect(await things.paginate(20, 9)).toMatchObject({ data: [], total: 145, hasNext: false });
    },
  );

  test.each([
    (q) => q.paginate(101),
    (q) => q.paginate(10, 0),
    (q) => q.limit(5).paginate(),
    (q) => q.get(new AbortController().signal),
    (q) => q.get({ status: 'open' }),
    (q) => q.find(''),
    (q) => q.find(undefined),
    (q) => q.find('1/notes'),
    (q) => q.find(0),
    (q) => q.where('status', 'open').find(1),
    (q) => q.after('2026-01-01').delete(1),
  ])('refuses a call that would be misread (%#)', async (call) => {
    await expect(call(unsent())).rejects.toThrow(ConfigError);
  });

  test('select() keeps the id for the scan and gives only what was asked for', async () => {
    const fetch = listing(rowsUpTo(1));
    expect(await connect({ fetch }).things.select('total').get()).toEqual([{ total: '1.00' }]);
    expect(queryOf(fetch.calls[0])._fields).toBe('total,id');
  });

  test("extend() checks a plugin's fields", async () => {
    const rows = [{ id: 2, points: '7', tier: 3 }];
    const { things, warnings } = connect({ fetch: listing(rows) });
    const extended = things.extend({ points: z.coerce.number(), tier: z.string().optional() });
    expect(await extended.select('points', 'tier').get()).toEqual([{ points: 7 }]);
    expect(warnings).toMatchObject([{ id: 2, path: 'tier', original: 3 }]);
    await expect(things.extend({ tier: z.string() }).get()).rejects.toThrow(/things 2, tier is 3/);
  });

  test('get() refuses more than 100,000 rows at the first page, and a limit lifts that', async () => {
    const fetch = scripted(json(rowsUpTo(100).reverse(), 200, { 'x-wp-total': '100001' }), () => new Promise(() => {}));
    await expect(connect({ fetch }).things.get()).rejects.toThrow(/for await/);
    const again = scripted(json(rowsUpTo(5).reverse(), 200, { 'x-wp-total': '100001' }));
    expect(await connect({ fetch: again }).things.limit(5).get()).toHaveLength(5);
  });

  test('an unpaged list is read at once, newest first', async () => {
    const fetch = scripted(json(rowsUpTo(150)));
    const { things } = connect({ fetch, resource: { paged: false, sorts: undefined } });
    expect((await things.paginate(2, 2)).data.map((row) => row.id)).toEqual([148, 147]);
    expect([await things.count(), (await things.get()).length]).toEqual([150, 150]);
    expect(fetch.calls.map(queryOf)).toEqual([{}, {}, {}]);
  });

  test('find() gives null for a missing row, and never for a missing API', async () => {
    const finding = (reply) => connect({ fetch: scripted(reply) }).things;
    const missing = json({ code: 'thing_invalid_id', message: 'Invalid ID.', data: { status: 404 } }, 404);
    expect(await finding(missing).find('7')).toBeNull();
    await expect(finding(missing).findOrFail(7)).rejects.toMatchObject({ status: 404, code: 'thing_invalid_id' });
    await expect(finding(json({ code: 'rest_no_route', message: 'No.' }, 404)).find(7)).rejects.toThrow(NotFoundError);
    await expect(finding(html('<h1>Not found</h1>', 404)).find(7)).rejects.toThrow(/Permalinks/);
  });
});
