import fc from 'fast-check';
import { ResponseError } from 'storewire';
import { describe, expect, it } from 'vitest';
import type { List } from '../../src/shoprenter/rest/list.js';
import { scanByInnerId } from '../../src/shoprenter/rest/scan.js';
import { seededRandom } from '../../src/testing/shared/random.js';
import { QUIRKS } from '../../src/testing/shoprenter/quirks.js';
import { countDown, failure, numbers, setUp } from './setup.js';

type Order = (typeof QUIRKS.order)[number];
type Change = 'add' | 'enter' | 'delete' | 'touch';

/** A list with small pages, in which `changes` happen one before each request. */
function model(length: number, order: Order, changes: Change[][], seed: number, counts = true) {
  const random = seededRandom(seed);
  let clock = 0;
  const rowOf = (innerId: number) => ({
    id: `row-${innerId}`,
    innerId,
    dateUpdated: ++clock,
    place: random.between(0, 1e9),
  });
  // Even numbers only, so that a row can enter the list between two others.
  let rows = Array.from({ length }, (_, index) => rowOf(2 * index + 2));
  let top = 2 * length;
  const lasting = new Set(numbers(rows));
  const ever = new Set(lasting);
  const add = (innerId: number) => !ever.has(innerId) && ever.add(innerId) && rows.push(rowOf(innerId));
  const remove = (innerId: number) => {
    rows = rows.filter((row) => row.innerId !== innerId);
    lasting.delete(innerId);
  };
  const touch = (innerId: number) => {
    rows = rows.map((row) => (row.innerId === innerId ? { ...row, dateUpdated: ++clock } : row));
  };
  const keys = {
    ascending: (row: any) => row.innerId,
    descending: (row: any) => -row.innerId,
    modified: (row: any) => row.dateUpdated,
    'modified-descending': (row: any) => -row.dateUpdated,
    scrambled: (row: any) => row.place,
    random: () => random.between(0, 1e9),
  };
  const waiting = [...changes];
  const current = (min: number) => {
    for (const change of waiting.shift() ?? []) {
      if (change === 'add') {
        top += 2;
        add(top);
      } else if (change === 'enter') add(2 * random.between(0, length) + 1);
      else if (rows.length > 0) (change === 'delete' ? remove : touch)(random.pick(rows).innerId);
    }
    return rows
      .filter((row) => row.innerId >= min)
      .map((row) => ({ row, key: keys[order](row) }))
      .sort((a, b) => a.key - b.key)
      .map(({ row }) => row);
  };
  const from = (min: number): List => ({
    name: 'rows',
    from,
    count: async () => (counts ? current(min).length : undefined),
    async load(page, size) {
      const all = current(min);
      return {
        rows: all.slice(page * size, (page + 1) * size),
        pageCount: undefined,
        size,
        isLast: (page + 1) * size >= all.length,
      };
    },
  });
  return { list: from(0), lasting, remove, touch };
}

async function run(
  list: List,
  direction: 'asc' | 'desc',
  options: { limit?: number; each?: (innerId: number) => void } = {},
) {
  const seen: number[] = [];
  const warnings: string[] = [];
  const { limit, each } = options;
  const plan = {
    list,
    direction,
    maxSize: 12,
    ahead: 2,
    limit,
    keep: () => true,
    warn: ({ code }: any) => warnings.push(code),
  };
  for await (const { rows } of scanByInnerId(plan, undefined)) {
    for (const innerId of numbers(rows as any)) {
      seen.push(innerId);
      each?.(innerId);
      if (seen.length === limit) return { seen, warnings };
    }
  }
  return { seen, warnings };
}

const sortedAs = (seen: number[], direction: string) => seen.toSorted((a, b) => (direction === 'asc' ? a - b : b - a));
const length = fc.integer({ min: 0, max: 90 });
const direction = fc.constantFrom('asc', 'desc');
const seed = fc.nat();
const changesOf = (...kinds: Change[]) =>
  fc.array(fc.array(fc.constantFrom(...kinds), { maxLength: 6 }), { maxLength: 12, size: 'max' });
