import { equalInConstantTime, hmac, toBase64, toHex } from '../core/crypto.js';
import { ConfigError } from '../core/errors.js';
import { oneOf } from '../core/options.js';

/** HMAC-SHA256 of the raw body: base64 for `woocommerce`, hex for `utb`. */
export type SignatureScheme = 'woocommerce' | 'utb';

/** A body exactly as it was sent. Text counts as UTF-8. */
export type RawBody = string | Uint8Array | ArrayBuffer;

/** What to sign, and with which secret. */
export interface SignWebhookOptions {
  /** Whose form of signature it is. */
  scheme: SignatureScheme;
  /** As it was entered in the shop. */
  secret: string;
  /** The exact bytes or text that will be sent. */
  body: RawBody;
}

/** A delivery as it arrived, and the secret that it should be signed with. */
export interface VerifyWebhookOptions {
  /** Whose form of signature it is. */
  scheme: SignatureScheme;
  /** As it was entered in the shop. While you rotate secrets, a list: any of them may match. */
  secret: string | readonly string[];
  /** The exact bytes or text that arrived. JSON that was parsed and written again does not verify. */
  body: RawBody;
  /** The value of `X-WC-Webhook-Signature` or `X-UTB-Webhook-Signature`, as your framework gives it. */
  signature: string | readonly string[] | null | undefined;
}

const SCHEMES = ['woocommerce', 'utb'] as const;

/** The value of the signature header for a body. */
export async function signWebhook(options: SignWebhookOptions): Promise<string> {
  const scheme = oneOf('scheme', options?.scheme, SCHEMES);
  return digest(scheme, checkSecret(options.secret), checkBody(options.body));
}

/**
 * Whether the signature fits the body, compared in constant time. A missing or malformed one gives false.
 *
 * @example
 * const isAuthentic = async (request: Request) =>
 *   verifyWebhook({
 *     scheme: 'woocommerce',
 *     secret,
 *     body: await request.text(),
 *     signature: request.headers.get('x-wc-webhook-signature'),
 *   });
 */
export async function verifyWebhook(options: VerifyWebhookOptions): Promise<boolean> {
  const scheme = oneOf('scheme', options?.scheme, SCHEMES);
  const secrets = checkSecrets(options.secret);
  const body = checkBody(options.body);
  const { signature } = options;
  const header: unknown = Array.isArray(signature) && signature.length === 1 ? signature[0] : signature;
  if (typeof header !== 'string') return false;

  const given = scheme === 'utb' ? header.trim().toLowerCase() : header.trim();
  let matches = false;
  for (const secret of secrets) {
    const expected = digest(scheme, secret, body);
    if (equalInConstantTime(typeof expected === 'string' ? expected : await expected, given)) matches = true;
  }
  return matches;
}

/** One secret or several, as a list in which none is empty. */
export function checkSecrets(secret: unknown): string[] {
  return Array.isArray(secret) && secret.length > 0 ? Array.from(secret, checkSecret) : [checkSecret(secret)];
}

/** Not trimmed, unlike an API key: every character of the secret goes into the signature. */
function checkSecret(secret: unknown): string {
  if (typeof secret === 'string' && secret.trim() !== '') return secret;
  throw new ConfigError(
    'The webhook secret is missing, empty or not text. If it comes from the environment, check that it is set.',
  );
}

function checkBody(body: unknown): string | Uint8Array {
  if (typeof body === 'string') return body;
  if (ArrayBuffer.isView(body)) return new Uint8Array(body.buffer, body.byteOffset, body.byteLength);
  // By tag, because a buffer from another realm (Jest, an edge sandbox) fails `instanceof`.
  if (Object.prototype.toString.call(body) === '[object ArrayBuffer]') return new Uint8Array(body as ArrayBuffer);
  throw new ConfigError(
    'The webhook body must be the raw text or bytes, but it is missing or already parsed, and JSON.stringify() cannot ' +
      "restore it. Use `await request.arrayBuffer()`, or in Express `express.raw({ type: '*/*' })` before express.json().",
  );
}

function digest(scheme: SignatureScheme, secret: string, body: string | Uint8Array): string | Promise<string> {
  const isHex = scheme === 'utb';
  const key = isHex ? secret : decodeSpecialCharacters(secret);
  // Several times faster than Web Crypto on Node, and asking for it this way leaves bundlers nothing to resolve.
  const native = globalThis.process?.getBuiltinModule?.('node:crypto');
  if (native) {
    return native
      .createHmac('sha256', key)
      .update(body)
      .digest(isHex ? 'hex' : 'base64');
  }
  return hmac('SHA-256', key, body).then(isHex ? toHex : toBase64);
}

const NAMED: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"' };

/**
 * What WooCommerce does to a secret before it signs. Narrower than `unescapeHtml`: it knows just these spellings
 * of five characters, and any other entity stays in the key.
 */
function decodeSpecialCharacters(secret: string): string {
  if (!secret.includes('&')) return secret;
  return secret.replace(
    /&(?:(amp|lt|gt|quot)|#0*(34|38|39|60|62)|#[xX]0*(22|26|27));/g,
    (_entity, name, decimal, hex) => NAMED[name] ?? String.fromCharCode(decimal ? Number(decimal) : Number(`0x${hex}`)),
  );
}
