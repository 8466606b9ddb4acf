import { loadShops, queue, redis } from './setup.js';

const shops = await loadShops();
for (const name of shops.keys()) {
  // The name is the id, so a shop that is still waiting or running is not queued twice. Its keys stay out of the job.
  await queue.add({ id: name, payload: JSON.stringify({ version: 1, shop: name }) });
}
console.log(`Scheduled ${shops.size} shops.`);
await redis.quit();
