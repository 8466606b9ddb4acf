import { basicAuth } from '../auth/basic.js';
import { oauth1Auth, type SignatureMethod } from '../auth/oauth1.js';
import { queryKeysAuth } from '../auth/query-keys.js';
import { ConfigError } from '../core/errors.js';
import { isLoopback } from '../core/loopback.js';
import { credential } from '../core/options.js';
import type { OptionSchema } from '../core/schema/options.js';
import * as rule from '../core/schema/rules.js';
import type { Authenticator } from '../http/types.js';
import { appPasswordAuth } from '../wordpress/rest/app-password.js';
import { homeOf, type Site } from '../wordpress/rest/site.js';

export type AuthMode = 'basic' | 'oauth1' | 'query';

/** REST API keys, from WooCommerce > Settings > Advanced > REST API. */
export interface KeyCredentials {
  /** Starts with `ck_`. Made in the admin, under WooCommerce > Settings > Advanced > REST API. */
  consumerKey: string;
  /** Starts with `cs_`. The admin shows it only once. */
  consumerSecret: string;
  /**
   * How the keys travel. Try `'oauth1'` or `'query'` when a host strips the `Authorization` header.
   * @default 'basic' on https, and 'oauth1' on http
   */
  auth?: AuthMode | undefined;
  /**
   * For OAuth1.
   * @default 'HMAC-SHA256'
   */
  signatureMethod?: SignatureMethod | undefined;
  /** For OAuth1: the site's own address, when `url` reaches it by another, as through a proxy or a container's name. */
  signingUrl?: string | undefined;
  username?: undefined;
  appPassword?: undefined;
}

/** A WordPress user with an application password, from Users > Profile. */
export interface PasswordCredentials {
  /** The login name or email of a user who may manage the shop. */
  username: string;
  /** With or without its spaces. */
  appPassword: string;
  /**
   * An application password travels only this way.
   * @default 'basic'
   */
  auth?: 'basic' | undefined;
  consumerKey?: undefined;
  consumerSecret?: undefined;
  signatureMethod?: undefined;
  signingUrl?: undefined;
}

export type Credentials = KeyCredentials | PasswordCredentials;

export interface SignIn {
  readonly mode: AuthMode | 'password';
  readonly authenticator: Authenticator;
}

export const credentialOptions = (): OptionSchema<Credentials> => ({
  consumerKey: rule.any(),
  consumerSecret: rule.any(),
  username: rule.any(),
  appPassword: rule.any(),
  auth: rule.oneOf(['basic', 'oauth1', 'query']),
  signatureMethod: rule.oneOf(['HMAC-SHA256', 'HMAC-SHA1']),
  signingUrl: rule.any(),
});

export function signIn(options: Credentials, site: Site): SignIn {
  const usesPassword = options.username !== undefined || options.appPassword !== undefined;
  const byDefault = usesPassword || site.secure ? 'basic' : 'oauth1';
  const mode = options.auth ?? byDefault;
  if (options.signingUrl !== undefined && mode !== 'oauth1') {
    throw new ConfigError("signingUrl is only used by OAuth1. Set auth: 'oauth1', or leave it out.");
  }
  const { signatureMethod = 'HMAC-SHA256' } = options;
  if (usesPassword) return { mode: 'password', authenticator: passwordAuth(options, mode) };

  const consumerKey = credential('consumerKey', options.consumerKey);
  const consumerSecret = credential('consumerSecret', options.consumerSecret);
  if (consumerKey.startsWith('cs_') && consumerSecret.startsWith('ck_')) {
    throw new ConfigError('consumerKey and consumerSecret are swapped: the key starts with ck_, the secret with cs_.');
  }
  if (mode === 'basic')
    return { mode, authenticator: sparingIndex(basicAuth(consumerKey, consumerSecret, true), site) };
  if (mode === 'query') {
    if (site.secure) return { mode, authenticator: queryKeysAuth(consumerKey, consumerSecret) };
    throw new ConfigError(
      "auth: 'query' over http would expose the keys, and the shop would ignore them. Use an https url, or auth: 'oauth1'.",
    );
  }
  const signedHome = options.signingUrl === undefined ? site.home : homeOf('signingUrl', options.signingUrl);
  const signedUrl = (url: string): string => signedHome + url.slice(site.home.length);
  return { mode, authenticator: oauth1Auth({ consumerKey, consumerSecret, signatureMethod, signedUrl }) };
}

/** The site's index, which gives its time zone, is public. There WordPress would take the key for a user name, and refuse. */
function sparingIndex(authenticator: Authenticator, site: Site): Authenticator {
  const index = site.address('');
  return {
    ...authenticator,
    authorize(request, signal) {
      const isIndex = request.url === index.url && request.query.rest_route === index.query?.rest_route;
      return isIndex ? [] : authenticator.authorize(request, signal);
    },
  };
}

function passwordAuth(options: Credentials, mode: AuthMode): Authenticator {
  if (options.consumerKey !== undefined || options.consumerSecret !== undefined) {
    throw new ConfigError('Pass either consumerKey and consumerSecret, or username and appPassword, but not both.');
  }
  if (mode !== 'basic') throw new ConfigError(`auth: '${mode}' needs REST API keys, not an application password.`);
  return appPasswordAuth(options.username, options.appPassword);
}

/** Whether anyone on the way can read the secret. */
export function travelsInClear({ mode }: SignIn, site: Site): boolean {
  return !site.secure && mode !== 'oauth1' && !isLoopback(new URL(site.home).hostname);
}
