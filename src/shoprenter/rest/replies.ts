import { ResponseError } from '../../core/errors.js';
import { redact } from '../../core/redact.js';
import { toId } from '../../core/schema/fields.js';
import { isRecord } from '../../core/values.js';
import { asRows, isBareLink } from '../schemas/fields.js';

export type RawRow = Record<string, unknown>;

/** One page of a list, as the API numbers them: from 0. */
export interface Envelope {
  readonly rows: RawRow[];
  /** Undefined when the reply gives neither `pageCount` nor `last`. */
  readonly pageCount: number | undefined;
  /** The page size that the API says it used. */
  readonly size: number;
  readonly isLast: boolean;
}

/** Some replies come inside `{ response }`. */
export function unwrap(body: unknown): unknown {
  return isRecord(body) && 'response' in body && Object.keys(body).length === 1 ? body.response : body;
}

/** Deletes, in place and at any depth, the password hash that the API includes with each customer. */
export function withoutPasswords<Value>(json: Value): Value {
  const waiting: unknown[] = [json];
  while (waiting.length > 0) {
    const value = waiting.pop();
    if (typeof value !== 'object' || value === null) continue;
    if ('password' in value) delete value.password;
    // A batch may give an entry's reply as text.
    if ('body' in value && typeof value.body === 'string' && value.body.includes('password'))
      value.body = redact(value.body, []);
    for (const child of Object.values(value)) if (typeof child === 'object') waiting.push(child);
  }
  return json;
}

function wholeNumber(value: unknown): number | undefined {
  const parsed = toId(value);
  return typeof parsed === 'number' && parsed >= 0 ? parsed : undefined;
}

function hrefOf(link: unknown): string {
  const href = isRecord(link) ? link.href : link;
  return typeof href === 'string' ? href : '';
}

/** Reads the reply to a request for page `page` of `size` rows. */
export function readEnvelope(name: string, body: unknown, page: number, size: number): Envelope {
  const reply = isRecord(body) ? body : {};
  // A filter that names one row, such as sku, may be answered with that row.
  if (!('items' in reply) && 'id' in reply)
    return { rows: page === 0 ? [reply] : [], pageCount: 1, size, isLast: true };

  const isList = 'items' in reply || wholeNumber(reply.pageCount) === 0 || (reply.next === null && !reply.pageCount);
  const rows = isBareLink(reply.items) ? [reply.items] : asRows(reply.items);
  if (!isList || !Array.isArray(rows) || !rows.every(isRecord))
    throw new ResponseError(`The reply for ${name} has no list of items. Check baseUrl, if you have set it.`);
  if ((wholeNumber(reply.page) ?? page) !== page) {
    throw new ResponseError(
      `Page ${page} of ${name} was asked for, but page ${reply.page} came. A cache or proxy probably ignores the query.`,
    );
  }

  const lastPage = wholeNumber(/[?&;]page=(\d+)/.exec(hrefOf(reply.last))?.[1]);
  const pageCount = wholeNumber(reply.pageCount) ?? (lastPage === undefined ? undefined : lastPage + 1);
  const usedSize = wholeNumber(reply.limit) || size;
  const saysMore = hrefOf(reply.next) !== '' || page + 1 < (pageCount ?? 0);
  const saysNothing = pageCount === undefined && !('next' in reply);
  const hasMore = saysMore || (saysNothing && rows.length >= usedSize);
  return { rows, pageCount, size: usedSize, isLast: rows.length === 0 || !hasMore };
}
