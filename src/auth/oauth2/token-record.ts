import { hmac, sha256Hex, toHex } from '../../core/crypto.js';
import { ConfigError } from '../../core/errors.js';
import { isRecord } from '../../core/values.js';
import { findJson } from '../../http/json.js';
import type { OAuth2Config } from './options.js';

export interface AccessToken {
  readonly value: string;
  /** Unix milliseconds, like `expiresAt`. */
  readonly obtainedAt: number;
  readonly expiresAt: number;
  /** Shows which client secret obtained the token, so that a client with another one does not use it. */
  readonly proof: string;
}

/** Version 1 of the stored format, which docs/reference/stored-formats.md describes. It must open for good. */
export interface TokenRecord {
  readonly access?: AccessToken | undefined;
  readonly refreshToken?: string | undefined;
  /** The last refresh left the refresh token as it was, so sending it twice is harmless. */
  readonly reusable?: boolean | undefined;
  /** Hashes of the codes and first refresh tokens that were exchanged. The last began the present authorization. */
  readonly seeds?: readonly string[] | undefined;
  /** Hashes of what was sent without a saved answer, each with the id of that attempt. */
  readonly unconfirmed?: Readonly<Record<string, string>> | undefined;
}

const VERSION = 1;

/** The client secret has no part in the key, so that changing it does not lose a refresh token. */
export async function tokenKey(config: OAuth2Config): Promise<string> {
  const { tokenUrl, owner, clientId, scope = '', delegated } = config;
  const identity = [tokenUrl.href, owner, clientId, scope, delegated ? 'delegated' : 'client'];
  return `storewire:token:${await sha256Hex(JSON.stringify(identity))}`;
}

export async function proofOf(token: string, clientSecret: string): Promise<string> {
  return toHex(await hmac('SHA-256', clientSecret, `storewire:token:${token}`));
}

export function writeRecord(record: TokenRecord): string {
  return JSON.stringify({ version: VERSION, ...record });
}

/** Throws for anything but a record of a known version, so that what is there is never overwritten. */
export function readRecord(key: string, text: unknown): TokenRecord {
  if (text === undefined || text === null) return {};
  const found = typeof text === 'string' ? findJson(text, 'object')?.value : undefined;
  const { version, ...record } = isRecord(found) ? found : ({} as Record<string, unknown>);
  if (version === VERSION && isWellFormed(record)) return record;

  let problem = 'is not a stored token. Delete the entry if it is damaged';
  if (typeof version === 'number' && version > VERSION) problem = `has format version ${version}. Upgrade storewire`;
  else if (String(text).startsWith('storewire:enc:')) problem = 'is encrypted. Wrap the store in encryptedStore()';
  throw new ConfigError(`The entry ${key} of tokenStore ${problem}. It was left as it is.`);
}

function isWellFormed({ access, refreshToken, seeds, unconfirmed }: Record<string, unknown>): boolean {
  const isToken =
    isRecord(access) &&
    isSendable(access.value) &&
    typeof access.proof === 'string' &&
    Number.isFinite(access.obtainedAt) &&
    Number.isFinite(access.expiresAt);
  return (
    (access === undefined || isToken) &&
    (refreshToken === undefined || typeof refreshToken === 'string') &&
    (seeds === undefined || Array.isArray(seeds)) &&
    (unconfirmed === undefined || isRecord(unconfirmed))
  );
}

/** Fits in a header. The runtime's own error for a value that does not would quote it. */
export function isSendable(token: unknown): token is string {
  return typeof token === 'string' && /^[\x21-\x7e]+$/.test(token);
}
