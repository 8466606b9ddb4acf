import { ConfigError, ShopRenterApp, type ShopRenterAppOptions } from 'storewire';
import { html, page, redirect } from './page.js';

export interface Site {
  readonly app: ShopRenterApp;
  /** Stands in for your database. */
  readonly shops: ReadonlySet<string>;
  handle(request: Request): Promise<Response>;
}

/** `uninstallPath` is secret, so that a merchant cannot send an unused entry URL to it. */
export function createSite(options: ShopRenterAppOptions, uninstallPath: string): Site {
  const shops = new Set<string>();
  const app: ShopRenterApp = new ShopRenterApp({
    ...options,
    onInstall: ({ shop }) => shops.add(shop),
    onUninstall: ({ shop }) => shops.delete(shop),
    async onEntry({ shop }) {
      const orders = await app.clientFor(shop).orders().limit(5).get();
      const rows = orders.map(({ innerId, email }) => html`<tr><td>${innerId}<td>${email}</tr>`);
      return page(`Latest orders of ${shop}`, html`<table><tr><th>Number<th>Customer</tr>${rows}</table>`);
    },
  });

  function connect(request: Request): Response {
    const shop = new URL(request.url).searchParams.get('shop') ?? '';
    try {
      return redirect(app.installUrl(shop));
    } catch (error) {
      if (error instanceof ConfigError) return connectPage(shop, error.message);
      throw error;
    }
  }

  const routes = new Map<string, (request: Request) => Response | Promise<Response>>([
    ['/', () => connectPage()],
    ['/connect', connect],
    ['/install', app.handleInstall],
    ['/entry', app.handleEntry],
    [uninstallPath, app.handleUninstall],
  ]);
  const handle = async (request: Request): Promise<Response> =>
    routes.get(new URL(request.url).pathname)?.(request) ?? new Response('Not found.', { status: 404 });
  return { app, shops, handle };
}

function connectPage(shop = '', problem = ''): Response {
  const form = html`<form action="/connect">
  <label>Your shop's name <input name="shop" value="${shop}" placeholder="demo" required></label>.myshoprenter.hu
  <button>Connect</button>
</form>
<p role="alert">${problem}</p>`;
  return page('Connect your ShopRenter shop', form, problem ? 400 : 200);
}