const settings = { seed: 4, numRuns: Number(process.env.PROPERTY_RUNS ?? 400) };

function expectExactlyOnce(seen: number[], lasting: Set<number>) {
  expect(new Set(seen).size).toBe(seen.length);
  expect([...lasting].filter((innerId) => !seen.includes(innerId))).toEqual([]);
}

describe('the scan, against a model', () => {
  it('delivers each lasting row once while rows come, go and change, in any stable order', async () => {
    const order = fc.constantFrom<Order>('ascending', 'descending', 'scrambled');
    const changes = changesOf('add', 'enter', 'delete', 'touch');
    await fc.assert(
      fc.asyncProperty(
        length,
        order,
        direction,
        changes,
        seed,
        fc.boolean(),
        async (length, order, direction, changes, seed, counts) => {
          const { list, lasting } = model(length, order, changes, seed, counts);
          const { seen, warnings } = await run(list, direction);
          expectExactlyOnce(seen, lasting);
          if (warnings.length === 0) expect(seen).toEqual(sortedAs(seen, direction));
        },
      ),
      settings,
    );
  });

  it('delivers each row once when the caller takes it out of the list, or changes it, on arrival', async () => {
    const order = fc.constantFrom<Order>('ascending', 'descending', 'scrambled', 'modified', 'modified-descending');
    await fc.assert(
      fc.asyncProperty(
        length,
        order,
        direction,
        fc.constantFrom('remove', 'touch'),
        fc.boolean(),
        async (length, order, direction, act, counts) => {
          const shop = model(length, order, [], 1, counts);
          const all = [...shop.lasting];
          const { seen } = await run(shop.list, direction, { each: shop[act] });
          expect(seen).toEqual(sortedAs(all, direction));
        },
      ),
      settings,
    );
  });

  it('is complete or fails loudly when changed rows move, or the order is new at each request', async () => {
    const order = fc.constantFrom<Order>('modified', 'modified-descending', 'random');
    let complete = 0;
    await fc.assert(
      fc.asyncProperty(
        length,
        order,
        direction,
        changesOf('touch', 'add'),
        seed,
        fc.boolean(),
        async (length, order, direction, changes, seed, counts) => {
          const { list, lasting } = model(length, order, changes, seed, counts);
          const outcome = await run(list, direction).catch((error) => error);
          if (outcome instanceof ResponseError) return;
          expectExactlyOnce(outcome.seen, lasting);
          complete++;
        },
      ),
      settings,
    );
    expect(complete).toBeGreaterThan(settings.numRuns / 2);
  });

  it('finds a row that moves to the front in both passes, while new rows make up the count', async () => {
    const script = 'ata aaaa ta aaaa a ttt aaa attt t';
    const changes = script
      .split(' ')
      .map((step) => [...step].map((letter): Change => (letter === 'a' ? 'add' : 'touch')));
    const { list, lasting } = model(44, 'modified-descending', changes, 4596365, false);
    expectExactlyOnce((await run(list, 'asc')).seen, lasting);
  });

  it('gives the newest rows for a small limit, in any stable order', async () => {
    const order = fc.constantFrom<Order>('ascending', 'descending', 'scrambled', 'modified', 'modified-descending');
    await fc.assert(
      fc.asyncProperty(
        length,
        order,
        fc.integer({ min: 1, max: 12 }),
        fc.nat(90),
        fc.boolean(),
        async (length, order, limit, touched, counts) => {
          const shop = model(length, order, [], length, counts);
          // A bulk change of the oldest rows: by last change, both ends of the list then look sorted by id.
          for (const innerId of [...shop.lasting].slice(0, touched)) shop.touch(innerId);
          const { seen } = await run(shop.list, 'desc', { limit });
          expect(seen).toEqual(sortedAs([...shop.lasting], 'desc').slice(0, limit));
        },
      ),
      settings,
    );
  });
});

