import { headerAuth } from '../auth/basic.js';
import { type Env, processEnv, requireEnv } from '../core/env.js';
import { ConfigError } from '../core/errors.js';
import { credential, oneOf } from '../core/options.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import * as rule from '../core/schema/rules.js';
import type { InvalidationTarget, RequestOptions } from '../http/api.js';
import { type ClientOptions, clientOptions } from '../http/options.js';
import type { Authenticator, ErrorDialect, Method } from '../http/types.js';
import { Connection } from '../wordpress/rest/connection.js';
import { restErrors } from '../wordpress/rest/errors.js';
import { locateSite } from '../wordpress/rest/site.js';
import { orders, type UtbOrderQuery } from './orders.js';

/** Where a site with the UTB Product Builder is, and its key. */
export interface UtbOptions extends ClientOptions {
  /** The shop's address, such as `https://shop.example`. */
  url: string;
  /** The plugin's own key, not a WooCommerce one. */
  apiKey: string;
  /**
   * How the key travels: in `X-UTB-API-Key`, or as a Bearer token.
   * @default 'header'
   */
  auth?: 'header' | 'bearer' | undefined;
  /**
   * Where the API is. For a site without pretty permalinks, `?rest_route=`.
   * @default '/wp-json'
   */
  apiPath?: string | undefined;
}

const utbOptions = (): OptionSchema<UtbOptions> => ({
  url: rule.any(),
  apiKey: rule.any(),
  auth: rule.any(),
  apiPath: rule.any(),
  ...clientOptions(),
});

const NOT_CONFIGURED = 'api_key_not_configured';

const ADVICE: Readonly<Record<string, string>> = {
  rest_forbidden:
    "The plugin saw no key. A server in between may strip its header: try the other value of auth, 'header' or 'bearer'.",
  invalid_api_key: "apiKey is not the key in the plugin's settings. WooCommerce keys do not work here.",
  [NOT_CONFIGURED]: "Set an API key in the plugin's settings.",
  rest_no_route: 'Check that UTB Product Builder is active on this site.',
};

/**
 * A client of the orders API of UTB Product Builder, a WooCommerce plugin.
 *
 * @example
 * const utb = new Utb({ url: 'https://shop.example', apiKey: secret });
 * const order = await utb.orders().find(1042);
 */
export class Utb {
  readonly #connection: Connection;

  constructor(options: UtbOptions) {
    options = checkOptions('Utb', options, utbOptions);
    this.#connection = new Connection(options, {
      site: locateSite(options.url, options.apiPath),
      namespace: 'utb/v1',
      auth: authOf(options),
      dialect: utbErrors(),
      resources: ['orders'],
      methodOverride: false,
    });
  }

  /** A client from UTB_URL and UTB_API_KEY. `options` win over them. */
  static fromEnv(options: Partial<UtbOptions> = {}, env: Env = processEnv()): Utb {
    const { url = env.UTB_URL, apiKey = env.UTB_API_KEY } = options;
    const found = requireEnv({ UTB_URL: url, UTB_API_KEY: apiKey }, ['UTB_URL', 'UTB_API_KEY']);
    return new Utb({ ...options, url: found.UTB_URL, apiKey: found.UTB_API_KEY });
  }

  /** Tells the clients apart in a union. */
  get platform(): 'utb' {
    return 'utb';
  }

  /** The shop's address, without a trailing slash. */
  get url(): string {
    return this.#connection.site.home;
  }

  /** The orders as the plugin reports them, with what buyers filled in. Read only. */
  orders(): UtbOrderQuery {
    return orders(this.#connection);
  }

  /** Any other route, within `utb/v1` unless the path has a namespace of its own. */
  request<Output = unknown>(method: Method, path: string, options?: RequestOptions<Output>): Promise<Output> {
    return this.#connection.request(method, path, options);
  }

  /** Forgets the cached reads. It also takes a webhook event, so that it can be wired to a receiver. */
  invalidate(target?: InvalidationTarget<'orders'>): Promise<void> {
    return this.#connection.api.invalidate(target);
  }
}

function authOf({ apiKey, auth = 'header' }: UtbOptions): Authenticator {
  const key = credential('apiKey', apiKey);
  if (/[^ -~]/.test(key)) throw new ConfigError('apiKey holds a character that a header cannot carry. Copy it again.');
  return oneOf('auth', auth, ['header', 'bearer']) === 'bearer'
    ? headerAuth('authorization', `Bearer ${key}`, [key])
    : headerAuth('x-utb-api-key', key, [key]);
}

function utbErrors(): ErrorDialect {
  const dialect = restErrors((code) => (Object.hasOwn(ADVICE, code) ? ADVICE[code] : undefined));
  return {
    ...dialect,
    explain(refusal) {
      const explanation = dialect.explain(refusal);
      // It comes with status 500, but no retry can help.
      return explanation?.code === NOT_CONFIGURED ? { ...explanation, kind: 'auth', final: true } : explanation;
    },
  };
}
