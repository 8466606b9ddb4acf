import Keyv from 'keyv';
import { memoryStore } from 'storewire';
import { describe, expect, test, vi } from 'vitest';
import { basicAuth } from '../../src/auth/basic.js';
import { failureOf, fastForward, json, scripted, useFakeClock } from '../support/http.js';
import { connect, listing, rowsUpTo } from '../support/things.js';

/** Each read gives a new version, so a result shows which request it came from. */
function versioned() {
  let version = 0;
  return scripted(({ method }) => json({ id: 1, status: String(method === 'GET' ? ++version : 0) }));
}
const versionOf = async (query, options?) => Number((await query.find(1, options)).status);

function held() {
  const releases: ((reply) => void)[] = [];
  const fetch = scripted(({ method }) =>
    method === 'GET' ? new Promise((resolve) => releases.push(resolve)) : json({ id: 1 }),
  );
  const started = (count) => expect.poll(() => releases.length).toBe(count);
  return { fetch, started, release: (index, status) => releases[index](json({ id: 1, status })) };
}

test.each([undefined, { ttl: 0 }, { ttl: { others: 60 } }, { ttl: { default: 60, things: 0 } }])(
  '%o caches nothing',
  async (cache) => {
    const { things } = connect({ fetch: versioned(), cache });
    expect([await versionOf(things), await versionOf(things)]).toEqual([1, 2]);
  },
);

describe.each([
  ['memory', () => undefined],
  ['Keyv', () => new Keyv()],
  ['a Map', () => new Map()],
])('in %s', (_, makeStore) => {
  const setUp = (fetch = versioned()) => connect({ fetch, cache: { ttl: 60, store: makeStore() } });

  test('an entry lives for its ttl, and fresh() reads past it', async () => {
    useFakeClock();
    const { things } = setUp();
    expect([await versionOf(things), await versionOf(things.fresh()), await versionOf(things)]).toEqual([1, 2, 1]);
    vi.advanceTimersByTime(60_001);
    expect(await versionOf(things)).toBe(3);
  });

  test.each([
    ['a write', ({ things }) => things.update(1, {})],
    ['a write through request()', ({ connection }) => connection.request('POST', 'anything')],
    ['invalidating the resource', ({ connection }) => connection.api.invalidate('things')],
    ['an event of an unknown topic', ({ connection }) => connection.api.invalidate({ topic: 'action.x' })],
  ])('%s drops the entry', async (_, change) => {
    const client = setUp();
    await versionOf(client.things);
    await client.connection.api.invalidate('others');
    expect(await versionOf(client.things)).toBe(1);
    await change(client);
    expect(await versionOf(client.things)).toBe(2);
  });

  test('a read in flight during a write is neither joined nor kept', async () => {
    const { fetch, started, release } = held();
    const { things } = setUp(fetch);
    const before = versionOf(things);
    await started(1);
    await things.update(1, {});
    const after = versionOf(things);
    await started(2);
    release(1, '2');
    await after;
    release(0, '1');
    expect([await before, await after, await versionOf(things)]).toEqual([1, 2, 2]);
  });
});

test('identical reads share one request, and each caller has its own copy', async () => {
  const fetch = versioned();
  const { things } = connect({ fetch, cache: { ttl: 60 } });
  const rows = await Promise.all([things.find(1), things.find(1), things.find(1)]);
  rows[0].status = 'changed';
  expect([rows[1].status, (await things.find(1)).status, fetch.calls.length]).toEqual(['1', '1', 1]);
});

test('one caller aborting does not fail another, and the last one cancels the request', async () => {
  const { fetch, started, release } = held();
  const { things } = connect({ fetch, cache: { ttl: 60 } });
  const controller = new AbortController();
  const [dropped, kept] = [failureOf(things.find(1, { signal: controller.signal })), versionOf(things)];
  await started(1);
  const alone = failureOf(things.find(2, { signal: controller.signal }));
  await started(2);
  controller.abort('gone');
  expect([await dropped, await alone]).toEqual(['gone', 'gone']);
  expect(fetch.calls.map((call) => call.signal.aborted)).toEqual([false, true]);
  release(0, '5');
  expect(await kept).toBe(5);
});

