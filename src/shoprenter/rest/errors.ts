import { AuthError, type NotFoundError } from '../../core/errors.js';
import { isRecord } from '../../core/values.js';
import type { ErrorDialect, Explanation } from '../../http/types.js';
import { unwrap, withoutPasswords } from './replies.js';

export const PAST_THE_END = '40008';
export const NO_SUCH_SKU = '40033';
const WRONG_ID = '40007';

const HINTS: Readonly<Record<string, string>> = {
  '40002': 'Send only the fields that you want to change, not a whole row that you have read.',
  [WRONG_ID]: "An id is the text in a row's id field. Pass a number to look a row up by its innerId.",
  '40010': 'This resource does not have that parameter.',
  '40101': 'The app or API client probably lacks the scope for this resource; the merchant must approve it.',
  '40901': "It exists already. To overwrite nested rows, pass { collections: 'replace' } to update().",
};

const isNotFoundCode = (code = ''): boolean => code === WRONG_ID || /^404\d\d$/.test(code);

/** The docs list codes but show no body, so the code is looked for under each plausible name. */
export function explainError(reply: unknown, status: number): Explanation | undefined {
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
    hint: HINTS[code ?? ''] ?? hintForStatus(status),
    kind,
  };
}

function hintForStatus(status: number): string | undefined {
  if (status === 401) return 'Check the credentials, and that they belong to this shop.';
  return status === 403 ? HINTS['40101'] : undefined;
}

export const errorDialect: ErrorDialect = {
  explain: ({ body, status }) => explainError(body, status),
  hintForPage: ({ status }) =>
    status === 404 || status === 200 ? 'Check shop, and baseUrl if you have set it.' : hintForStatus(status),
  hintForRedirect: () => 'Check shop, and baseUrl if you have set it.',
};

/** The API's own code, or a search by `innerId` without a match. A gateway's 404 has neither, even when it is JSON. */
export function meansNoRow({ code, details }: NotFoundError): boolean {
  return isNotFoundCode(code) || (isRecord(details) && 'innerId' in details);
}

/** For the `catch` of a read that the caller did not ask for: a refusal for want of a scope gains this advice. */
export function adviseOnScope(advice: string): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof AuthError) || (error.status !== 403 && error.code !== '40101')) throw error;
    const { status, code, details } = error;
    throw new AuthError(`${advice} ${error.message}`, { status, code, details });
  };
}
