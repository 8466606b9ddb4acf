import {
  ApiError,
  type ApiErrorOptions,
  AuthError,
  BlockedError,
  NotFoundError,
  RateLimitError,
  RedirectError,
  ResponseError,
} from '../core/errors.js';
import { htmlToText } from '../core/html.js';
import { nestsTooDeep, TOO_DEEP } from '../core/json.js';
import { redact, redactDeep, redactStart } from '../core/redact.js';
import { asList } from '../core/schema/readers.js';
import { term } from '../core/terms.js';
import { printable, show } from '../core/values.js';
import type { Warn } from '../core/warnings.js';
import { cutShort } from './cut-short.js';
import { type AttemptContext, UNKNOWN_OUTCOME } from './exchange.js';
import { findJson, hasShape } from './json.js';
import type { ApiRequest, ErrorDialect, Explanation, Failure, RawReply, Refusal, Reply } from './types.js';

interface Interpretation extends AttemptContext {
  readonly request: ApiRequest;
  readonly dialect: ErrorDialect;
  readonly warn: Warn;
}

export const MAX_RETRY_AFTER_MS = 60_000;

const CHALLENGE =
  /sgcaptcha|cf-chl|cf_chl|challenge-platform\/h\/|<title>\s*(?:just a moment|attention required|one moment|[^<]{0,40}captcha)/i;
const FIREWALL =
  /captcha|firewall|mod_?security|wordfence|sucuri|imunify|incapsula|bot.protection|has been blocked|access denied/i;
/** Statuses with a meaning that a server in front of the API may really intend. Any other is a firewall's invention. */
const ORDINARY = /^(?:2\d\d|40[014589]|41[0345]|42[29]|431|50[0-478]|52[0-7]|530)$/;
const SNIFFED_LENGTH = 20_000;

/** Turns a complete reply into its JSON, or into the error that says why it has none. */
export function interpret(raw: RawReply, context: Interpretation): Reply | Failure {
  const { status, headers, text } = raw;
  // A browser hides a redirect behind status 0.
  if (status === 0 || (status >= 300 && status < 400)) return redirected(raw, context);
  if (status >= 400) return refused(raw, findJson(text, 'object')?.value, context);

  const { expect = 'any', method } = context.request;
  if (expect === 'any' && (status === 204 || method === 'HEAD')) return { status, headers, body: undefined };
  const found = findJson(text, expect);
  if (!found || !hasShape(found.value, expect)) return refused(raw, found?.value, context);
  // Some plugins send the API's error body with status 200.
  if (!Array.isArray(found.value) && context.dialect.explain({ request: context.request, status, body: found.value })) {
    return refused(raw, found.value, context);
  }
  if (found.recovered || /html|xml/i.test(headers.get('content-type') ?? '')) {
    const oddity = found.recovered ? 'had other text around its JSON' : 'labelled its JSON as a page';
    context.warn({
      code: 'noisy_reply',
      message: `${context.label} ${oddity}, which was ignored. A plugin or theme is printing into API replies.`,
    });
  }
  return { status, headers, body: expect === 'list' ? asList(found.value) : found.value };
}

/** The error for an API's own refusal. `subject` says what was refused. */
export function apiError(
  subject: string,
  status: number,
  explanation: Explanation,
  extra: { outcomeUnknown?: boolean; retryAfterMs?: number | undefined } = {},
): ApiError {
  const { code, details, hint, kind } = explanation;
  const said = printable(explanation.message)
    .slice(0, 500)
    .replace(/[^.!?]$/, '$&.');
  const message = [
    `${subject} was refused with ${status}${code ? ` ${printable(code)}` : ''}${said ? ':' : '.'}`,
    said,
    hint,
    extra.outcomeUnknown && UNKNOWN_OUTCOME,
  ]
    .filter(Boolean)
    .join(' ');
  const options: ApiErrorOptions = { status, code, details, ...extra };
  if (status === 429) return new RateLimitError(message, options);
  if (kind === 'not-found' || (!kind && status === 404)) return new NotFoundError(message, options);
  if (kind === 'auth' || status === 401 || status === 403) return new AuthError(message, options);
  return new ApiError(message, options);
}

function refused(raw: RawReply, json: unknown, context: Interpretation): Failure {
  const { status } = raw;
  const { request, dialect, label, repeatable, secrets } = context;
  const refusal: Refusal = { request, status, body: redactDeep(json, secrets) };
  const explanation = json === undefined ? undefined : dialect.explain(refusal);
  const retryAfterMs = readRetryAfter(raw.headers);
  const worthWaiting = (retryAfterMs ?? 0) <= MAX_RETRY_AFTER_MS;

  if (!explanation && isBlock(raw, json)) {
    const hint = dialect.hintForPage?.(refusal) ?? '';
    const message = `${label} was answered with ${status} by a firewall or captcha, not by the API${quote(raw, secrets)}. Ask the host to let API requests from this address through. ${hint}`;
    // A challenge comes before the API; a mere 2xx page that mentions a firewall proves no such thing.
    const outcomeUnknown = !repeatable && (status < 300 || status >= 500) && !isChallenge(raw);
    return { error: new BlockedError(message.trim(), { status, outcomeUnknown }), retry: false };
  }
  if (status < 400 && !explanation) return unreadable(raw, refusal, context);

  const transient = !explanation?.final && (status === 408 || (status >= 500 && status !== 501));
  const outcomeUnknown = !repeatable && (transient || status < 400);
  const hint =
    status === 429
      ? `Lower ${term('rateLimit')}${retryAfterMs ? `, and wait ${Math.ceil(retryAfterMs / 1000)} s` : ''}.`
      : (explanation?.hint ??
        (explanation ? undefined : dialect.hintForPage?.(refusal)) ??
        (explanation?.final ? undefined : genericHint(status)));
  const said = explanation ?? {
    message: `The reply is not the API's own${quote(raw, secrets)}`,
    details: refusal.body,
  };
  return {
    error: apiError(label, status, { ...said, hint }, { outcomeUnknown, retryAfterMs }),
    retry: worthWaiting && (status === 429 || (transient && repeatable)),
    retryAfterMs: worthWaiting ? retryAfterMs : undefined,
  };
}