test.each([json({}, 500), json({ code: 'invalid_id', message: 'No.' }, 404), json({ id: 1, total: 'unreadable' })])(
  'a failure is not cached (%#)',
  async (failure) => {
    const { things } = connect({ fetch: scripted(failure, json({ id: 1, status: '2' })), cache: { ttl: 60 } });
    await failureOf(things.findOrFail(1));
    expect(await versionOf(things)).toBe(2);
  },
);

test('a failed write invalidates too', async () => {
  const fetch = scripted(json({ id: 1, status: '1' }), json({}, 502), json({ id: 1, status: '2' }));
  const { things } = connect({ fetch, cache: { ttl: 60 } });
  await versionOf(things);
  await failureOf(things.update(1, {}));
  expect(await versionOf(things)).toBe(2);
});

test('a list is cached whole, apart from other lists, and iteration is always live', async () => {
  const rows = rowsUpTo(250);
  const fetch = listing(rows);
  const { things } = connect({ fetch, cache: { ttl: 60 } });
  await things.limit(100).get();
  for (const row of rows) row.status = 'new';
  const statuses = (list) => [...new Set(list.map((row) => row.status))];
  expect(statuses(await things.get())).toEqual(['new']);
  for (const row of rows) row.status = 'newer';
  expect(statuses(await things.get())).toEqual(['new']);
  expect(await things.where('status', 'new').get()).toEqual([]);
  for await (const page of things.pages()) expect(statuses(page)).toEqual(['newer']);
});

test('shops, credentials and headers never share entries, and keys hold none of them', async () => {
  const store = new Map();
  const shared = { fetch: versioned(), cache: { ttl: 60, store } };
  const variants = [
    {},
    { url: 'https://other.example' },
    { auth: basicAuth('u', 'other') },
    { headers: { 'x-lang': 'hu' } },
    {},
  ];
  const versions = [];
  for (const variant of variants) versions.push(await versionOf(connect({ ...shared, ...variant }).things));
  expect(versions).toEqual([1, 2, 3, 4, 1]);
  for (const key of store.keys()) expect(key).toMatch(/^storewire:(cache|stamp):[\da-f]{64}(:\*|:things)?$/);

  await connect({ ...shared, ...variants[2] }).things.update(1, {});
  expect(await versionOf(connect(shared).things)).toBe(5);
});

describe('a broken store', () => {
  test.each([
    ['throws', () => Promise.reject(new Error('redis://user:hidden@host'))],
    ['hangs', () => new Promise(() => {})],
  ])('that %s means a warning and a live read', async (_, fail) => {
    useFakeClock();
    const { things, warnings } = connect({
      fetch: versioned(),
      cache: { ttl: 60, store: { get: fail, set: fail, delete: fail } },
    });
    expect(await fastForward(versionOf(things))).toBe(1);
    expect(await fastForward(things.update(1, {}))).toMatchObject({ id: 1 });
    expect(warnings[0].code).toBe('cache_failed');
    expect(JSON.stringify(warnings)).not.toContain('hidden');
  });

  test('that missed an invalidation does not serve the old entry when it is back', async () => {
    const store = memoryStore();
    const { things } = connect({ fetch: versioned(), cache: { ttl: 60, store } });
    await versionOf(things);
    vi.spyOn(store, 'set').mockReturnValueOnce(false);
    await things.update(1, {});
    expect([await versionOf(things), await versionOf(things)]).toEqual([2, 2]);
  });

  test('that holds junk is read past', async () => {
    const store = new Map();
    const { things } = connect({ fetch: versioned(), cache: { ttl: 60, store } });
    await versionOf(things);
    for (const [key, value] of store) if (key.includes(':cache:')) store.set(key, value.slice(0, -2));
    expect(await versionOf(things)).toBe(2);
  });
});
