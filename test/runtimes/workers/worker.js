// A Worker whose clients live at module level, so that every request shares them. SETUP is defined by the test.
import { encryptedStore, memoryStore, ShopRenter, ShopRenterApp, WooCommerce, WooCommerceApp } from 'storewire';
import { buildWooDelivery, createFakeShop } from 'storewire/testing';
import { createReceiver } from 'storewire/webhooks';

const { relay, woo, shoprenter, order } = SETUP;
const viaRelay = (url, init) => fetch(`${relay}/${url}`, init);
const newShop = (options) => new WooCommerce({ ...woo, rateLimit: 5, fetch: viaRelay, ...options });
const newShopRenter = (options) => new ShopRenter({ ...shoprenter, rateLimit: 3, fetch: viaRelay, ...options });
const hook = () => fetch(`${relay}/hook`).then((response) => response.text());
const times = (count, start) => Promise.all(Array.from({ length: count }, start));

const shop = newShop();
const crowded = newShop();
const scanned = newShop();
const cached = newShop({ cache: { ttl: 60 } });
const zoned = newShop();
const renewing = newShopRenter({ tokenStore: encryptedStore(memoryStore(), { key: 'ab'.repeat(32) }) });
const naming = newShopRenter();
const { clientId, clientSecret } = shoprenter;
const app = new ShopRenterApp({ appId: 1, clientId, clientSecret, client: { fetch: viaRelay } });
const store = memoryStore();
const merchant = createFakeShop({ orders: 3 });
const wooApp = new WooCommerceApp({
  name: 'Sample',
  scope: 'read_write',
  callbackUrl: 'https://app.example/callback',
  returnUrl: 'https://app.example/return',
  store: encryptedStore(memoryStore(), { key: 'ab'.repeat(32) }),
  client: { fetch: merchant.fetch },
  resolve: () => ['93.184.215.14'],
});
const receiver = createReceiver({ scheme: 'woocommerce', secret: 'sample' });
receiver.on('order.created', hook);

const jobs = {
  count: () => shop.orders().count(),
  crowd: async (size = 1) => (await times(size, () => crowded.orders().count()))[0],
  async scan() {
    let rows = 0;
    for await (const _ of scanned.orders().select('id')) if (++rows === 150) break;
    return rows;
  },
  cache: () => cached.orders().count(),
  zone: () => zoned.timeZone(),
  token: () => renewing.products().count(),
  statuses: () => naming.orders().where('status', 'Pending').count(),
  app: () => app.clientFor(shoprenter.shop).products().count(),
  async approval() {
    await merchant.approve(await wooApp.approvalUrl(merchant.url), wooApp.handleCallback);
    return (await wooApp.clientFor(merchant.url)).orders().count();
  },
  lock: () => store.lock('key', hook),
  async webhook() {
    const delivery = await buildWooDelivery({ secret: 'sample', topic: 'order.created', data: order });
    return (await receiver.handle(delivery)).status;
  },
};

export default {
  async fetch(request) {
    const { pathname, searchParams } = new URL(request.url);
    const work = jobs[pathname.slice(1)](Number(searchParams.get('size') ?? 1));
    // Answers when the test says so, and leaves the work unfinished.
    const early = searchParams.has('early') ? [fetch(`${relay}/early`).then(() => 'left')] : [];
    return Response.json(await Promise.race([work, ...early]));
  },
};
