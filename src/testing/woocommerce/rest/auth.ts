import { fromBase64 } from '../../../core/crypto.js';
import { Refusal } from './errors.js';
import { authenticationError, checkSignature, createReplayCheck, oauthParams } from './oauth1.js';
import type { PhpArray } from './php-query.js';

export interface KeyPair {
  /** An invented key, which the fake accepts. */
  readonly consumerKey: string;
  /** That key's secret. */
  readonly consumerSecret: string;
}

export interface Credentials {
  readonly keys: KeyPair;
  readonly readOnlyKeys: KeyPair;
  readonly username: string;
  readonly appPassword: string;
}

export type Scope = 'read' | 'write' | 'read_write';
export type Access = 'anonymous' | Scope;

/** `home` is the address that the shop believes it has. */
export type Authenticate = (request: Request, query: PhpArray, home: string) => Promise<Access>;

function basicPair(authorization: string): string[] {
  try {
    const text = new TextDecoder().decode(fromBase64(/^Basic (.+)$/i.exec(authorization)?.[1] ?? ''));
    return /^([^:]+):(.+)$/s.exec(text)?.slice(1) ?? [];
  } catch {
    return [];
  }
}

/** `approved` holds the keys that approvals have made. */
export function createAuthenticator(
  { keys, readOnlyKeys, username, appPassword }: Credentials,
  approved: ReadonlyMap<KeyPair, Scope>,
): Authenticate {
  const checkReplay = createReplayCheck();
  const pairOf = (key: unknown): KeyPair | undefined =>
    [keys, readOnlyKeys, ...approved.keys()].find((pair) => pair.consumerKey === key);
  const accessOf = (pair: KeyPair): Access => approved.get(pair) ?? (pair === keys ? 'read_write' : 'read');
  const isAppPassword = (given = ''): boolean => given.replace(/\W/g, '') === appPassword.replace(/\W/g, '');

  return async (request, query, home) => {
    const url = new URL(request.url);
    const authorization = request.headers.get('authorization') ?? '';
    const [user, password] = basicPair(authorization);
    if (user === username && isAppPassword(password)) return 'read_write';

    // Shop keys count only where the path itself names WooCommerce, which rules out ?rest_route=.
    if (!/\/wp-json\/wc[/-]/.test(url.pathname)) {
      if (user === undefined) return 'anonymous';
      if (user !== username) throw new Refusal(401, 'invalid_username', '<strong>Error:</strong> Unknown username.');
      throw new Refusal(401, 'incorrect_password', 'The provided password is an invalid application password.');
    }

    const inQuery = [query.get('consumer_key'), query.get('consumer_secret')];
    const [key, secret] = inQuery.every(Boolean) ? inQuery : [user, password];
    const plain = url.protocol === 'https:' ? pairOf(key) : undefined;
    if (plain && plain.consumerSecret !== secret) throw authenticationError('Consumer secret is invalid.');
    if (plain) return accessOf(plain);

    const params = oauthParams(query, authorization);
    if (!params) return 'anonymous';
    const signer = pairOf(params.get('oauth_consumer_key'));
    if (!signer) throw authenticationError('Consumer key is invalid.');
    const signedUrl = `${url.protocol}//${new URL(home).host}${url.pathname}`;
    await checkSignature(request.method, signedUrl, params, signer.consumerSecret);
    checkReplay(params);
    return accessOf(signer);
  };
}
