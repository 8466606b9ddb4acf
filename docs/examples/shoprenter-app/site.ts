import { ConfigError, ShopRenterApp, type ShopRenterAppOptions } from 'storewire';
import { html, page, redirect } from './page.js';

export interface Site {
  readonly app: ShopRenterApp;
  /** Stands in for your database: each installed shop, and the user who connected it. */
  readonly shops: ReadonlyMap<string, string | undefined>;
  handle(request: Request): Promise<Response>;
}

/** Stands in for your own sign-in: the user whose session a request has. */
export type UserOf = (request: Request) => string | undefined;

const CONNECT_WITHIN_MS = 600_000;

export function createSite(options: ShopRenterAppOptions & { uninstallSecret: string }, userOf: UserOf): Site {
  const shops = new Map<string, string | undefined>();
  /** By user: the shop that they have set out to connect, as its page in the admin. */
  const connecting = new Map<string | undefined, { url: string; until: number }>();

  const app: ShopRenterApp = new ShopRenterApp({
    ...options,
    onInstall({ shop }, request) {
      // The signature proves the shop and the session the user. Only the user's own request ties the two together.
      const user = userOf(request);
      const asked = connecting.get(user);
      const isTheirs = asked?.url === app.installUrl(shop) && Date.now() < asked.until;
      if (isTheirs) connecting.delete(user);
      shops.set(shop, shops.get(shop) ?? (isTheirs ? user : undefined));
    },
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
      const url = app.installUrl(shop);
      const user = userOf(request);
      // A link on another site must not choose a shop in the user's name.
      if (user && request.headers.get('sec-fetch-site') === 'same-origin')
        connecting.set(user, { url, until: Date.now() + CONNECT_WITHIN_MS });
      return redirect(url);
    } catch (error) {
      if (error instanceof ConfigError) return connectPage(shop, error.message);
      throw error;
    }
  }

  const routes = new Map<string, (request: Request) => Response | Promise<Response>>([
    ['', () => connectPage()],
    ['connect', connect],
    ['install', app.handleInstall],
    ['entry', app.handleEntry],
    // Registered as /uninstall/<uninstallSecret>. The handler checks the secret.
    ['uninstall', app.handleUninstall],
  ]);
  async function handle(request: Request): Promise<Response> {
    const [, first = ''] = new URL(request.url).pathname.split('/');
    return routes.get(first)?.(request) ?? new Response('Not found.', { status: 404 });
  }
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
