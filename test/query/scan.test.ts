import fc from 'fast-check';
import { ResponseError } from 'storewire';
import { describe, expect, test } from 'vitest';
import { handleOf } from '../../src/query/builder.js';
import { PageSize } from '../../src/query/page-size.js';
import { scanByOffset } from '../../src/query/scan.js';
import { failureOf, json, scripted } from '../support/http.js';
import { connect, listing, listReply, rowsUpTo } from '../support/things.js';

const idsOf = (rows) => rows.map((row) => row.id);
const descending = (count) => idsOf(rowsUpTo(count)).reverse();

describe('a list that holds still', () => {
  test.each([0, 1, 99, 100, 101, 198, 199, 200, 501])('%i rows arrive once each, newest first', async (count) => {
    for (const totals of [true, false]) {
      const { things, warnings } = connect({ fetch: listing(rowsUpTo(count), { totals }) });
      expect(idsOf(await things.get())).toEqual(descending(count));
      expect(warnings).toEqual([]);
    }
  });

  test('pages overlap by one row, and none is asked for past the end', async () => {
    const fetch = listing(rowsUpTo(250));
    await connect({ fetch }).things.get();
    expect(fetch.calls.map(({ url }) => url.searchParams.get('offset'))).toEqual([null, '99', '198']);
  });

  test.each([
    [0, 0],
    [1, 1],
    [100, 1],
    [101, 2],
    [199, 2],
    [200, 3],
  ])('limit(%i) takes %i requests', async (limit, requests) => {
    const fetch = listing(rowsUpTo(900));
    expect(idsOf(await connect({ fetch }).things.limit(limit).get())).toEqual(descending(900).slice(0, limit));
    expect(fetch.calls).toHaveLength(requests);
  });

  test.each([2, 10, 50])('a plugin that caps pages at %i rows loses nothing', async (maxPerPage) => {
    const { things } = connect({ fetch: listing(rowsUpTo(230), { maxPerPage }) });
    expect(idsOf(await things.get())).toEqual(descending(230));
  });

  test.each([
    ['scattered', (id) => id % 7 === 0],
    ['at the end', (id) => id <= 30],
    ['at the start', (id) => id > 320],
  ])('rows that are counted but withheld, %s, lose no others', async (_, withheld) => {
    const fetch = scripted(async (call) => {
      const reply = listReply(rowsUpTo(350), call);
      const visible = (await reply.json()).filter((row) => !withheld(row.id));
      return json(visible, 200, { 'x-wp-total': reply.headers.get('x-wp-total') });
    });
    expect(idsOf(await connect({ fetch }).things.get())).toEqual(descending(350).filter((id) => !withheld(id)));
  });

  test('a plugin that overrides the order loses nothing', async () => {
    const shuffled = rowsUpTo(250).sort((a, b) => ((a.id * 37) % 251) - ((b.id * 37) % 251));
    const fetch = scripted(({ url }) => {
      const offset = Number(url.searchParams.get('offset'));
      return json(shuffled.slice(offset, offset + 100), 200, { 'x-wp-total': '250' });
    });
    expect(await connect({ fetch }).things.get()).toEqual(shuffled);
  });
});

test.each([0, 120, 149, 150, 900])('a scan resumed near offset %i goes on right after its last row', async (offset) => {
  const query = handleOf(connect({ fetch: listing(rowsUpTo(400)) }).things).with({ resume: { id: 251, offset } });
  expect(idsOf(await query.get())).toEqual(descending(250));
});

describe('a list that changes', () => {
  test.each(['id', 'date'])('a loop that moves each row out of the filter sees all 501, by %s', async (order) => {
    const rows = rowsUpTo(501);
    const { things, warnings } = connect({ fetch: listing(rows) });
    const seen = [];
    for await (const row of things.where('status', 'open').orderBy(order, 'desc')) {
      seen.push(row.id);
      rows[row.id - 1].status = 'done';
    }
    expect(seen).toEqual(descending(501));
    expect(warnings).toEqual([]);
  });

  test('a bulk import during a pause is passed over', async () => {
    const rows = rowsUpTo(300);
    const seen = [];
    for await (const page of connect({ fetch: listing(rows), concurrency: 1 }).things.pages()) {
      if (seen.push(...idsOf(page)) === 100) rows.push(...rowsUpTo(6300).slice(300));
    }
    expect(seen).toEqual(descending(300));
  });

  test('every row that stays until it is reached arrives exactly once, in order', async () => {
    const change = fc.record({ arrive: fc.nat(6), leave: fc.array(fc.nat(), { maxLength: 12 }) });
    const scenario = fc.record({
      count: fc.nat(150),
      // Larger than a burst of arrivals: a list that grows as fast as it is paged looks like a stuck cache.
      pageSize: fc.integer({ min: 8, max: 20 }),
      ahead: fc.integer({ min: 1, max: 5 }),
      direction: fc.constantFrom('asc', 'desc'),
      byId: fc.boolean(),
      totals: fc.boolean(),
      drainEvery: fc.nat(3),
      changes: fc.array(change, { maxLength: 12 }),
      delays: fc.array(fc.nat(6), { minLength: 1 }),
    });
    const property = fc.asyncProperty(scenario, async ({ count, direction, changes, delays, ...given }) => {
      const live = new Set(idsOf(rowsUpTo(count)));
      const lost = new Set();
      const seen: number[] = [];
      const sign = direction === 'asc' ? 1 : -1;
      let nextId = count + 1;
      let requests = 0;

      async function load(offset, size) {
        const request = requests++;
        for (let wait = delays[request % delays.length]; wait > 0; wait--) await Promise.resolve();
        const all = [...live].sort((a, b) => sign * (a - b));
        const rows = all.slice(offset, offset + size);
        // The list changes between a page's rows and its count, too.
        for (const pick of changes[request]?.leave ?? []) {
          live.delete(all[pick % all.length]);
          lost.add(all[pick % all.length]);
        }
        for (let index = 0; index < (changes[request]?.arrive ?? 0); index++) live.add(nextId++);
        return { rows, total: given.totals ? (rows.length > 0 ? live.size : 0) : undefined };
      }

      const idOrder = given.byId ? direction : undefined;
      const scan = {
        ...given,
        size: new PageSize(given.pageSize),
        name: 'rows',
        idOrder,
        warn() {},
        idOf: (id) => id,
        load,
      };
      for await (const { rows } of scanByOffset(scan, undefined)) {
        for (const id of rows as number[]) {
          seen.push(id);
          if (given.drainEvery > 0 && id % given.drainEvery === 0) live.delete(id);
        }
      }

      expect(new Set(seen).size).toBe(seen.length);
      expect(idsOf(rowsUpTo(count)).filter((id) => !lost.has(id) && !seen.includes(id))).toEqual([]);
      const ordered = given.byId ? seen : seen.filter((id) => id <= count && !lost.has(id));
      expect(ordered).toEqual([...ordered].sort((a, b) => sign * (a - b)));
    });
    await fc.assert(property, { seed: 20_260_101, numRuns: Number(process.env.PROPERTY_RUNS ?? 1500) });
  });

  test('rows that tie and swap places are not repeated, and a shortfall is reported', async () => {
    const fetch = scripted(({ url }) => {
      const offset = Number(url.searchParams.get('offset'));
      const rows = rowsUpTo(150);
      if (offset > 0) [rows[10], rows[120]] = [rows[120], rows[10]];
      return json(rows.slice(offset, offset + 100), 200, { 'x-wp-total': '150' });
    });
    const { things, warnings } = connect({ fetch });
    expect(idsOf(await things.orderBy('date').get())).toEqual(idsOf(rowsUpTo(150)).filter((id) => id !== 121));
    expect(warnings).toMatchObject([{ code: 'incomplete_scan', message: expect.stringContaining('150') }]);
  });
});

