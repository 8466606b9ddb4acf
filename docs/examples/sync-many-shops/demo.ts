import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createFakeShop, type ServedFakeShop } from 'storewire/testing';
import { queue, redis, type Shop } from './setup.js';

const SHOP_COUNT = 12;

const served: ServedFakeShop[] = [];
const shops: Record<string, Shop> = {};
for (let number = 1; number <= SHOP_COUNT; number++) {
  const fake = createFakeShop({ seed: number, orders: 10 * number });
  const listening = await fake.listen();
  const { url, consumerKey, consumerSecret } = listening.options;
  shops[`shop-${number}`] = { url, consumerKey, consumerSecret };
  served.push(listening);
}

const folder = await mkdtemp(join(tmpdir(), 'sync-many-shops-'));
const env = { ...process.env, SHOPS_FILE: join(folder, 'shops.json') };
await writeFile(env.SHOPS_FILE, JSON.stringify(shops));

function start(file: string) {
  const child = fork(new URL(file, import.meta.url), { env });
  const ended = once(child, 'exit').then(([code, signal]) => {
    if (code !== 0 && signal !== 'SIGTERM') throw new Error(`${file} failed.`);
  });
  return { ended, stop: () => child.kill('SIGTERM') };
}

await start('schedule.ts').ended;
const workers = [start('worker.ts'), start('worker.ts')];
const ended = Promise.all(workers.map((worker) => worker.ended));
try {
  await Promise.race([queue.idle(), ended]);
} finally {
  for (const worker of workers) worker.stop();
  await rm(folder, { recursive: true });
}
await ended;
await Promise.all(served.map((shop) => shop.close()));
await redis.quit();
