export type Platform = 'woocommerce' | 'wordpress' | 'shoprenter';

interface PlatformSettings {
  /** The client's options that variables give without a config file. */
  readonly variables: Readonly<Record<string, string>>;
  /** Options that are given all together or not at all. */
  readonly optional?: readonly string[];
  /** The options that a config file may set, besides the common ones. */
  readonly options: readonly string[];
}

export const NUMERIC_OPTIONS = ['rateLimit', 'concurrency', 'retries', 'timeoutMs'];
export const COMMON_OPTIONS = [...NUMERIC_OPTIONS, 'validation', 'headers'];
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
    ],
  },
  wordpress: {
    variables: { url: 'WP_URL', username: 'WP_USER', appPassword: 'WP_APP_PASSWORD' },
    optional: ['username', 'appPassword'],
    options: ['url', 'username', 'appPassword', 'apiPath'],
  },
  shoprenter: {
    variables: { shop: 'SHOPRENTER_SHOP', clientId: 'SHOPRENTER_CLIENT_ID', clientSecret: 'SHOPRENTER_CLIENT_SECRET' },
    options: ['shop', 'clientId', 'clientSecret', 'username', 'password', 'baseUrl', 'tokenUrl', 'timeZone'],
  },
};

export const PLATFORM_NAMES = Object.keys(PLATFORMS) as Platform[];
