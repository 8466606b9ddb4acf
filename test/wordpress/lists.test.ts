import fc from 'fast-check';
import { ResponseError, WordPress } from 'storewire';
import { describe, expect, it } from 'vitest';
import { json, scripted } from '../support/http.js';

const range = (count) => Array.from({ length: count }, (_, index) => count - index);

/** A site that cuts a page, counts, and only then drops the hidden rows. Categories ignore `offset`. */
function site(ids, { hidden = () => false, totals = true, paging = true }: any = {}) {
  const warnings = [];
  const fetch = scripted(({ url }) => {
    const size = Number(url.searchParams.get('per_page'));
    const offset = url.pathname.endsWith('categories') ? 0 : Number(url.searchParams.get('offset'));
    const start = paging ? offset || (Number(url.searchParams.get('page') ?? 1) - 1) * size : 0;
    const cut = ids.slice(start, start + size);
    const rows = cut.filter((id) => !hidden(id)).map((id) => ({ id }));
    return json(rows, 200, totals ? { 'x-wp-total': String(cut.length > 0 ? ids.length : 0) } : {});
  });
  const wp = new WordPress({
    url: 'https://blog.example',
    fetch,
    rateLimit: false,
    onWarning: (it) => warnings.push(it),
  });
  return { wp, fetch, warnings };
}

const idsOf = async (query) => (await query.select('id').get()).map((row) => row.id);

describe('rows that are counted but hidden', () => {
  it('are passed over however they lie, whole pages of them included', async () => {
    const runs = fc.array(fc.tuple(fc.boolean(), fc.integer({ min: 1, max: 230 })), { maxLength: 5 });
    await fc.assert(
      fc.asyncProperty(runs, async (stretches) => {
        const flags = stretches.flatMap(([isHidden, length]) => Array(length).fill(isHidden));
        const ids = range(flags.length);
        const hidden = (id) => flags[id - 1];
        const { wp, warnings } = site(ids, { hidden });
        const visible = ids.filter((id) => !hidden(id));
        expect(await idsOf(wp.comments())).toEqual(visible);
        expect(await idsOf(wp.comments().limit(1))).toEqual(visible.slice(0, 1));
        expect(warnings).toEqual([]);
      }),
      { seed: 5, numRuns: 60 },
    );
  });

  it('are left out of a count once the first page shows some, and stay in the total of paginate', async () => {
    const { wp } = site(range(250), { hidden: (id) => id % 2 === 0 });
    expect(await wp.media().count()).toBe(125);
    expect(await wp.media().paginate(100, 2)).toMatchObject({ total: 250, hasNext: true });
  });

  it('cause a warning when the order is not exact either', async () => {
    const { wp, warnings } = site(range(250), { hidden: (id) => id === 7 });
    expect(await idsOf(wp.media().orderBy('date'))).toHaveLength(249);
    expect(warnings).toMatchObject([{ code: 'incomplete_scan' }]);
  });
});

describe('categories', () => {
  it.each([0, 99, 100, 101, 250])('are read by page number, %i of them', async (count) => {
    for (const totals of [true, false]) {
      const { wp } = site(range(count), { totals });
      expect(await idsOf(wp.categories())).toEqual(range(count));
      expect(await wp.categories().count()).toBe(count);
    }
  });

  it('are all visited by a loop that deletes some or all of them', async () => {
    await fc.assert(
      fc.asyncProperty(fc.nat(520), fc.integer({ min: 1, max: 4 }), fc.boolean(), async (count, every, totals) => {
        const ids = range(count);
        const visited = [];
        for await (const { id } of site(ids, { totals }).wp.categories().select('id')) {
          visited.push(id);
          if (id % every === 0) ids.splice(ids.indexOf(id), 1);
        }
        expect(visited).toEqual(range(count));
      }),
      { seed: 5, numRuns: 60 },
    );
  });

  it('fail behind a cache that gives every page alike', async () => {
    await expect(site(range(250), { paging: false }).wp.categories().get()).rejects.toThrow(ResponseError);
  });
});

it('counts a long list with one request', async () => {
  const { wp, fetch } = site(range(5000));
  expect(await wp.posts().count()).toBe(5000);
  expect(fetch.calls.map((call) => call.url.searchParams.get('_fields'))).toEqual(['id']);
});
