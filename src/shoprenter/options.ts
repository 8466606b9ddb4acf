import { basicAuth } from '../auth/basic.js';
import { oauth2Auth, type TokenOptions, tokenOptions } from '../auth/oauth2/index.js';
import { ConfigError } from '../core/errors.js';
import { credential } from '../core/options.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import * as rule from '../core/schema/rules.js';
import type { Platform } from '../http/api.js';
import { type ClientOptions, clientOptions } from '../http/options.js';
import { parseHttpUrl } from '../http/url.js';
import { defaultBaseUrl, defaultTokenUrl, legacyBaseUrl } from './hosts.js';
import { parseShopName } from './shop-name.js';

interface CommonOptions extends ClientOptions {
  /** The `demo` of `demo.myshoprenter.hu`. That address is accepted too. */
  shop: string;
  /**
   * The API's root, for a proxy or a fake shop.
   * @default `https://<shop>.api2.myshoprenter.hu/api`, or `https://<shop>.api.myshoprenter.hu` with Basic auth
   */
  baseUrl?: string | undefined;
  /**
   * The zone of the shop's dates, such as `Europe/Budapest`.
   * @default the shop's setting, which needs the scope `store.setting:read`
   */
  timeZone?: string | undefined;
}

/** The usual way to sign in: the client gets and renews its own tokens. */
export interface ShopRenterOAuthOptions extends CommonOptions, TokenOptions {
  /** Of an API client that the merchant made in the admin, or of an installed app. */
  clientId: string;
  /** Sent only to `tokenUrl`. */
  clientSecret: string;
  /**
   * Where tokens come from.
   * @default `https://oauth.app.shoprenter.net/<shop>/app/token`
   */
  tokenUrl?: string | undefined;
  username?: undefined;
  password?: undefined;
}

/** For shops that still have a user of the legacy API. */
export interface ShopRenterBasicOptions extends CommonOptions {
  /** The API user's, not an admin's. */
  username: string;
  /** Sent with every request. */
  password: string;
  clientId?: undefined;
  clientSecret?: undefined;
}

/** The options of `new ShopRenter()`, with one kind of credentials. */
export type ShopRenterOptions = ShopRenterOAuthOptions | ShopRenterBasicOptions;

type OAuthOnly = Partial<Omit<ShopRenterOAuthOptions, keyof CommonOptions | 'username' | 'password'>>;

const oauthOptions = (): OptionSchema<OAuthOnly> => ({
  clientId: rule.any(),
  clientSecret: rule.any(),
  tokenUrl: rule.any(),
  ...tokenOptions(),
});

const shopRenterOptions = (): OptionSchema<ShopRenterOptions> => ({
  shop: rule.any(),
  ...oauthOptions(),
  username: rule.any(),
  password: rule.any(),
  baseUrl: rule.any(),
  timeZone: rule.any(),
  ...clientOptions(),
});

function rootOf(baseUrl: unknown): string {
  const { origin, pathname, search } = parseHttpUrl('baseUrl', baseUrl);
  if (search) throw new ConfigError('baseUrl cannot have a query. Pass the address up to /api.');
  return origin + pathname.replace(/\/+$/, '');
}

/** Where the shop's API is, and how to sign in to it. */
export function locateShop(options: ShopRenterOptions): Pick<Platform, 'root' | 'auth'> & { shop: string } {
  checkOptions('ShopRenter', options, shopRenterOptions);
  const shop = parseShopName(options.shop);

  if (options.username !== undefined || options.password !== undefined) {
    const oauth = oauthOptions();
    const [mixed] = Object.entries(options).find(([key, value]) => key in oauth && value !== undefined) ?? [];
    if (mixed)
      throw new ConfigError(`${mixed} belongs to OAuth2, and username and password to Basic auth. Use one kind.`);
    const auth = basicAuth(credential('username', options.username), credential('password', options.password));
    return { shop, root: rootOf(options.baseUrl ?? legacyBaseUrl(shop)), auth: () => auth };
  }

  const { clientId, clientSecret, tokenUrl = defaultTokenUrl(shop), tokenStore, renewBeforeMs, grant } = options;
  const tokens = { clientId, clientSecret, tokenUrl, tokenStore, renewBeforeMs, grant };
  return {
    shop,
    root: rootOf(options.baseUrl ?? defaultBaseUrl(shop)),
    auth: (settings) => oauth2Auth({ ...tokens, style: 'json', owner: shop }, settings),
  };
}