describe('lists, against the fake', () => {
  const quirks = fc.record(
    Object.fromEntries(
      Object.entries(QUIRKS).map(([name, forms]) => [
        name,
        fc.constantFrom(...forms.filter((form) => form !== 'random')),
      ]),
    ),
  );

  it('give the same rows, counts and pages under every mix of quirks', async () => {
    await fc.assert(
      fc.asyncProperty(quirks, fc.constantFrom(0, 1, 26, 200, 201, 230), async (quirks, orders) => {
        const { sr, warnings } = setUp({ orders, quirks });
        const all = countDown(orders);
        expect(numbers(await sr.orders().get())).toEqual(all);
        expect(await sr.orders().count()).toBe(orders);
        expect(numbers(await sr.orders().limit(3).get())).toEqual(all.slice(0, 3));
        const page = await sr.orders().paginate(20, 2);
        expect([numbers(page.data), page.total]).toEqual([all.slice(20, 40), orders]);
        expect(warnings).toEqual([]);
      }),
      { seed: 7, numRuns: 12 },
    );
  });

  it.each(['ascending', 'descending'] as const)('work through pending orders of a list that is %s', async (order) => {
    const { fake, sr } = setUp({ quirks: { order } });
    for (let index = 0; index < 450; index++) fake.orders.add();
    const seen = [];
    for await (const { innerId } of sr.orders().where('status', 'Pending')) {
      seen.push(innerId);
      fake.orders.update(innerId, { status: 'Complete' });
    }
    expect(seen).toEqual(countDown(450));
  });

  it('spend few requests: one for a short list, and few more than one a page for a long one', async () => {
    const { sr, sent, fake } = setUp({ orders: 1000, products: 3 });
    await sr.products().get();
    expect(sent()).toHaveLength(1);
    fake.requests.length = 0;
    expect(numbers(await sr.orders().orderBy('innerId').get())).toEqual(countDown(1000).reverse());
    expect(sent().length).toBeLessThanOrEqual(7);
    fake.requests.length = 0;
    expect((await sr.orders().first())?.innerId).toBe(1000);
    expect(sent().length).toBeLessThanOrEqual(4);
  });

  it('use full pages to find the newest order of several rare statuses', async () => {
    const { sr, fake, sent } = setUp();
    for (let index = 0; index < 450; index++) fake.orders.add({ status: index === 99 ? 'Refunded' : 'Complete' });
    expect((await sr.orders().where('status', ['Refunded', 'Shipped']).first())?.innerId).toBe(100);
    expect(sent().length).toBeLessThan(12);
  });

  it('fail behind a cache that ignores the query', async () => {
    const { sr, fake } = setUp({ orders: 450 });
    fake.inject({ type: 'stale', path: '/orderExtend', times: Number.POSITIVE_INFINITY });
    expect(await failure(sr.orders().get())).toBeInstanceOf(ResponseError);
  });

  it('do not take a reply without items for an empty list', async () => {
    const { sr, fake } = setUp({ orders: 3 });
    fake.inject({ type: 'status', status: 200, body: { hello: 'world' }, path: '/orderExtend' });
    expect((await failure(sr.orders().get())).message).toMatch(/no list of items/);
  });

  it('take a lone row as the answer to a SKU, and 40033 as no match', async () => {
    const { sr, fake } = setUp({ products: 2 });
    const query = sr.products().where('sku', 'SAMPLE-2');
    fake.inject({ type: 'rewrite', path: '/productExtend', body: (json: any) => json.items[0] });
    expect(numbers(await query.get())).toEqual([2]);
    fake.inject({ type: 'status', status: 404, body: { error: 40033, message: 'None' }, path: '/productExtend' });
    expect(await query.get()).toEqual([]);
  });
});
