import { json, text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { sleep } from '../../src/core/abort.js';
import { redisLimiter, redisStore } from '../../src/redis/index.js';
import { buildWooDelivery } from '../../src/testing/webhooks/index.js';
import { listen } from '../support/http.js';
import { type Child, ownChild, startChild, until } from './support/redis-processes.js';
import { type RedisServer, startRedis } from './support/redis-server.js';

let server: RedisServer;
let children: Child[] = [];
const everyone = (action, input) => Promise.all(children.map((child) => child.call(action, input)));

function reply(response, body, status = 200, headers = {}) {
  response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
}

beforeAll(async () => {
  server = await startRedis();
  children = await Promise.all(Array.from({ length: 8 }, () => startChild(server.port)));
});
afterAll(async () => {
  await Promise.all(children.map((child) => child.kill()));
  await server.dispose();
});

describe('8 processes with one limiter key', () => {
  it("stay within the limit in any second of Redis's clock, use 90% of it, and all get a share", async () => {
    const limit = 24;
    const grants: number[] = [];
    const monitor = await server.client().monitor();
    onTestFinished(() => monitor.disconnect());
    monitor.on('monitor', (seconds, [command]) => command === 'RPUSH' && grants.push(seconds * 1000));

    const starts = await Promise.all(
      children.map((child, index) =>
        child.call('saturate', { key: 'busy', limit, forMs: 7000, skewMs: index * 90_000 }),
      ),
    );
    // Nothing started that Redis had not granted.
    await until(() => expect(grants.length).toBeGreaterThanOrEqual(starts.reduce((sum, count) => sum + count)));

    const reuseGaps = grants.slice(limit).map((time, index) => time - grants[index]!);
    reuseGaps.sort((a, b) => a - b);
    expect(reuseGaps.length).toBeGreaterThan(2 * limit);
    expect(reuseGaps[0]).toBeGreaterThanOrEqual(1000);
    // The median, so that a stall of the machine is not held against the limiter.
    expect(1000 / reuseGaps[reuseGaps.length >> 1]!).toBeGreaterThanOrEqual(0.9);
    expect(Math.min(...starts)).toBeGreaterThanOrEqual(4);
  });

  it('let one that asks little through, although the others take all they can', async () => {
    const load = { key: 'narrow', limit: 3, forMs: 6000, skewMs: 0 };
    const busy = Promise.all(children.slice(0, 3).map((child) => child.call('saturate', load)));
    const redis = server.client();
    await until(async () => expect(await redis.hlen('storewire:limit:{narrow}:line')).toBeGreaterThanOrEqual(2));
    // Its every command is late, so it would lose each race for a slot.
    const distant = server.client();
    const send = distant.eval.bind(distant) as any;
    distant.eval = (...command) => sleep(60).then(() => send(...command));
    const turn = redisLimiter(distant, { key: 'narrow', limit: 3, timeoutMs: 30_000 }).acquire();
    expect(await Promise.race([turn.then(() => 'in turn'), busy.then(() => 'starved')])).toBe('in turn');
    await busy;
  });

  it('all pause when one of them gets a 429', async () => {
    const arrivals: number[] = [];
    let isRefusing = false;
    const url = await listen((_request, response) => {
      arrivals.push(Date.now());
      reply(response, {}, isRefusing ? 429 : 200, { 'retry-after': '2' });
    });
    const request = { url, key: 'refused' };
    // Loads the client everywhere, so that slow starts cannot pass for a pause.
    await everyone('limitedRequest', request);
    isRefusing = true;
    await expect(children[0]!.call('limitedRequest', request)).rejects.toThrow('RateLimitError');
    isRefusing = false;
    const refusedAt = arrivals.splice(0).at(-1)!;
    // Behind the pause on the same connection.
    await children[0]!.call('add', { keys: ['after the pause'] });

    await everyone('limitedRequest', request);
    expect(arrivals).toHaveLength(8);
    expect(Math.min(...arrivals) - refusedAt).toBeGreaterThanOrEqual(1990);
  });
});

describe('8 processes with one store', () => {
  it('add each key once', async () => {
    const keys = Array.from({ length: 300 }, (_, index) => `raced-${index}`);
    const results = await everyone('add', { keys });
    expect(keys.map((_, index) => results.filter((added) => added[index]).length)).toEqual(keys.map(() => 1));
  });

  it('handle a delivery once, when each gets a copy', async () => {
    const handled: any[] = [];
    const handlerUrl = await listen(async (request, response) => {
      handled.push(await json(request));
      await sleep(100);
      response.end();
    });
    const secret = 'sample-secret-0123456789';
    for (const id of [1, 2, 3]) {
      const request = await buildWooDelivery({ secret, topic: 'order.deleted', data: { id } });
      const copy = { secret, handlerUrl, body: await request.text(), headers: [...request.headers] };
      expect(await everyone('receive', copy)).toEqual(Array(8).fill(200));
    }
    expect(handled).toEqual([{ id: 1 }, { id: 2 }, { id: 3 }]);
  });

  it("share cache entries, and see each other's writes", async () => {
    const product = { id: 7, name: 'Mug' };
    let reads = 0;
    const url = await listen(async (request, response) => {
      if (request.method === 'GET') reads++;
      else Object.assign(product, await json(request));
      reply(response, product);
    });
    await children[0]!.call('cachedName', { url });
    expect(await everyone('cachedName', { url })).toEqual(Array(8).fill('Mug'));
    expect(reads).toBe(1);
    await children[7]!.call('rename', { url, name: 'Cup' });
    expect(await everyone('cachedName', { url })).toEqual(Array(8).fill('Cup'));
  });

  it('take a lock one at a time', async () => {
    await everyone('count', { key: 'counter', times: 10 });
    expect(await server.client().get('counter')).toBe('80');
  });

  /** Slow enough for every process to want a token while the first is being issued. */
  async function tokenServer() {
    const state = { spent: [] as (string | undefined)[], access: '', refresh: 'refresh-0', url: '' };
    state.url = await listen(async (request, response) => {
      if (request.url !== '/token')
        return reply(response, {}, request.headers.authorization === `Bearer ${state.access}` ? 200 : 401);
      const { refresh_token } = (await json(request)) as any;
      const count = state.spent.push(refresh_token);
      if (refresh_token && refresh_token !== state.refresh) return reply(response, { error: 'invalid_grant' }, 400);
      Object.assign(state, { access: `access-${count}`, refresh: `refresh-${count}` });
      await sleep(400);
      reply(response, {
        access_token: `access-${count}`,
        refresh_token: state.refresh,
        token_type: 'Bearer',
        expires_in: 3600,
      });
    });
    return state;
  }

  it('cause one renewal of a token', async () => {
    const tokens = await tokenServer();
    for (const renewals of [1, 2]) {
      tokens.access = 'revoked';
      await everyone('authorizedRequest', { url: tokens.url });
      expect(tokens.spent).toHaveLength(renewals);
    }
  });

  it('never spend a rotating refresh token twice', async () => {
    const tokens = await tokenServer();
    for (let round = 0; round < 4; round++) {
      tokens.access = 'revoked';
      await everyone('authorizedRequest', {
        url: tokens.url,
        grant: { type: 'refresh_token', refreshToken: 'refresh-0' },
      });
    }
    expect(tokens.spent).toEqual(['refresh-0', 'refresh-1', 'refresh-2', 'refresh-3']);
  });
});

describe("a lock's holder", () => {
  /** Resolves once the child holds the lock. It goes on to write when `proceed` is called. */
  async function heldBy(child: Child, key: string, leaseMs: number) {
    let held: any;
    const url = await listen((request, response) => text(request).then(() => (held = response)));
    const outcome = child.call('hold', { key, leaseMs, url }).then(() => 'wrote', String);
    await until(() => expect(held).toBeDefined());
    return { outcome, proceed: () => held.end() };
  }

  it('keeps it for as long as it works', async () => {
    const store = redisStore(server.client());
    const { outcome, proceed } = await heldBy(children[0]!, 'slow', 2000);
    const seen = store.lock('slow', () => store.get('slow'));
    await sleep(4500);
    proceed();
    expect(await seen).toBe('from the first holder');
    expect(await outcome).toBe('wrote');
  });

  it('loses it by dying', async () => {
    const child = await ownChild(server.port);
    await heldBy(child, 'dead', 500);
    await child.kill();
    expect(await redisStore(server.client()).lock('dead', async () => 'taken')).toBe('taken');
  });

  it('cannot write over its successor after it froze', async () => {
    const [child] = children as [Child];
    const store = redisStore(server.client());
    const { outcome, proceed } = await heldBy(child, 'frozen', 500);
    child.freeze();
    onTestFinished(() => void child.thaw());
    await store.lock('frozen', async () => {
      child.thaw();
      proceed();
      expect(await outcome).toContain('Nothing was written');
      // Refused too, had the first holder released a lock that was no longer its own.
      await store.set('frozen', 'from the successor');
    });
    expect(await store.get('frozen')).toBe('from the successor');
    expect(await child.call('warnings')).toEqual(['lock_lost']);
  });

  it('goes on after it froze, if nobody came in between', async () => {
    const child = children[1]!;
    const { outcome, proceed } = await heldBy(child, 'alone', 200);
    child.freeze();
    await sleep(500);
    child.thaw();
    proceed();
    expect(await outcome).toBe('wrote');
  });
});
