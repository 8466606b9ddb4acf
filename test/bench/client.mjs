// Reads every order with one client, in a process of its own, and prints what that cost: client.mjs <name> <url> [dist]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { pageLoop } from './page-loop.mjs';

const [name, url, otherBuild] = process.argv.slice(2);
const dist = otherBuild ? pathToFileURL(otherBuild) : '../../dist';
const options = { url, consumerKey: 'ck_sample', consumerSecret: 'cs_sample' };

function pagedBy(Client) {
  const client = new Client({ ...options, version: 'wc/v3' });
  return () => pageLoop((query) => client.get('orders', query));
}

async function storewire(settings) {
  const { WooCommerce } = await import(`${dist}/index.js`);
  return new WooCommerce({ ...options, validation: 'strict', ...settings });
}

function streamedBy(woo) {
  return async () => {
    let rows = 0;
    for await (const _order of woo.orders()) rows++;
    return rows;
  };
}

/** Each loads its client, which is not measured, and returns the work that is. */
const clients = {
  official: async () => pagedBy((await import('@woocommerce/woocommerce-rest-api')).default.default),
  'ts-api': async () => pagedBy((await import('woocommerce-rest-ts-api')).default),
  fetch: async () => () =>
    pageLoop(async (query) => {
      const response = await fetch(`${url}/wp-json/wc/v3/orders?${new URLSearchParams(query)}`);
      return { data: await response.json(), headers: Object.fromEntries(response.headers) };
    }),
  storewire: async () => streamedBy(await storewire({})),
  unthrottled: async () => streamedBy(await storewire({ rateLimit: false })),
  async sync() {
    const woo = await storewire({ rateLimit: false });
    const { sync } = await import(`${dist}/sync.js`);
    const folder = mkdtempSync(join(tmpdir(), 'storewire-bench-'));
    process.on('exit', () => rmSync(folder, { recursive: true }));
    return async () => (await sync(woo, { db: join(folder, 'shop.db'), resources: ['orders'] })).resources[0].total;
  },
};

const work = await clients[name]();
const [cpuBefore, startedAt] = [process.cpuUsage(), performance.now()];
const rows = await work();
const { user, system } = process.cpuUsage(cpuBefore);
const seconds = (performance.now() - startedAt) / 1000;
const peakMegabytes = process.resourceUsage().maxRSS / 1024;
console.log(JSON.stringify({ rows, seconds, cpuSeconds: (user + system) / 1e6, peakMegabytes }));
