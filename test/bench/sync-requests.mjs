// Counts the requests of later sync runs: sync-requests.mjs <a shop of server.mjs> <the release's dist folder>
import { pathToFileURL } from 'node:url';
import { createFakeShop } from '../../dist/testing.js';

const [url, released] = process.argv.slice(2);
const load = async (dist) => ({ ...(await import(`${dist}/index.js`)), ...(await import(`${dist}/sync.js`)) });
const [release, current] = [await load(pathToFileURL(released)), await load('../../dist')];

async function quietRun({ WooCommerce, openDatabase, sync }) {
  const shop = createFakeShop();
  const db = await openDatabase(':memory:');
  const orders = new WooCommerce(shop.options).orders();
  await orders.refunds(shop.orders.ids()[0]).create({ amount: '1.00', api_refund: false });
  await sync(new WooCommerce(shop.options), { db });
  shop.requests.length = 0;
  // A new client, which has yet to look the time zone up.
  await sync(new WooCommerce(shop.options), { db });
  await db.close();
  return shop.requests.length;
}

async function runAfterDeleting({ WooCommerce, openDatabase, sync }, deleted) {
  let requests = 0;
  let query = '';
  function counted(address, init) {
    requests++;
    return fetch(`${address}${query}`, init);
  }
  const woo = new WooCommerce({
    url,
    consumerKey: 'ck_sample',
    consumerSecret: 'cs_sample',
    rateLimit: false,
    fetch: counted,
  });
  const db = await openDatabase(':memory:');
  await sync(woo, { db, resources: ['orders'] });
  [requests, query] = [0, `&deleted=${deleted}`];
  const [counts] = (await sync(woo, { db, resources: ['orders'] })).resources;
  await db.close();
  if (counts.deleted !== deleted.length) throw new Error(`Found ${counts.deleted} of ${deleted.length} deletions.`);
  return requests;
}

console.log('Requests of a later sync (targets: at most 13 without changes, and tens for a few deletions)');
console.log(`  all resources, no changes: ${await quietRun(current)}; the release: ${await quietRun(release)}`);
console.log(`  3 deletions among 100,000 orders: ${await runAfterDeleting(current, [1234, 45_678, 87_654])}`);
