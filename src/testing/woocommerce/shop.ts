import type { Fetch } from '../../core/options.js';
import { type ListenOptions, type Served, serve } from '../shared/serve.js';
import { createWire, type Wire } from '../shared/wire.js';
import { type FakeShopOptions, readOptions } from './options.js';
import { createAuthenticator, type KeyPair, type Scope } from './rest/auth.js';
import type { Collection } from './rest/collection.js';
import { respond, routeOf } from './rest/router.js';
import { directRows, type FakeRows } from './rows.js';
import { seedShop } from './seed/index.js';
import { createState } from './state.js';
import { createStoreApi } from './store/index.js';
import { type Approvals, createApprovals } from './wc/approvals.js';
import { createOutbox } from './wc/deliveries.js';
import { wooCollections, wooEndpoints } from './wc/index.js';
import { isVariation } from './wc/pricing.js';
import { siteIndex, wordpressCollections } from './wp/index.js';

interface ClientOptions<Transport> {
  /** The fake's address. */
  readonly url: string;
  /** For `new WooCommerce()`. */
  readonly options: {
    /** The fake's address. */
    url: string;
    /** An invented key that may read and write. */
    consumerKey: string;
    /** That key's secret. */
    consumerSecret: string;
    /** Off, so that tests do not wait. */
    rateLimit: false;
  } & Transport;
  /** For `new Storefront()`. */
  readonly storefrontOptions: {
    /** The fake's address. */
    url: string;
  } & Transport;
  /** For `new WordPress()`. */
  readonly wordpressOptions: {
    /** The fake's address. */
    url: string;
    /** An invented user, whom the fake accepts. */
    username: string;
    /** That user's application password. */
    appPassword: string;
    /** Off, so that tests do not wait. */
    rateLimit: false;
  } & Transport;
}

/** A fake shop on a loopback port. */
export interface ServedFakeShop extends Served, ClientOptions<unknown> {}

/** A WooCommerce shop in memory, for tests. Pass its `options` to the client. */
export interface FakeShop
  extends Wire,
    Approvals,
    ClientOptions<{
      /** Answers from memory, without a network. */
      fetch: Fetch;
    }> {
  /** Spread these over `options` for a client that may not write. */
  readonly readOnlyKeys: KeyPair;
  /** Serves the same shop over http on loopback. Needs `node:http`. */
  listen(options?: ListenOptions): Promise<ServedFakeShop>;
  /** To arrange and inspect orders without a request. */
  readonly orders: FakeRows;
  /** To arrange and inspect products without a request. */
  readonly products: FakeRows;
  /** A variation names its product in `parent_id`. */
  readonly variations: FakeRows;
  /** To arrange and inspect customers without a request. */
  readonly customers: FakeRows;
  /** To arrange and inspect coupons without a request. */
  readonly coupons: FakeRows;
  /** To arrange and inspect posts without a request. */
  readonly posts: FakeRows;
}

/**
 * A stateful WooCommerce shop and WordPress site in this process, with sample data.
 *
 * @example
 * const shop = createFakeShop({ orders: 250 });
 * const woo = new WooCommerce(shop.options);
 */
export function createFakeShop(options: FakeShopOptions = {}): FakeShop {
  const { settings, seeds, credentials } = readOptions(options);
  const state = createState(settings);
  const collections = [...wooCollections(state), ...wordpressCollections(state)];
  const endpoints = [...wooEndpoints(state), siteIndex(state)];
  const approvedKeys = new Map<KeyPair, Scope>();
  const at = (route: string): Collection => collections.find((collection) => collection.route === route) as Collection;
  const authenticate = createAuthenticator(credentials, approvedKeys);
  const api = { state, collections, endpoints, authenticate, store: createStoreApi(state, at) };
  seedShop(state, at, seeds);

  // On a port, the shop's address is that port's.
  const ports = new Set<string>();
  const homeOf = ({ origin }: URL): string => (ports.has(origin) ? origin : state.home);

  async function handle(request: Request): Promise<Response> {
    const outbox = createOutbox(state, options.deliver);
    const response = await respond(api, outbox.notify, request, homeOf(new URL(request.url)));
    await outbox.flush();
    return response;
  }

  function pathOf(url: URL): string {
    const route = routeOf(url, homeOf(url));
    return route === undefined ? url.pathname : `/${route}`;
  }

  function clientOptions<Transport>(url: string, transport: Transport): ClientOptions<Transport> {
    const { keys, username, appPassword } = credentials;
    const common = { url, rateLimit: false as const, ...transport };
    const wordpressOptions = { ...common, username, appPassword };
    return { url, options: { ...common, ...keys }, wordpressOptions, storefrontOptions: { url, ...transport } };
  }

  const wire = createWire(handle, options, pathOf);
  return {
    ...wire,
    ...clientOptions(state.home, { fetch: wire.fetch }),
    ...createApprovals(approvedKeys, homeOf),
    readOnlyKeys: credentials.readOnlyKeys,
    async listen(listenOptions) {
      const served = await serve(wire.fetch, listenOptions);
      ports.add(served.url);
      return { ...served, ...clientOptions(served.url, {}) };
    },
    orders: directRows(state, at('wc/v3/orders')),
    products: directRows(state, at('wc/v3/products'), (product) => !isVariation(product)),
    variations: directRows(state, at('wc/v3/products/:parent/variations')),
    customers: directRows(state, at('wc/v3/customers'), (user) => user.id !== state.adminId),
    coupons: directRows(state, at('wc/v3/coupons')),
    posts: directRows(state, at('wp/v2/posts')),
  };
}
