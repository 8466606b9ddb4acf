import { ConfigError } from '../core/errors.js';
import { oneOf } from '../core/options.js';
import { isRecord, show } from '../core/values.js';
import { ShopRenter, type ShopRenterOptions } from '../shoprenter/index.js';
import { Utb, type UtbOptions } from '../utb/index.js';
import { WooCommerce, type WooCommerceOptions } from '../woocommerce/index.js';
import { WordPress, type WordPressOptions } from '../wordpress/index.js';

interface Platforms {
  woocommerce: { options: WooCommerceOptions; client: WooCommerce };
  wordpress: { options: WordPressOptions; client: WordPress };
  shoprenter: { options: ShopRenterOptions; client: ShopRenter };
  utb: { options: UtbOptions; client: Utb };
}

type Platform = keyof Platforms;
type Client = Platforms[Platform]['client'];

/** A client's options beside its `platform`, or a function that makes the client. */
export type ConnectionConfig =
  | {
      [Name in Platform]: {
        /** Decides which client is made, and which other options it takes. */
        platform: Name;
      } & Platforms[Name]['options'];
    }[Platform]
  | (() => Client);

type ClientOf<Config> = Config extends () => infer Made
  ? Made
  : Config extends { platform: infer Name extends Platform }
    ? Platforms[Name]['client']
    : never;

/** Named shops. */
export interface Connections<Configs> {
  /** The keys of the configuration. */
  readonly names: readonly (keyof Configs & string)[];
  /** The shop's client, made at the first call and the same from then on. */
  get<Name extends keyof Configs & string>(name: Name): ClientOf<Configs[Name]>;
  /** Narrows a name that comes from outside, such as a URL or a command line. */
  has(name: unknown): name is keyof Configs & string;
}

const MAKERS: { [Name in Platform]: (options: Platforms[Name]['options']) => Client } = {
  woocommerce: (options) => new WooCommerce(options),
  wordpress: (options) => new WordPress(options),
  shoprenter: (options) => new ShopRenter(options),
  utb: (options) => new Utb(options),
};

/**
 * Shops of any platform under names, each with a client, and so a throttle, tokens and a cache, of its own.
 *
 * @example
 * const shops = connections({
 *   blog: { platform: 'wordpress', url: 'https://blog.example' },
 *   shop: () => WooCommerce.fromEnv(),
 * });
 * await shops.get('shop').orders().count();
 */
export function connections<Configs extends Record<string, ConnectionConfig>>(configs: Configs): Connections<Configs> {
  if (!isRecord(configs) || configs instanceof Map) {
    throw new ConfigError(
      "connections() takes an object of named shops, such as { blog: { platform: 'wordpress', url } }.",
    );
  }
  const makers = new Map(Object.entries(configs).map(([name, config]) => [name, makerOf(name, config)]));
  const names = Object.freeze([...makers.keys()]);
  const clients = new Map<string, Client>();

  function get(name: string): Client {
    const make = makers.get(name);
    if (!make) throw new ConfigError(`There is no connection ${show(name)}. The names are ${show(names, 300)}.`);
    const client = clients.get(name) ?? open(name, make);
    clients.set(name, client);
    return client;
  }

  return Object.freeze({ names, get, has: (name: unknown) => makers.has(name as string) }) as Connections<Configs>;
}

function makerOf(name: string, config: unknown): () => unknown {
  if (typeof config === 'function') return config as () => unknown;
  if (!isRecord(config) || typeof config.request === 'function') {
    throw new ConfigError(
      `The connection ${show(name)} must be options with a platform, or a function that returns a client.`,
    );
  }
  const { platform, ...options } = config;
  const chosen = oneOf(`The platform of the connection ${show(name)}`, platform, Object.keys(MAKERS) as Platform[]);
  return () => MAKERS[chosen](options as never);
}

function open(name: string, make: () => unknown): Client {
  try {
    const client = make();
    if (isRecord(client) && typeof client.request === 'function') return client as unknown as Client;
    throw new ConfigError('Its function must return a client, and not a promise of one.');
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    throw new ConfigError(`The connection ${show(name)} cannot be made. ${error.message}`, { cause: error });
  }
}
