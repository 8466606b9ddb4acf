// Starts 10,000 finds at once, and prints the heap that each holds while it waits, and how many were answered.
import { setImmediate } from 'node:timers/promises';
import { WooCommerce } from 'storewire';

const CALLS = 10_000;
const [scenario] = process.argv.slice(2);
let open: () => void;
let opened = Promise.resolve();
const woo = new WooCommerce({
  url: 'https://shop.example',
  consumerKey: 'ck_sample',
  consumerSecret: 'cs_sample',
  rateLimit: false,
  ...(scenario === 'cache' && { cache: { ttl: 60 } }),
  fetch: (url) => opened.then(() => Response.json({ id: Number(/\d+$/.exec(new URL(url).pathname)[0]) })),
});
const options = scenario === 'signal' ? { signal: new AbortController().signal } : undefined;

async function heap() {
  // Hashes are made on other threads, and this one is answered after those that the calls asked for.
  for (let round = 0; round < 10; round++)
    await crypto.subtle.digest('SHA-256', new Uint8Array()).then(() => setImmediate());
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

await woo.products().find(CALLS + 1);
opened = new Promise((resolve) => {
  open = resolve;
});
const before = await heap();
const finds = Array.from({ length: CALLS }, (_, index) => woo.products().find(index + 1, options));
const bytesPerCall = Math.round(((await heap()) - before) / CALLS);
open();
const answered = (await Promise.all(finds)).filter((row, index) => row.id === index + 1).length;
console.log(JSON.stringify({ bytesPerCall, answered }));