function genericHint(status: number): string | undefined {
  if (status === 414 || status === 431) return 'The request is too long: pass fewer ids or values at a time.';
  return status >= 500 && status !== 501
    ? 'The server is overloaded or failing; its error log has the cause.'
    : undefined;
}

function isChallenge({ headers, text }: RawReply): boolean {
  return headers.has('cf-mitigated') || headers.has('sg-captcha') || CHALLENGE.test(text.slice(0, SNIFFED_LENGTH));
}

function isBlock(raw: RawReply, json: unknown): boolean {
  const { status, text } = raw;
  if (status === 429) return false;
  // Damaged JSON may mention anything: it holds customers' text.
  if (json === undefined && status === 200 && /[[{]\s*\{?"/.test(text.slice(0, 64))) return false;
  if (json !== undefined) return !Array.isArray(json) && text.length < 1000 && FIREWALL.test(text);
  if (isChallenge(raw) || !ORDINARY.test(String(status)) || (status === 202 && text.trim() !== '')) return true;
  // A shop's own pages mention captchas too, in their forms and scripts, but they link to the API or to theme files.
  const page = text.slice(0, SNIFFED_LENGTH);
  return status !== 404 && FIREWALL.test(page) && !/wp-content\/|wp-json|[[{]"/.test(page);
}

function unreadable(raw: RawReply, refusal: Refusal, context: Interpretation): Failure {
  const { label, repeatable, request, dialect, secrets } = context;
  const isPage = refusal.body === undefined && /<(?:!doctype|html)\b/i.test(raw.text.slice(0, 1000));
  let problem = `holds no complete JSON value${quote(raw, secrets)}. The server may have run out of time or memory.`;
  const isTooDeep = nestsTooDeep(raw.text);
  if (isTooDeep) problem = `is ${TOO_DEEP}. A plugin or proxy may be changing it.`;
  else if (raw.text.trim() === '') problem = 'is empty. The server may be overloaded.';
  else if (isPage)
    problem = `is a web page${quote(raw, secrets)}. ${dialect.hintForPage?.(refusal) ?? 'Check the address.'}`;
  else if (refusal.body !== undefined) {
    problem = `is ${show(refusal.body)}, not ${request.expect === 'list' ? 'a list' : 'an object'}. A plugin or proxy may be changing it.`;
  }
  const message = `The reply to ${label} ${problem}${repeatable ? '' : ` ${UNKNOWN_OUTCOME}`}`;
  const error = new ResponseError(message, { outcomeUnknown: !repeatable });
  const isCutShort = !isPage && !isTooDeep && refusal.body === undefined;
  return isCutShort ? cutShort({ error, retry: repeatable }) : { error, retry: false };
}

/** The gist of a reply that is not JSON: a page's title, or its first words. */
function quote({ text }: RawReply, secrets: readonly string[]): string {
  // Redacted before it is cut, so that the cut cannot leave half a secret.
  const start = (text.length > SNIFFED_LENGTH ? redactStart : redact)(text.slice(0, SNIFFED_LENGTH), secrets);
  const words = redact(htmlToText(/<title>([^<]+)/i.exec(start)?.[1] ?? start), secrets);
  return words === '' ? '' : ` (${show(words, 100)})`;
}

function redirected({ status, headers }: RawReply, context: Interpretation): Failure {
  const { request, dialect, label, repeatable, secrets } = context;
  const header = headers.get('location');
  const target = header !== null && URL.canParse(header, request.url) ? new URL(header, request.url) : undefined;
  const location = target ? redact(`${target.protocol}//${target.host}${target.pathname}`, secrets) : '';
  const hint = dialect.hintForRedirect?.(location) ?? 'Configure the address that the API lives at.';
  // 302 and 303 are also how a server answers a POST that it has carried out, but then it points to another route.
  const sameRoute = target?.pathname.replace(/\/$/, '').endsWith(new URL(request.url).pathname);
  const outcomeUnknown = !repeatable && (status === 302 || status === 303 || status === 0) && !sameRoute;
  const message = `${label} was redirected${location && ` to ${location}`}. Redirects are not followed, because they can turn a write into a read or hand your keys to another host. ${hint}`;
  return {
    error: new RedirectError(outcomeUnknown ? `${message} ${UNKNOWN_OUTCOME}` : message, { location, outcomeUnknown }),
    retry: false,
  };
}

function readRetryAfter(headers: Headers): number | undefined {
  const value = headers.get('retry-after')?.trim();
  if (!value) return undefined;
  if (/^\d+(?:\.\d+)?$/.test(value)) return Number(value) * 1000;
  // A date is on the server's clock, which may differ from ours.
  const wait = Date.parse(value) - (Date.parse(headers.get('date') ?? '') || Date.now());
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}
