import { ConfigError } from '../../core/errors.js';
import { memoryStore } from '../../core/memory-store.js';
import { credential, integerInRange, oneOf } from '../../core/options.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { checkStore, type Store } from '../../core/store.js';
import { isRecord } from '../../core/values.js';
import { parseHttpUrl } from '../../http/url.js';

/** How a client gets its first token. Later ones come from the refresh token, if the server issues one. */
export type OAuth2Grant =
  | {
      /** The client signs in as itself, with its id and secret. */
      type: 'client_credentials';
    }
  | {
      /** Starts from the code that a user's approval gave. */
      type: 'authorization_code';
      /** Exchanged once, at the first request. */
      code: string;
      /** The one that the approval was asked with, where the server checks it. */
      redirectUri?: string | undefined;
      /** For PKCE. */
      codeVerifier?: string | undefined;
      /** Resends a refresh token whose last use got no answer. Only for servers that allow reuse. */
      resendUnconfirmed?: boolean | undefined;
    }
  | {
      /** Starts from a refresh token that you already hold. */
      type: 'refresh_token';
      /** The first refresh token. Leave it out to continue with what `tokenStore` holds. */
      refreshToken?: string | undefined;
      /** Resends a refresh token whose last use got no answer. Only for servers that allow reuse. */
      resendUnconfirmed?: boolean | undefined;
    };

/** How a client gets and keeps its OAuth2 tokens. */
export interface TokenOptions {
  /**
   * Shares tokens between clients and processes: `encryptedStore(store, { key })`.
   * @default this client's memory
   */
  tokenStore?: Store | undefined;
  /**
   * A token is renewed when less than this remains, but not before half of its life is over.
   * @default 300_000
   */
  renewBeforeMs?: number | undefined;
  /**
   * How the first token is got. All but client credentials need a `tokenStore`.
   * @default { type: 'client_credentials' }
   */
  grant?: OAuth2Grant | undefined;
}

export const tokenOptions = (): OptionSchema<TokenOptions> => ({
  tokenStore: rule.any(),
  renewBeforeMs: rule.any(),
  grant: rule.any(),
});

export interface OAuth2Options extends TokenOptions {
  tokenUrl: string;
  clientId: string;
  clientSecret: string;
  /** `json` puts the credentials in a JSON body, as ShopRenter asks; `form` sends a form with Basic client auth. */
  style: 'json' | 'form';
  /** Whose tokens these are, such as a shop's name: it keeps apart shops that share a token URL. Never sent. */
  owner: string;
  scope?: string | undefined;
  /** Also masked in what the token server says. Masking them later would miss one that a message cuts short. */
  otherSecrets?: readonly string[] | undefined;
}

/** A code or a refresh token, as the parameters that exchange it. */
export interface Voucher {
  readonly secret: string;
  readonly params: Readonly<Record<string, string>>;
}

/** The options, checked and with their defaults. */
export interface OAuth2Config {
  readonly tokenUrl: URL;
  readonly clientId: string;
  readonly clientSecret: string;
  readonly style: 'json' | 'form';
  readonly owner: string;
  readonly scope: string | undefined;
  readonly otherSecrets: readonly string[];
  readonly store: Store;
  readonly renewBeforeMs: number;
  /** Tokens come from a user's consent, so the client cannot simply ask for another. */
  readonly delegated: boolean;
  /** What the user gave to start from. */
  readonly seed: Voucher | undefined;
  readonly resendUnconfirmed: boolean;
}

type GrantOptions<Type> = OptionSchema<Extract<OAuth2Grant, { type: Type }>>;

const GRANT_OPTIONS = {
  client_credentials: (): GrantOptions<'client_credentials'> => ({ type: rule.any() }),
  authorization_code: (): GrantOptions<'authorization_code'> => ({
    type: rule.any(),
    code: rule.any(),
    redirectUri: rule.any(),
    codeVerifier: rule.any(),
    resendUnconfirmed: rule.any(),
  }),
  refresh_token: (): GrantOptions<'refresh_token'> => ({
    type: rule.any(),
    refreshToken: rule.any(),
    resendUnconfirmed: rule.any(),
  }),
};

export function resolveConfig(options: OAuth2Options): OAuth2Config {
  const { grant = { type: 'client_credentials' }, tokenStore } = options;
  if (!isRecord(grant)) throw new ConfigError("grant must be an object, such as { type: 'refresh_token' }.");
  const type = oneOf('grant.type', grant.type, Object.keys(GRANT_OPTIONS) as OAuth2Grant['type'][]);
  checkOptions<object>(`The ${type} grant`, grant, GRANT_OPTIONS[type]);
  const delegated = grant.type !== 'client_credentials';
  if (delegated && tokenStore === undefined) {
    throw new ConfigError(
      `The ${type} grant needs a tokenStore, because a rotated refresh token cannot be had again. Pass one that outlives the process, or memoryStore() to try it out.`,
    );
  }
  return {
    tokenUrl: parseHttpUrl('tokenUrl', options.tokenUrl),
    clientId: credential('clientId', options.clientId),
    clientSecret: credential('clientSecret', options.clientSecret),
    style: options.style,
    owner: options.owner,
    scope: options.scope === undefined ? undefined : credential('scope', options.scope),
    otherSecrets: options.otherSecrets ?? [],
    store: tokenStore === undefined ? memoryStore() : checkStore('tokenStore', tokenStore),
    renewBeforeMs: integerInRange('renewBeforeMs', options.renewBeforeMs ?? 300_000, 0),
    delegated,
    seed: seedOf(grant),
    resendUnconfirmed: delegated && grant.resendUnconfirmed === true,
  };
}

export function refreshVoucher(secret: string): Voucher {
  return { secret, params: { grant_type: 'refresh_token', refresh_token: secret } };
}

function seedOf(grant: OAuth2Grant): Voucher | undefined {
  if (grant.type === 'client_credentials') return undefined;
  if (grant.type === 'refresh_token') {
    const { refreshToken } = grant;
    return refreshToken === undefined ? undefined : refreshVoucher(credential('grant.refreshToken', refreshToken));
  }
  const secret = credential('grant.code', grant.code);
  const params: Record<string, string> = { grant_type: 'authorization_code', code: secret };
  if (grant.redirectUri !== undefined) params.redirect_uri = credential('grant.redirectUri', grant.redirectUri);
  if (grant.codeVerifier !== undefined) params.code_verifier = credential('grant.codeVerifier', grant.codeVerifier);
  return { secret, params };
}
