import { AuthError, type NotFoundError, ResponseError } from '../../core/errors.js';
import { isRecord } from '../../core/values.js';
import type { ApiRequest, ErrorDialect, Explanation } from '../../http/types.js';
import { factsOf } from '../table/table.js';
import { unwrap, withoutPasswords } from './replies.js';

export const PAST_THE_END = '40008';
export const NO_SUCH_SKU = '40033';
const WRONG_ID = '40007';
const NO_PERMISSION = '40101';

const HINTS: Readonly<Record<string, string>> = {
  '40002': 'Send only the fields that you want to change, not a whole row that you have read.',
  [WRONG_ID]: "An id is the text in a row's id field. Pass a number to look a row up by its innerId.",
  '40010': 'This resource does not have that parameter.',
  '40901': "It exists already. Update that row, or for nested rows pass { collections: 'replace' } to update().",
};

const isNotFoundCode = (code = ''): boolean => code === WRONG_ID || code === NO_SUCH_SKU || /^404\d\d$/.test(code);

/** The scope that a request to this path needs, if the docs name one. */
export function scopeFor(method: string, path: string): string | undefined {
  const area = path
    .split('/')
    .map((segment) => factsOf(segment)?.scope)
    .find(Boolean);
  return area && `${area}:${method === 'GET' ? 'read' : 'write'}`;
}

const scopeOf = ({ method, url }: ApiRequest): string | undefined => scopeFor(method, url);

/** The docs list codes but show no body, so the code is looked for under each plausible name. */
export function explainError(reply: unknown, status: number, scope?: string): Explanation | undefined {
  const outer = withoutPasswords(unwrap(reply));
  if (!isRecord(outer)) return undefined;
  const body = isRecord(outer.error) ? outer.error : outer;
  const named = [body.error, body.innerCode, body.errorCode, body.code].filter(
    (value) => typeof value === 'string' || typeof value === 'number',
  );
  const code = named.map(String).find((value) => /^[45]\d{4}$/.test(value));
  const message = [body.message, body.error_description, body.error].find((value) => typeof value === 'string');
  // With a good status, only a numbered error tells a refusal from a row: a coupon's code may be 40005.
  if (status < 400 ? code === undefined || !('error' in outer) : code === undefined && message === undefined)
    return undefined;
  let kind: Explanation['kind'];
  if (isNotFoundCode(code)) kind = 'not-found';
  else if (code?.startsWith('401')) kind = 'auth';
  return {
    code: code ?? named.map(String).find((value) => /^\w+$/.test(value)),
    message: message ?? '',
    details: body,
    hint: HINTS[code ?? ''] ?? hintForStatus(code === NO_PERMISSION ? 403 : status, scope),
    kind,
  };
}

function hintForStatus(status: number, scope: string | undefined): string | undefined {
  const needed = scope ? `the scope ${scope}` : 'the scope for this resource';
  if (status === 401) return `Check the credentials, that they belong to this shop, and that they have ${needed}.`;
  return status === 403 ? `The app or API client probably lacks ${needed}; the merchant must approve it.` : undefined;
}

export const errorDialect: ErrorDialect = {
  explain: ({ body, status, request }) => explainError(body, status, scopeOf(request)),
  hintForPage: ({ status, request }) =>
    status === 404 || status === 200
      ? 'Check shop, and baseUrl if you have set it.'
      : hintForStatus(status, scopeOf(request)),
  hintForRedirect: () => 'Check shop, and baseUrl if you have set it.',
};

/** The API's own code, or a search by `innerId` or SKU without a match. A gateway's 404 has neither, even when it is JSON. */
export function meansNoRow({ code, details }: NotFoundError): boolean {
  return isNotFoundCode(code) || (isRecord(details) && ('innerId' in details || 'sku' in details));
}

/** A refusal for want of a scope, or an error that such a refusal has caused. */
export function lacksScope(error: unknown): boolean {
  if (error instanceof AuthError) return error.status === 403 || error.code === NO_PERMISSION;
  return error instanceof ResponseError && lacksScope(error.cause);
}

/** For the `catch` of a read that the caller did not ask for: a refusal for want of a scope gains this advice. */
export function adviseOnScope(advice: string): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof AuthError) || !lacksScope(error)) throw error;
    const { status, code, details } = error;
    throw new AuthError(`${advice} ${error.message}`, { status, code, details });
  };
}
