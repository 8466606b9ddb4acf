// Exports every order of the shop in WOO_URL, WOO_KEY and WOO_SECRET, and changes nothing: node test/bench/real-shop.mjs
import official from '@woocommerce/woocommerce-rest-api';
import { WooCommerce } from '../../dist/index.js';
import { pageLoop } from './page-loop.mjs';

const ROUNDS = 3;
const FIELDS = ['id', 'status', 'total'];
const woo = WooCommerce.fromEnv();
const api = new official.default({
  url: woo.url,
  consumerKey: process.env.WOO_KEY,
  consumerSecret: process.env.WOO_SECRET,
});

const ways = {
  official: () => pageLoop((query) => api.get('orders', query)),
  storewire: async () => (await woo.orders().get()).length,
  'official, _fields': () => pageLoop((query) => api.get('orders', { ...query, _fields: FIELDS.join() })),
  'storewire, select': async () =>
    (
      await woo
        .orders()
        .select(...FIELDS)
        .get()
    ).length,
};

const count = await woo.orders().count();
const times = Object.fromEntries(Object.keys(ways).map((name) => [name, []]));
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, read] of Object.entries(ways)) {
    const startedAt = performance.now();
    const rows = await read();
    if (rows !== count) throw new Error(`${name} read ${rows} of ${count} orders.`);
    times[name].push((performance.now() - startedAt) / 1000);
  }
}

const median = (values) => values.sort((a, b) => a - b)[ROUNDS >> 1];
console.log(`${count} orders, median of ${ROUNDS}`);
for (const [name, seconds] of Object.entries(times)) {
  console.log(`  ${name}: ${median(seconds).toFixed(1)} s, ${(median(times.official) / median(seconds)).toFixed(2)}×`);
}
