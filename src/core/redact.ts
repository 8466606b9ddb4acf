import { isRecord, setOwn } from './values.js';

const MASK = '[redacted]';
/** Masking anything shorter would shred ordinary words. */
const SHORTEST_SECRET = 4;
const MAX_DEPTH = 32;
/** How much of a reply is copied into an error or a warning. */
const MAX_VALUES = 10_000;
const SECRET_PARAMETER =
  /((?:consumer_key|consumer_secret|oauth_signature|oauth_nonce|client_secret|access_token|refresh_token|api_key|password|secret|token)(?:=|%(?:25){0,9}3D))[^&\s"'<>]+/gi;
const PASSWORD_FIELD = /("password"\s{0,9}:\s{0,9}")(?:[^"\\]|\\.){1,500}/gi;
const URL_PASSWORD = /(:\/\/[^\s:/@]{0,200}:)[^\s/@]{1,500}(?=@)/g;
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
  // A URL inside a URL is escaped again, as in a login page's way back.
  const reencoded = urls.flatMap((text) => [
    text.replace(/%../g, (code) => code.toLowerCase()),
    text.replaceAll('%', '%25'),
    text.replaceAll('%', '%2525'),
  ]);
  const json = JSON.stringify(secret).slice(1, -1);
  const ascii = json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  const jsons = [json, ascii].flatMap((text) => [text, text.replaceAll('/', '\\/')]);
  const html = secret
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('"', '&quot;');
  const htmls = ["'", '&#39;', '&#039;', '&#x27;'].map((mark) => html.replaceAll("'", mark));
  const numbered = (write: (point: number) => string): string =>
    secret.replace(/[^\w .-]/gu, (mark) => `&#${write(mark.codePointAt(0) as number)};`);
  const entities = [
    numbered(String),
    numbered((point) => `x${point.toString(16)}`),
    numbered((point) => `x${point.toString(16).toUpperCase()}`),
  ];
  return [...new Set([secret, ...urls, ...reencoded, ...jsons, ...htmls, ...entities])];
}

/** Letters and digits survive every escaping, so a run of them rules out most texts cheaply. */
function mayHold(text: string, secret: string): boolean {
  return secret.length >= SHORTEST_SECRET && text.includes(/[a-z\d]{3,}/i.exec(secret)?.[0] ?? '');
}

/** Masks the secrets in text from outside, and passwords and keys by their look. */
export function redact(text: string, secrets: readonly string[]): string {
  const spellings = secrets
    .filter((secret) => mayHold(text, secret))
    .flatMap(spellingsOf)
    .sort((a, b) => b.length - a.length);
  let masked = text;
  for (const spelling of spellings) masked = masked.replaceAll(spelling, MASK);
  for (const pattern of [SECRET_PARAMETER, PASSWORD_FIELD, URL_PASSWORD]) masked = masked.replace(pattern, `$1${MASK}`);
  return masked.replace(BCRYPT_HASH, MASK);
}

/** For the start of a longer text. Its end is dropped, because the cut may have left half a secret there. */
export function redactStart(text: string, secrets: readonly string[]): string {
  const longest = Math.max(1, ...secrets.flatMap(spellingsOf).map((spelling) => spelling.length));
  return redact(text, secrets).slice(0, -longest);
}

/** A copy of a JSON value with every text redacted. Of a huge one, only the start. */
export function redactDeep(json: unknown, secrets: readonly string[]): unknown {
  let left = MAX_VALUES;
  function copyOf(value: unknown, depth: number): unknown {
    if (typeof value === 'string') return redact(value, secrets);
    if (typeof value !== 'object' || value === null) return value;
    if (depth >= MAX_DEPTH) return MASK;
    const kept = <Item>(items: Item[]): Item[] => {
      const start = items.slice(0, left);
      left -= start.length;
      return start;
    };
    if (!isRecord(value)) return kept(value as unknown[]).map((item) => copyOf(item, depth + 1));
    const copy = {};
    for (const key of kept(Object.keys(value))) {
      const item = value[key];
      // With spaces, it is a sentence that says why a password was refused.
      const isPassword = key === 'password' && typeof item === 'string' && /^\S+$/.test(item);
      setOwn(copy, redact(key, secrets), isPassword ? MASK : copyOf(item, depth + 1));
    }
    return copy;
  }
  return copyOf(json, 0);
}

/** Stands in for a runtime's error as a `cause`: the original may hold the request, and with it the credentials. */
export function redactError(error: unknown, secrets: readonly string[], depth = 0): Error {
  const { name, message, code, cause } = isRecord(error) ? error : ({ message: error } as Record<string, unknown>);
  const options = cause !== undefined && depth < 4 ? { cause: redactError(cause, secrets, depth + 1) } : undefined;
  const copy = new Error(redact(String(message ?? ''), secrets), options);
  if (typeof name === 'string' && name !== copy.name) copy.name = redact(name, secrets);
  return typeof code === 'string' ? Object.assign(copy, { code: redact(code, secrets) }) : copy;
}
