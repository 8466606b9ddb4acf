import { ConfigError } from '../../core/errors.js';
import { type Fetch, integerInRange, refuseUnknownOptions } from '../../core/options.js';
import type { RawRow } from '../../shoprenter/rest/replies.js';
import type { ShopRenterCategory } from '../../shoprenter/schemas/category.js';
import type { ShopRenterCoupon } from '../../shoprenter/schemas/coupon.js';
import type { ShopRenterCustomer } from '../../shoprenter/schemas/customer.js';
import type { ShopRenterOrder, ShopRenterOrderStatusDescription } from '../../shoprenter/schemas/order.js';
import type { ShopRenterProduct } from '../../shoprenter/schemas/product.js';
import type { ShopRenterSetting } from '../../shoprenter/schemas/shop.js';
import type { ShopRenterWebhook } from '../../shoprenter/schemas/webhook.js';
import { parseShopName } from '../../shoprenter/shop-name.js';
import { seededRandom } from '../shared/random.js';
import { type ListenOptions, type Served, serve } from '../shared/serve.js';
import { createWire, WIRE_OPTIONS, type Wire, type WireOptions } from '../shared/wire.js';
import { Database } from './database.js';
import { CREDENTIALS, Gate } from './gate.js';
import { resolveQuirks, type ShopRenterQuirks } from './quirks.js';
import { type Answer, Refusal } from './refusal.js';
import { answer } from './routes.js';
import { addCustomer, addOrder, addProduct, addSamples, furnish } from './sample.js';
import type { Row, TableName } from './tables.js';

export interface FakeShopRenterOptions extends WireOptions {
  /** Default `demo`. */
  shop?: string | undefined;
  /** Default `Europe/Budapest`. */
  timeZone?: string | undefined;
  /** How many sample rows to start with. Default 0 each. */
  orders?: number | undefined;
  products?: number | undefined;
  customers?: number | undefined;
  /** The same seed gives the same sample rows. Default 1. */
  seed?: number | undefined;
  /** How it behaves where the real API's behaviour is unconfirmed. */
  quirks?: Partial<ShopRenterQuirks> | undefined;
}

/** A DTO with any of its fields, at any depth, left out. */
type Draft<Value> = Value extends object ? { [Key in keyof Value]?: Draft<Value[Key]> } : Value;

interface Login {
  shop: string;
  clientId: string;
  clientSecret: string;
  rateLimit: false;
}

export interface FakeShopRenter extends Wire {
  /** For `new ShopRenter(fake.options)`. */
  readonly options: Login & { fetch: Fetch };
  /** Serves the same shop on loopback, with `options` for a client of it. */
  listen(options?: ListenOptions): Promise<Served & { options: Login & { baseUrl: string; tokenUrl: string } }>;
  /** May be changed at any time. */
  readonly quirks: ShopRenterQuirks;
  /** Makes every token that was issued invalid. */
  revokeTokens(): void;

  /** The shop's own rows: change them, and the next reply shows it. */
  readonly orders: ShopRenterOrder[];
  readonly products: ShopRenterProduct[];
  readonly customers: ShopRenterCustomer[];
  readonly categories: ShopRenterCategory[];
  readonly coupons: ShopRenterCoupon[];
  readonly webhooks: ShopRenterWebhook[];
  readonly orderStatusDescriptions: ShopRenterOrderStatusDescription[];
  readonly settings: ShopRenterSetting[];

  /** Each fills in what is left out. An order's amounts are computed from its lines; `status` is a status's name. */
  addOrder(order?: Draft<ShopRenterOrder> & { status?: string }): ShopRenterOrder;
  addProduct(product?: Draft<ShopRenterProduct>): ShopRenterProduct;
  addCustomer(customer?: Draft<ShopRenterCustomer>): ShopRenterCustomer;
}

/** A ShopRenter shop in memory, with its token host. It follows the API's docs, and was never compared with a real shop. */
export function createFakeShopRenter(options: FakeShopRenterOptions = {}): FakeShopRenter {
  const known = ['shop', 'timeZone', 'orders', 'products', 'customers', 'seed', 'quirks', ...WIRE_OPTIONS];
  refuseUnknownOptions('createFakeShopRenter()', options, known);
  const count = (name: 'orders' | 'products' | 'customers'): number => integerInRange(name, options[name] ?? 0, 0);
  const shop = parseShopName(options.shop ?? 'demo');
  const quirks = resolveQuirks(options.quirks);
  const random = seededRandom(integerInRange('seed', options.seed ?? 1, 0));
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
    return body === undefined ? new Response(null, { status }) : Response.json(body, { status });
  }, options);

  const rows = <Dto>(name: TableName): Dto[] => database.rows(name) as Dto[];
  const adder =
    <Dto>(add: (database: Database, fields: RawRow) => Row) =>
    (fields: object = {}): Dto => {
      try {
        return add(database, fields as RawRow) as Dto;
      } catch (error) {
        throw error instanceof Refusal ? new ConfigError(`The fake cannot add this row. ${error.message}`) : error;
      }
    };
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
    orders: rows('orders'),
    products: rows('products'),
    customers: rows('customers'),
    categories: rows('categories'),
    coupons: rows('coupons'),
    webhooks: rows('webHooks'),
    orderStatusDescriptions: rows('orderStatusDescriptions'),
    settings: rows('settings'),
    addOrder: adder(addOrder),
    addProduct: adder(addProduct),
    addCustomer: adder(addCustomer),
  };
}