describe('a list that cannot be trusted', () => {
  test.each([{ 'x-wp-total': '5000' }, {}])('the same page for every offset fails quickly (%o)', async (headers) => {
    const fetch = scripted(json(rowsUpTo(100).reverse(), 200, headers));
    const error = await failureOf(connect({ fetch }).things.get());
    expect(error).toBeInstanceOf(ResponseError);
    expect(error.message).toContain('no progress');
    expect(fetch.calls.length).toBeLessThan(12);
  });

  test('a later page that is not sorted fails', async () => {
    const fetch = scripted((call) => listReply(rowsUpTo(150), call), json([{ id: 51 }, { id: 3 }, { id: 40 }]));
    await expect(connect({ fetch }).things.get()).rejects.toThrow(/stopped sorting/);
  });

  test('a row without an id fails', async () => {
    await expect(connect({ fetch: scripted(json([{ status: 'x' }])) }).things.get()).rejects.toThrow(ResponseError);
  });

  test('a page that fails ends the scan with its error, after the pages before it', async () => {
    const fetch = scripted((call) =>
      call.url.searchParams.get('offset') === '198' ? json({}, 500) : listReply(rowsUpTo(900), call),
    );
    const seen = [];
    const loop = async () => {
      for await (const row of connect({ fetch }).things) seen.push(row.id);
    };
    await expect(loop()).rejects.toMatchObject({ status: 500 });
    expect(seen).toHaveLength(199);
  });
});

describe('fetching ahead', () => {
  const firstPageOnly = () =>
    scripted(
      (call) => listReply(rowsUpTo(5000), call),
      () => new Promise(() => {}),
    );

  test('stays within the concurrency, and is cancelled when the loop is left', async () => {
    const fetch = firstPageOnly();
    for await (const _ of connect({ fetch, concurrency: 3 }).things) {
      await expect.poll(() => fetch.calls.length).toBe(4);
      break;
    }
    expect(fetch.calls.map((call) => call.signal.aborted)).toEqual([false, true, true, true]);
  });

  test('does not run away from a slow consumer', async () => {
    const fetch = listing(rowsUpTo(5000));
    const pages = connect({ fetch }).things.pages();
    await pages.next();
    await expect.poll(() => fetch.calls.length).toBe(6);
    await pages.next();
    await expect.poll(() => fetch.calls.length).toBe(7);
    await pages.return();
  });

  test('leaves the only slot to the loop while a page waits to be read, and retries that page if it is junk', async () => {
    let isSpoilt = true;
    const fetch = scripted((call) => {
      if (call.method === 'PUT') return json({ id: 1 });
      if (!call.url.searchParams.has('offset') || !isSpoilt) return listReply(rowsUpTo(150), call);
      isSpoilt = false;
      return new Response('[{"id":');
    });
    const { things } = connect({ fetch, concurrency: 1, retries: 1 });
    const seen = [];
    for await (const page of things.pages()) {
      await things.update(1, {});
      seen.push(...idsOf(page));
    }
    expect(seen).toEqual(descending(150));
    expect(fetch.calls.map((call) => call.method)).toEqual(['GET', 'GET', 'PUT', 'GET', 'PUT']);
  });

  test('stops with the reason of a signal', async () => {
    const fetch = firstPageOnly();
    const controller = new AbortController();
    const rows = connect({ fetch }).things.get({ signal: controller.signal });
    await expect.poll(() => fetch.calls.length).toBe(6);
    controller.abort(new Error('enough'));
    await expect(rows).rejects.toThrow('enough');
    expect(fetch.calls.slice(1).every((call) => call.signal.aborted)).toBe(true);
  });
});
