/**
 * Makes mixed calls through the fault proxy, and prints where their outcomes disagree with the fake shop's own state.
 * The seed fixes the calls and the sequence of faults. Timing decides which call meets which, and no check relies on it.
 */
import { StorewireError, WooCommerce } from 'storewire';
import { createFakeShop } from 'storewire/testing';
import { seededRandom } from '../../src/testing/shared/random.js';
import { startProxy } from './fault-proxy.js';

const [seed, calls] = process.argv.slice(2).map(Number) as [number, number];
const WORKERS = 64;

const shop = createFakeShop({
  seed,
  timeZone: '+01:00',
  orders: 100,
  products: 5,
  customers: 0,
  coupons: 0,
  maxRequests: 0,
});
const proxy = await startProxy(shop, seed, 8);
const { fetch: _inProcess, ...login } = shop.options;
const woo = new WooCommerce({
  ...login,
  fetch: (url, init) => fetch(url.replace(shop.url, proxy.origin), init),
  concurrency: WORKERS,
  // Stalls wait for all of it. On a loaded machine sound requests reach it too, which is just one more fault.
  timeoutMs: 4000,
  onWarning() {},
});
const direct = new WooCommerce({ ...shop.options, onWarning() {} });

const random = seededRandom(seed + 1);
const orderIds = shop.orders.ids();
const categories = (await direct.categories().get()).map((row) => row.slug);
const problems: string[] = [];
const tally = {};
const count = (name) => (tally[name] = (tally[name] ?? 0) + 1);
const check = (holds, problem) => holds || problems.push(problem);

// Three pages of coupons stay throughout. Others lie between them, and leave while scans are under way.
const staying: number[] = [];
const leaving: number[] = [];
for (let index = 0; index < 420; index++)
  (index % 2 ? leaving : staying).push(shop.coupons.add({ code: `c${index}` }).id);

/** For each write, by its mark, how often the shop may hold it. */
const allowed = new Map<string, number[]>();
const allowedAfter = (error) => (error.outcomeUnknown ? [0, 1] : [0]);

async function write(marks: string[], send: () => Promise<unknown>) {
  try {
    await send();
    for (const mark of marks) allowed.set(mark, [1]);
  } catch (error) {
    for (const mark of marks) allowed.set(mark, allowedAfter(error));
    throw error;
  }
}

/** Weights, and calls. Each write adds a row or a line, so that applying it twice shows. */
const CALLS: Record<string, [number, (mark: string, row: { orderId: number; couponId: number }) => Promise<unknown>]> =
  {
    find: [
      90,
      async (_, { couponId }) => check((await woo.coupons().find(couponId))?.id === couponId, 'find() is wrong'),
    ],
    missing: [20, async () => check((await woo.orders().find(999_999)) === null, 'found a missing order')],
    count: [15, async () => check((await woo.products().count()) === 5, 'count() is wrong')],
    list: [
      20,
      async () => {
        const slugs = (await woo.categories().get()).map((row) => row.slug);
        check(`${slugs}` === `${categories}`, `get() gave ${slugs}`);
      },
    ],
    scan: [
      1,
      async () => {
        const seen: number[] = [];
        for await (const page of woo.coupons().select('id').pages()) {
          seen.push(...page.map((row) => row.id));
          if (leaving.length > 0) shop.coupons.remove(leaving.pop()!);
        }
        check(new Set(seen).size === seen.length, 'a scan repeated a row');
        check(
          staying.every((id) => seen.includes(id)),
          'a scan lost a row',
        );
      },
    ],
    create: [40, (mark, { orderId }) => write([mark], () => woo.orders().notes(orderId).create({ note: mark }))],
    update: [
      7,
      (mark, { orderId }) =>
        write([mark], () => woo.orders().update(orderId, { fee_lines: [{ name: mark, total: '1' }] })),
    ],
    batch: [
      7,
      (mark) => {
        const marks = [`${mark}a`, `${mark}b`];
        return write(marks, async () => {
          const { create } = await woo
            .taxRates()
            .batch({ create: marks.map((name) => ({ name, country: 'NZ', rate: '1' })) });
          check(
            `${create.map((result) => result.ok && result.data.name)}` === `${marks}`,
            `batch ${mark} is mismatched`,
          );
        });
      },
    ],
  };
const deck = Object.entries(CALLS).flatMap(([name, [weight]]) => Array(weight).fill(name));
const plan = Array.from(
  { length: calls },
  (_, index) =>
    [random.pick(deck), `mark${index}`, { orderId: random.pick(orderIds), couponId: random.pick(staying) }] as const,
).values();

async function work() {
  for (const [name, mark, row] of plan) {
    try {
      await CALLS[name]![1](mark, row);
      count(`${name} ok`);
    } catch (error: any) {
      count(`${name} ${error.outcomeUnknown ? 'unknown' : 'failed'}`);
      check(error instanceof StorewireError && error.name !== 'ConfigError', `${name} threw ${error.stack}`);
    }
  }
}
await Promise.all(Array.from({ length: WORKERS }, work));
await proxy.close();
// A cancelled request clears its timer within a turn of the event loop.
await new Promise(setImmediate);
const timers = process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;

const held = new Map<string, number>();
const notes = await Promise.all(orderIds.map((id) => direct.orders().notes(id).get()));
for (const mark of [
  ...notes.flat().map((row) => row.note),
  ...shop.orders.all().flatMap((order: any) => order.fee_lines.map((line) => line.name)),
  ...(await direct.taxRates().get()).map((row) => row.name),
]) {
  held.set(mark, (held.get(mark) ?? 0) + 1);
}
for (const [mark, times] of allowed) {
  const applied = held.get(mark) ?? 0;
  check(times.includes(applied), `${mark} was applied ${applied} times, not ${times.join(' or ')}`);
}

console.log(JSON.stringify({ problems: problems.slice(0, 20), timers, tally, struck: proxy.struck }));
