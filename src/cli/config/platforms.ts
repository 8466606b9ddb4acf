import type { ClientOptions } from '../../http/options.js';
import type { ShopRenterOptions } from '../../shoprenter/options.js';
import type { WooCommerceOptions } from '../../woocommerce/client.js';
import type { WordPressOptions } from '../../wordpress/client.js';

type OptionName<Options> = Options extends unknown ? keyof Options & string : never;

export type Platform = 'woocommerce' | 'wordpress' | 'shoprenter';

interface PlatformSettings<Name extends string = string> {
  /** The client's options that variables give without a config file. */
  readonly variables: Readonly<Record<string, string>>;
  /** Options that are given all together or not at all. */
  readonly optional?: readonly string[];
  /** The options that a config file may set, besides the common ones. */
  readonly options: readonly Name[];
  readonly largestPage: number;
}

export const NUMERIC_OPTIONS: readonly (keyof ClientOptions)[] = [
  'rateLimit',
  'concurrency',
  'retries',
  'timeoutMs',
  'pageSize',
  'maxResponseBytes',
];
export const COMMON_OPTIONS: readonly (keyof ClientOptions)[] = [...NUMERIC_OPTIONS, 'validation', 'headers', 'params'];
export const SECRET_OPTIONS = ['consumerKey', 'consumerSecret', 'appPassword', 'clientSecret', 'password'];

export const PLATFORMS: Readonly<Record<Platform, PlatformSettings>> = {
  woocommerce: {
    variables: { url: 'WOO_URL', consumerKey: 'WOO_KEY', consumerSecret: 'WOO_SECRET' },
    options: [
      'url',
      'consumerKey',
      'consumerSecret',
      'username',
      'appPassword',
      'auth',
      'signatureMethod',
      'signingUrl',
      'apiPath',
      'methodOverride',
    ],
    largestPage: 100,
  } satisfies PlatformSettings<OptionName<WooCommerceOptions>>,
  wordpress: {
    variables: { url: 'WP_URL', username: 'WP_USER', appPassword: 'WP_APP_PASSWORD' },
    optional: ['username', 'appPassword'],
    options: ['url', 'username', 'appPassword', 'apiPath', 'methodOverride'],
    largestPage: 100,
  } satisfies PlatformSettings<OptionName<WordPressOptions>>,
  shoprenter: {
    variables: { shop: 'SHOPRENTER_SHOP', clientId: 'SHOPRENTER_CLIENT_ID', clientSecret: 'SHOPRENTER_CLIENT_SECRET' },
    options: ['shop', 'clientId', 'clientSecret', 'username', 'password', 'baseUrl', 'tokenUrl', 'timeZone'],
    largestPage: 200,
  } satisfies PlatformSettings<OptionName<ShopRenterOptions>>,
};

export const PLATFORM_NAMES = Object.keys(PLATFORMS) as Platform[];
