import { WooCommerce } from 'storewire';
import { redisLimiter } from 'storewire/redis';
import { openDatabase, sync } from 'storewire/sync';
import { loadShops, queue, redis, setting } from './setup.js';

const RETRY_DELAYS_MS = [2000, 30_000];

const db = await openDatabase(setting('DATABASE_URL'));
const stopping = new AbortController();

async function syncShop(name: string): Promise<void> {
  const shop = (await loadShops()).get(name);
  if (!shop) return console.log(`${name}: removed since it was scheduled`);
  // Use the same key in your web processes, and they share the shop's limit with this worker.
  const limiter = redisLimiter(redis, { key: name, limit: 5, fallbackLimit: 2 });
  const { resources } = await sync(new WooCommerce({ ...shop, limiter }), { db, signal: stopping.signal });
  console.log(`${name}: ${resources.map(({ resource, total }) => `${total} ${resource}`).join(', ')}`);
}

const worker = queue.work(async (job, attempt) => {
  const { version, shop } = JSON.parse(job.payload);
  if (version !== 1) throw new Error('This job is from a newer release.');
  try {
    await syncShop(shop);
    return undefined;
  } catch (error) {
    // Another worker continues from the last stored page.
    if (stopping.signal.aborted) return { retryInMs: 0 };
    console.error(`${shop}: attempt ${attempt} failed. ${error}`);
    // Not thrown: a job kept as failed holds on to its id, and the shop would never be scheduled again.
    const retryInMs = RETRY_DELAYS_MS[attempt - 1];
    return retryInMs === undefined ? undefined : { retryInMs };
  }
});

await new Promise((stop) => process.once('SIGTERM', stop).once('SIGINT', stop));
stopping.abort();
await worker.close();
await db.close();
redis.disconnect();
