/** Tells from the rows when the shop has not applied a filter, as when a host drops the query string. */
import { ResponseError } from '../../core/errors.js';
import { unescapeHtml } from '../../core/html.js';
import { toId } from '../../core/schema/fields.js';
import { isRecord } from '../../core/values.js';
import type { RawRow } from '../../query/hooks.js';
import type { QueryState } from '../../query/source.js';
import { DATE_BOUNDS } from './params.js';
import { sanitized } from './text-filters.js';

/**
 * The field that shows whether a row meets a filter, where it has another name. Left out are the filters that the shop
 * matches more widely than a row shows: searches, prices, categories with their children, a customer's second role.
 */
const EXACT: Readonly<Record<string, readonly string[]>> = {
  include: ['id'],
  exclude: ['id'],
  status: [],
  include_status: ['status'],
  exclude_status: ['status'],
  parent: ['parent_id'],
  parent_exclude: ['parent_id', 'parent'],
  author: [],
  author_exclude: ['author'],
  type: [],
  include_types: ['type'],
  customer: ['customer_id'],
  product: ['product_id'],
  post: [],
  sku: [],
  global_unique_id: [],
  slug: [],
  code: [],
  email: [],
  reviewer_email: [],
  created_via: [],
  featured: [],
  stock_status: [],
  class: [],
};

/** Values that stand for several others, or that rows spell differently. */
const COLLECTIVE = /^(?:any|all|approve|pings|comments)$/;
/** No zone is further from another, so a date that is off by more is off in every zone. */
const ZONE_SLACK_MS = 27 * 3600 * 1000;

type Test = (row: RawRow) => boolean;

/** The Store API shows the SKU `10x20` as `10×20`. */
const unescaped = (text: string): string => unescapeHtml(text).replaceAll('×', 'x');

/** As the database compares: without case, accents or the shop's escaping. */
const isAlike = (a: string, b: string): boolean =>
  unescaped(a).localeCompare(unescaped(b), 'en', { sensitivity: 'base', ignorePunctuation: true }) === 0;

function valueTest(key: string, given: unknown): Test | undefined {
  const values = [given].flat().map(String);
  // The shop also reads `A,B` as A or B.
  if (key === 'sku') values.push(values.join(), ...values.flatMap((sku) => sku.split(',')));
  const isSlug = key === 'slug';
  // A slug is rewritten by rules of the site's language.
  if (values.some((value) => (isSlug ? /[^\w-]/.test(value) : /status|type/.test(key) && COLLECTIVE.test(value))))
    return;
  const wanted = new Set(values);
  return (row) => {
    const shown = [...(EXACT[key] ?? []), key].map((field) => row[field]).find((value) => value !== undefined);
    if (shown === undefined || typeof shown === 'object') return true;
    // An unreadable id says nothing about the filter, and is reported as what it is.
    if (key === 'include' && typeof toId(shown) !== 'number') return true;
    const text = String(shown);
    if (key.includes('exclude')) return !wanted.has(text);
    return wanted.has(text) || values.some((value) => isAlike(sanitized(value), sanitized(text)));
  };
}

function dateTest(name: string, ms: number): Test {
  const fields = name.startsWith('modified') ? ['date_modified_gmt', 'modified'] : ['date_created_gmt', 'date'];
  const sign = name.endsWith('after') ? 1 : -1;
  // A row without a readable date gives NaN, and passes.
  return (row) => !(sign * (ms - Date.parse(`${fields.map((field) => row[field]).find(Boolean)}Z`)) > ZONE_SLACK_MS);
}

/** The rows that show that they miss one of the query's filters, by id, each with that filter's name. */
export function missedFilters(rows: readonly unknown[], { filters, dates, params }: QueryState): Map<unknown, string> {
  const tests: [string, Test | undefined][] = [];
  for (const [key, value] of Object.entries(filters)) if (key in EXACT) tests.push([key, valueTest(key, value)]);
  for (const [name, bound] of Object.entries(DATE_BOUNDS))
    if (dates[bound]) tests.push([name, dateTest(name, dates[bound].ms)]);
  const missed = new Map<unknown, string>();
  for (const [key, test] of tests) {
    if (!test || key in params) continue;
    for (const row of rows) if (isRecord(row) && !test(row)) missed.set(row.id, key);
  }
  return missed;
}

export function queryIgnored(problem: string): ResponseError {
  return new ResponseError(
    `${problem}, so the list cannot be trusted. A host, cache or plugin is dropping or changing the query string, or the shop is too old for the filter.`,
  );
}
