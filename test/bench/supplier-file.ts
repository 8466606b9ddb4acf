// Times a stock and price list against the throwaway shop in WOO_URL, WOO_KEY and WOO_SECRET, which needs 2,000
// products or variations with a SKU and counted stock: STOREWIRE_LIVE_WRITES=1 npx tsx test/bench/supplier-file.ts
// storewire raises the stock of every 20th, and the official client then puts it back.

import { loadavg } from 'node:os';
import official from '@woocommerce/woocommerce-rest-api';
import { planBySku, WooCommerce } from 'storewire';
import { inChunks } from '../../src/core/values.js';
import { liveShopOptions } from '../live/shop.js';

const SKUS = 2000;
const EVERY = 20;
const BATCH = 100;

const { url, consumerKey, consumerSecret, ...patient } = liveShopOptions();
const login = { url, consumerKey, consumerSecret };

async function readList() {
  const woo = new WooCommerce({ ...login, ...patient });
  const fields = ['id', 'sku', 'type', 'manage_stock', 'stock_quantity', 'regular_price'] as const;
  const rows = [
    ...(await woo
      .variations()
      .select(...fields)
      .get()),
    ...(await woo
      .products()
      .select(...fields)
      .get()),
  ];
  return rows
    .filter(({ sku, type, manage_stock }) => /^[\w-]+$/.test(sku) && type !== 'variable' && manage_stock === true)
    .slice(0, SKUS)
    .map(({ sku, stock_quantity, regular_price }) => ({ sku, stock_quantity: stock_quantity ?? 0, regular_price }));
}

type List = Awaited<ReturnType<typeof readList>>;

/** With default settings, so at most 5 requests a second. */
async function withStorewire(list: List): Promise<number> {
  let requests = 0;
  const plan = await planBySku(new WooCommerce({ ...login, onRequest: () => void requests++ }), list);
  await plan.apply();
  return requests;
}

/** One request after another, with the lightest look-up that the API offers. */
async function withOfficial(list: List): Promise<number> {
  const api = new ((official as any).default ?? official)(login);
  const bySku = new Map(list.map(({ sku, ...fields }) => [sku, fields]));
  const byRoute = new Map<string, object[]>();
  let requests = 0;
  for (const skus of inChunks([...bySku.keys()], BATCH)) {
    const { data } = await api.get('products', { sku: skus.join(), per_page: BATCH, _fields: 'id,sku,parent_id' });
    requests++;
    for (const { id, sku, parent_id } of data) {
      const route = parent_id ? `products/${parent_id}/variations/batch` : 'products/batch';
      byRoute.set(route, [...(byRoute.get(route) ?? []), { id, ...bySku.get(sku) }]);
    }
  }
  for (const [route, updates] of byRoute) {
    for (const update of inChunks(updates, BATCH)) {
      await api.post(route, { update });
      requests++;
    }
  }
  return requests;
}

async function time(name: string, write: (list: List) => Promise<number>, list: List): Promise<number> {
  const startedAt = performance.now();
  const requests = await write(list);
  const seconds = (performance.now() - startedAt) / 1000;
  console.log(`${name}: ${seconds.toFixed(1)} s, ${requests} requests, load ${loadavg()[0]?.toFixed(1)}`);
  if (JSON.stringify(await readList()) !== JSON.stringify(list))
    throw new Error(`${name} left other values in the shop.`);
  return seconds;
}

const before = await readList();
if (before.length < SKUS) throw new Error(`The shop has only ${before.length} of the ${SKUS} SKUs that this needs.`);
const after = before.map((row, at) => (at % EVERY === 0 ? { ...row, stock_quantity: row.stock_quantity + 1 } : row));
const ours = await time('storewire', withStorewire, after);
const theirs = await time('official client', withOfficial, before);
console.log(`${SKUS} SKUs, ${SKUS / EVERY} changed: ${(theirs / ours).toFixed(1)}× as fast`);
