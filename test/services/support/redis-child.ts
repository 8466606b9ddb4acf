import { sleep } from '../../../src/core/abort.js';
import { bullmqQueue, redisLimiter, redisStore } from '../../../src/redis/index.js';
import { connect } from './redis-server.js';

const redis = connect(Number(process.argv[2]));
const store = redisStore(redis);
const warnings: string[] = [];
const onWarning = ({ code }) => void warnings.push(code);
// Loaded when needed, because starting processes is most of what these tests cost.
const webhooks = () => import('../../../src/webhooks/index.js');
const post = (url, body) => fetch(url, { method: 'POST', body: JSON.stringify(body) }).then((reply) => reply.text());

async function wooClient(url, options) {
  const { WooCommerce } = await import('../../../src/woocommerce/index.js');
  return new WooCommerce({ url, consumerKey: 'ck_sample', consumerSecret: 'cs_sample', ...options });
}

export const actions = {
  warnings: () => warnings,

  /** Asks for starts as fast as they come, with a clock that is wrong. Gives their number. */
  async saturate({ key, limit, forMs, skewMs }) {
    const { now } = Date;
    Date.now = () => now() + skewMs;
    const limiter = redisLimiter(redis, { key, limit, timeoutMs: 30_000 });
    const signal = AbortSignal.timeout(forMs);
    let starts = 0;
    const ask = async () => {
      for (;;) await limiter.acquire(signal).then(() => starts++);
    };
    await Promise.allSettled(Array.from({ length: 8 }, ask));
    Date.now = now;
    return starts;
  },

  async limitedRequest({ url, key }) {
    const limiter = redisLimiter(redis, { key, limit: 100, timeoutMs: 30_000 });
    await (await wooClient(url, { limiter, retries: 0 })).request('GET', 'ping');
  },

  add: ({ keys }) => Promise.all(keys.map((key) => store.add(key, `${process.pid}`, 60_000))),

  async receive({ secret, body, headers, handlerUrl }) {
    const receiver = (await webhooks()).createReceiver({ scheme: 'woocommerce', secret, store });
    receiver.on('*', (event) => post(handlerUrl, event.data));
    return (await receiver.handle(new Request(handlerUrl, { method: 'POST', body, headers }))).status;
  },

  async cachedName({ url }) {
    return (await (await wooClient(url, { cache: { ttl: 600, store } })).products().findOrFail(7)).name;
  },

  async rename({ url, name }) {
    await (await wooClient(url, { cache: { ttl: 600, store } })).products().update(7, { name });
  },

  async authorizedRequest({ url, ...options }) {
    const { ShopRenter } = await import('../../../src/shoprenter/index.js');
    const credentials = { shop: 'demo', clientId: 'sample-client', clientSecret: 'sample-secret' };
    const addresses = { baseUrl: `${url}/api`, tokenUrl: `${url}/token` };
    await new ShopRenter({ ...credentials, ...addresses, tokenStore: store, ...options }).request('GET', 'ping');
  },

  /** Reads, waits and writes, so that two holders at once would lose a count. */
  async count({ key, times }) {
    for (let turn = 0; turn < times; turn++) {
      await store.lock(key, async () => {
        const value = Number((await store.get(key)) ?? 0);
        await sleep(2);
        await store.set(key, `${value + 1}`);
      });
    }
  },

  /** Holds the lock until `url` answers, and then writes. */
  hold({ key, leaseMs, url }) {
    const leased = redisStore(redis, { leaseMs, onWarning });
    return leased.lock(key, async () => {
      await post(url, {});
      await leased.set(key, 'from the first holder');
    });
  },

  async deliver({ queue, ...options }) {
    (await webhooks()).createSender({ ...options, queue: bullmqQueue(redis, { ...queue, onWarning }), onWarning });
  },

  /** Hands each job to `url`. */
  work({ queue, url }) {
    bullmqQueue(redis, { ...queue, onWarning }).work(async (job, attempt) => void (await post(url, { job, attempt })));
  },

  /** Closes a worker once `url` answers, and leaves the process to end if nothing is left open. */
  async workThenLeave({ url }) {
    const queue = bullmqQueue(redis, { name: 'leaving', timeoutMs: 300, onWarning });
    const worker = queue.work(async () => undefined);
    await queue.add({ id: 'a', payload: '{}' }).then(
      () => queue.idle(),
      () => {},
    );
    await post(url, {});
    await worker.close();
    redis.disconnect();
    process.channel!.unref();
  },
};

process.on('disconnect', () => process.exit());
process.on('message', async ({ id, action, input }: any) => {
  try {
    process.send!({ id, value: await actions[action](input) });
  } catch (error) {
    process.send!({ id, error: String(error) });
  }
});
process.send!({});
