import { isRecord, setOwn } from './values.js';

const MASK = '[redacted]';
/** Masking anything shorter would shred ordinary words. */
const SHORTEST_SECRET = 4;
const MAX_DEPTH = 32;
const SECRET_PARAMETER =
  /((?:consumer_key|consumer_secret|oauth_signature|oauth_nonce|client_secret|access_token|refresh_token|api_key|password|secret|token)(?:=|%3D))[^&\s"'<>]+/gi;
const PASSWORD_FIELD = /("password"\s{0,9}:\s{0,9}")(?:[^"\\]|\\.){1,500}/gi;
const BCRYPT_HASH = /\$2[abxy]?\$\d\d\$[./\\A-Za-z\d]+/g;

/** The forms in which a server may echo a secret: as it is, or escaped for a URL, for JSON or for HTML. */
function spellingsOf(secret: string): string[] {
  if (/^[\w.-]+$/.test(secret)) return [secret];
  const form = new URLSearchParams({ s: secret }).toString().slice(2);
  const url = form.replaceAll('+', '%20');
  const urls = [
    form,
    url,
    url.replace(/%(?:21|27|28|29|7E)/g, decodeURIComponent),
    url.replaceAll('%7E', '~').replaceAll('*', '%2A'),
  ];
  const json = JSON.stringify(secret).slice(1, -1);
  const ascii = json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const jsons = [json, ascii].flatMap((text) => [text, text.replaceAll('/', '\\/')]);
  const html = secret
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('"', '&quot;');
  const htmls = ["'", '&#39;', '&#039;', '&#x27;'].map((mark) => html.replaceAll("'", mark));
  return [...new Set([secret, ...urls, ...jsons, ...htmls])];
}

/** Masks the secrets in text from outside, and passwords and keys by their look. */
export function redact(text: string, secrets: readonly string[]): string {
  const spellings = secrets
    .filter((secret) => secret.length >= SHORTEST_SECRET)
    .flatMap(spellingsOf)
    .sort((a, b) => b.length - a.length);
  let masked = text;
  for (const spelling of spellings) masked = masked.replaceAll(spelling, MASK);
  return masked.replace(SECRET_PARAMETER, `$1${MASK}`).replace(PASSWORD_FIELD, `$1${MASK}`).replace(BCRYPT_HASH, MASK);
}

/** A copy of a JSON value with every text redacted. */
export function redactDeep(value: unknown, secrets: readonly string[], depth = 0): unknown {
  if (typeof value === 'string') return redact(value, secrets);
  if (typeof value !== 'object' || value === null) return value;
  if (depth >= MAX_DEPTH) return MASK;
  if (!isRecord(value)) return (value as unknown[]).map((item) => redactDeep(item, secrets, depth + 1));
  const copy = {};
  for (const [key, item] of Object.entries(value)) {
    // With spaces, it is a sentence that says why a password was refused.
    const isPassword = key === 'password' && typeof item === 'string' && /^\S+$/.test(item);
    setOwn(copy, redact(key, secrets), isPassword ? MASK : redactDeep(item, secrets, depth + 1));
  }
  return copy;
}

/** Stands in for a runtime's error as a `cause`: the original may hold the request, and with it the credentials. */
export function redactError(error: unknown, secrets: readonly string[], depth = 0): Error {
  const { name, message, code, cause } = isRecord(error) ? error : ({ message: error } as Record<string, unknown>);
  const options = cause !== undefined && depth < 4 ? { cause: redactError(cause, secrets, depth + 1) } : undefined;
  const copy = new Error(redact(String(message ?? ''), secrets), options);
  if (typeof name === 'string' && name !== copy.name) copy.name = name;
  return typeof code === 'string' ? Object.assign(copy, { code }) : copy;
}
