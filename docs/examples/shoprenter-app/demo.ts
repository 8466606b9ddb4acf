import { memoryStore } from 'storewire';
import { createFakeShopRenter, type FakeShopRenter } from 'storewire/testing';
import { html, page, redirect } from './page.js';
import { createSite, type Site } from './site.js';

const UNINSTALL_SECRET = 'demo';
const UNINSTALL_PATH = `/uninstall/${UNINSTALL_SECRET}`;

/** The site with one fake shop, and pages under /admin that play that shop's admin. Nothing leaves the process. */
export function createDemo(fake: FakeShopRenter = createFakeShopRenter({ orders: 12 })): Site {
  const { shop, clientId, clientSecret, fetch } = fake.options;
  const site = createSite(
    { appId: 55, clientId, clientSecret, uninstallSecret: UNINSTALL_SECRET, store: memoryStore(), client: { fetch } },
    () => 'the demo user',
  );
  const { app, shops } = site;
  const adminUrl = app.installUrl(shop);

  async function adminPage(): Promise<Response> {
    const title = `Pretend admin of ${shop}`;
    if (!shops.has(shop)) {
      const query = await app.sign({ shop, params: { app_url: adminUrl } });
      return page(title, html`<a href="/install?${query}">Install the app</a>`);
    }
    const frame = html`<iframe title="The app" src="/entry?${await app.sign({ shop })}" width="640" height="380"></iframe>`;
    return page(title, html`${frame}<form method="post" action="/admin/uninstall"><button>Uninstall</button></form>`);
  }

  async function handle(request: Request): Promise<Response> {
    const { pathname, origin } = new URL(request.url);
    if (pathname === '/admin') return adminPage();
    if (pathname === '/admin/uninstall' && request.method === 'POST') {
      const response = await site.handle(new Request(`${origin}${UNINSTALL_PATH}?${await app.sign({ shop })}`));
      return response.ok ? redirect('/admin') : response;
    }
    // The site redirects to the shop's real admin, which the demo must not visit.
    const response = await site.handle(request);
    const location = response.headers.get('location');
    if (location === null) return response;
    if (location === adminUrl) return redirect('/admin');
    return page('No such shop', html`The only shop in this demo is <a href="/connect?shop=${shop}">${shop}</a>.`, 404);
  }

  return { app, shops, handle };
}
