import { ConfigError } from '../core/errors.js';
import { integerInRange } from '../core/options.js';
import { show } from '../core/values.js';
import type { ClientOptions } from '../http/options.js';
import type { SyncClient } from '../sync/types.js';
import { type Connection, Connections } from './config/connections.js';
import { PLATFORMS, type Platform } from './config/platforms.js';
import type { Context } from './context.js';

export type Client = SyncClient;

/** A name that no real shop can have. */
export const DEMO_URL = 'https://demo.invalid';
const DEMO_TIME = new Date('2026-03-01T12:00:00Z');

/** Each platform's code is loaded only for its own shops. */
const CLASSES = {
  woocommerce: async () => (await import('../woocommerce/client.js')).WooCommerce,
  wordpress: async () => (await import('../wordpress/client.js')).WordPress,
  shoprenter: async () => (await import('../shoprenter/client.js')).ShopRenter,
};

export type ClientOf<Name extends Platform> = Extract<Client, { platform: Name }>;

/** The client of the shop that the flags, the variables and the config file choose among these platforms. */
export async function openClient<Name extends Platform>(
  context: Context,
  platforms: readonly Name[],
): Promise<ClientOf<Name>> {
  return (await createClient(context, await chooseConnection(context, platforms))) as ClientOf<Name>;
}

async function chooseConnection(context: Context, platforms: readonly Platform[]): Promise<Connection> {
  if (context.globals.demo) {
    const fitting = (await demoConnections(context)).find(({ platform }) => platforms.includes(platform));
    if (fitting) return fitting;
    throw new ConfigError(`The fake shop is not a ${platforms.join(' or ')} shop. Leave out --demo.`);
  }
  const connections = new Connections(context);
  return connections.resolve(connections.choose(platforms));
}

export async function createClient({ messages, globals }: Context, connection: Connection): Promise<Client> {
  const observers: ClientOptions = {
    onWarning: (warning) => messages.warnOnce(warning),
    onInvalidRow: (row) => messages.leftOut(row),
    onRequest({ method, url, status, durationMs }) {
      if (globals.verbose) messages.note(`${method} ${url} ${status ?? 'no reply'} ${Math.round(durationMs)} ms`);
    },
  };
  const { timeout: timeoutMs, concurrency, rateLimit, pageSize } = globals;
  if (pageSize !== undefined) integerInRange('--page-size', pageSize, 1, PLATFORMS[connection.platform].largestPage);
  const flags: ClientOptions = { timeoutMs, concurrency, rateLimit: rateLimit === 'off' ? false : rateLimit, pageSize };
  const given = Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== undefined));
  const Class = await CLASSES[connection.platform]();
  try {
    return new Class({ ...connection.options, ...given, ...observers } as never);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    throw new ConfigError(`The connection ${show(connection.name)} cannot be used. ${error.message}`);
  }
}

/** The fake shop, as a WooCommerce shop and as a WordPress site. Its clock stands still, so each run has the same rows. */
export async function demoConnections({ messages }: Context, now: Date = DEMO_TIME): Promise<Connection[]> {
  const { createFakeShop } = await import('../testing/woocommerce/shop.js');
  const shop = createFakeShop({ url: DEMO_URL, now });
  await (await import('./demo-refunds.js')).addRefunds(shop);
  messages.note('This is sample data from the fake shop.');
  return [
    { name: 'demo', platform: 'woocommerce', options: shop.options },
    { name: 'demo', platform: 'wordpress', options: shop.wordpressOptions },
  ];
}
