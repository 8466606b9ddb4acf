import { WordPress } from 'storewire';
import { expect, test } from 'vitest';
import { html, json, scripted } from '../support/http.js';

const ALL = Array.from({ length: 1200 }, (_, index) => index + 1);
const EVEN = ALL.filter((id) => id % 2 === 0);
const minuteOf = (id) => (id * 7) % 1201;
const SORT_KEYS = { id: (id) => id, date: minuteOf, title: (id) => -id };

/** Posts behind a host that refuses long URLs. */
function posts() {
  const fetch = scripted(({ url }) => {
    if (url.href.length > 1500) return html('Too long', 414);
    const { include, exclude, orderby, order, offset = 0, per_page } = Object.fromEntries<any>(url.searchParams);
    const [wanted, unwanted] = [include, exclude].map((list) => list?.split(',').map(Number));
    const keyOf = SORT_KEYS[orderby];
    const ids = ALL.filter((id) => (wanted?.includes(id) ?? true) && !unwanted?.includes(id));
    ids.sort((a, b) => (keyOf(a) - keyOf(b)) * (order === 'asc' ? 1 : -1));
    const rows = ids
      .slice(Number(offset), Number(offset) + Number(per_page))
      .map((id) => ({ id, date_gmt: new Date(minuteOf(id) * 60_000).toJSON().slice(0, 19) }));
    return json(rows, 200, { 'x-wp-total': String(ids.length) });
  });
  return new WordPress({ url: 'https://blog.example', fetch, rateLimit: false }).posts().select('id');
}

const idsOf = (rows) => rows.map(({ id }) => id);

test.each(['id', 'date', 'title'] as const)('a long include is read in parts, in order of %s', async (by) => {
  const query = posts()
    .where('include', [...EVEN, 5000])
    .orderBy(by);
  const expected = EVEN.toSorted((a, b) => SORT_KEYS[by](a) - SORT_KEYS[by](b));
  expect(idsOf(await query.get())).toEqual(expected);
  expect(await query.count()).toBe(600);
  const { data, total } = await query.paginate(20, 6);
  expect([idsOf(data), total]).toEqual([expected.slice(100, 120), 600]);
});

test('a long exclude is applied to the rows', async () => {
  const query = posts().where('exclude', EVEN);
  expect(idsOf(await query.get())).toEqual(ALL.filter((id) => id % 2 === 1).reverse());
  expect(await query.count()).toBe(600);
});
