import { ConfigError } from '../../core/errors.js';
import type { Fetch } from '../../core/options.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { show } from '../../core/values.js';
import type { ShopRenterCategory } from '../../shoprenter/schemas/category.js';
import type { ShopRenterCustomer } from '../../shoprenter/schemas/customer.js';
import type { ShopRenterOrder } from '../../shoprenter/schemas/order.js';
import type { ShopRenterProduct } from '../../shoprenter/schemas/product.js';
import { parseShopName } from '../../shoprenter/shop-name.js';
import type { ShopRenterRow, TablePath } from '../../shoprenter/table/types.js';
import { seededRandom } from '../shared/random.js';
import { type ListenOptions, type Served, serve } from '../shared/serve.js';
import { createWire, type Wire, type WireOptions, wireOptions } from '../shared/wire.js';
import { Database } from './database.js';
import { furnish } from './furnish.js';
import { CREDENTIALS, Gate } from './gate.js';
import { quirksRule, resolveQuirks, type ShopRenterQuirks } from './quirks.js';
import { type Answer, Refusal } from './refusal.js';
import { answer } from './routes.js';
import { directRows, type FakeShopRenterRows } from './rows.js';
import { addSamples } from './sample.js';
import { EXTENDED, tableOf } from './tables.js';

/** The sample data and the behaviour of a fake ShopRenter shop. */
export interface FakeShopRenterOptions extends WireOptions {
  /**
   * The shop's name, as in its host name.
   * @default 'demo'
   */
  shop?: string | undefined;
  /**
   * The zone of the shop's dates.
   * @default 'Europe/Budapest'
   */
  timeZone?: string | undefined;
  /**
   * How many sample orders to make.
   * @default 25
   */
  orders?: number | undefined;
  /**
   * How many sample products to make.
   * @default 12
   */
  products?: number | undefined;
  /**
   * How many sample customers to make.
   * @default 8
   */
  customers?: number | undefined;
  /**
   * The same seed gives the same sample rows.
   * @default 1
   */
  seed?: number | undefined;
  /** How it behaves where the real API's behaviour is unconfirmed. */
  quirks?: Partial<ShopRenterQuirks> | undefined;
}

const fakeOptions = (): OptionSchema<FakeShopRenterOptions> => ({
  shop: rule.any(),
  timeZone: rule.text(),
  orders: rule.wholeNumber(0),
  products: rule.wholeNumber(0),
  customers: rule.wholeNumber(0),
  seed: rule.wholeNumber(0),
  quirks: quirksRule(),
  ...wireOptions(),
});

const DEFAULT_ROWS = { orders: 25, products: 12, customers: 8 };

interface Login {
  /** The fake's shop name. */
  shop: string;
  /** An invented one, which the fake accepts. */
  clientId: string;
  /** An invented one, which the fake accepts. */
  clientSecret: string;
  /** Off, so that tests do not wait. */
  rateLimit: false;
}

/** A ShopRenter shop in memory, for tests. Pass its `options` to the client. */
export interface FakeShopRenter extends Wire {
  /** For `new ShopRenter(fake.options)`. */
  readonly options: Login & {
    /** Answers from memory, without a network. */
    fetch: Fetch;
  };
  /** Serves the same shop on loopback, with `options` for a client of it. */
  listen(options?: ListenOptions): Promise<
    Served & {
      /** For a client that reaches the fake over this port. */
      options: Login & {
        /** The fake's API on loopback. */
        baseUrl: string;
        /** Where the fake gives out tokens. */
        tokenUrl: string;
      };
    }
  >;
  /** May be changed at any time. */
  readonly quirks: ShopRenterQuirks;
  /** Makes every token that was issued invalid. */
  revokeTokens(): void;

  /** An order's amounts are computed from its lines, and `status` is a status's name. */
  readonly orders: FakeShopRenterRows<
    ShopRenterOrder,
    {
      /** The status to move it to, by name. */
      status?: string;
    }
  >;
  /** To arrange and inspect products without a request. */
  readonly products: FakeShopRenterRows<ShopRenterProduct>;
  /** To arrange and inspect customers without a request. */
  readonly customers: FakeShopRenterRows<ShopRenterCustomer>;
  /** To arrange and inspect categories without a request. */
  readonly categories: FakeShopRenterRows<ShopRenterCategory>;
  /** Direct access to the rows of a resource that has no method on the client, read-only ones too. */
  resource<Path extends TablePath>(path: Path): FakeShopRenterRows<ShopRenterRow<Path>>;
}

/**
 * A ShopRenter shop in memory, with its token host. It follows the API's docs, and was never compared with a real
 * shop.
 *
 * @example
 * const sr = new ShopRenter(createFakeShopRenter({ orders: 3 }).options);
 */
export function createFakeShopRenter(given: FakeShopRenterOptions = {}): FakeShopRenter {
  const options = checkOptions('createFakeShopRenter()', given, fakeOptions);
  const count = (name: keyof typeof DEFAULT_ROWS): number => options[name] ?? DEFAULT_ROWS[name];
  const shop = parseShopName(options.shop ?? 'demo');
  const quirks = resolveQuirks(options.quirks);
  const random = seededRandom(options.seed ?? 1);
  const database = new Database(options.timeZone ?? 'Europe/Budapest');
  const gate = new Gate();
  const context = { database, quirks, random, linkRoot: `https://${shop}.api.myshoprenter.hu` };
  const tokenPath = `/${shop}/app/token`;
  furnish(database);
  addSamples(database, { orders: count('orders'), products: count('products'), customers: count('customers') }, random);

  function respond({ method, headers }: Request, url: URL, body: unknown): Answer {
    if (url.pathname === tokenPath && method === 'POST') return gate.issue(body);
    if (!gate.admits(headers.get('authorization') ?? '')) return new Refusal(40101, 'Not authorised.').toAnswer(quirks);
    const { status, body: reply } = answer(context, method, url, body);
    return { status, body: quirks.wrapper === 'response' && reply !== undefined ? { response: reply } : reply };
  }

  const wire = createWire(async (request) => {
    const { status, body } = respond(request, new URL(request.url), await request.json().catch(() => undefined));
    const init = { status, headers: { date: new Date().toUTCString() } };
    return body === undefined ? new Response(null, init) : Response.json(body, init);
  }, options);

  const login = { shop, ...CREDENTIALS, rateLimit: false } as const;

  return {
    ...wire,
    options: { ...login, fetch: wire.fetch },
    async listen(listenOptions) {
      const served = await serve(wire.fetch, listenOptions);
      return { ...served, options: { ...login, baseUrl: `${served.url}/api`, tokenUrl: served.url + tokenPath } };
    },
    quirks,
    revokeTokens: () => gate.revokeAll(),
    orders: directRows(database, 'orders'),
    products: directRows(database, 'products'),
    customers: directRows(database, 'customers'),
    categories: directRows(database, 'categories'),
    resource(path) {
      const name = Object.hasOwn(EXTENDED, path) ? (EXTENDED[path] as string) : path;
      if (tableOf(name)) return directRows(database, name);
      throw new ConfigError(`The fake shop keeps no rows for ${show(path)}.`);
    },
  };
}
