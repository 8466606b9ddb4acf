/**
 * The points that ShopRenter's docs leave open and that reading can settle. The findings are meant to be passed on,
 * so they hold forms and verdicts only: no value from a row, and no message from the shop.
 */

import { readMoment, toDigits } from '../../core/dates.js';
import { ApiError, StorewireError } from '../../core/errors.js';
import { tryParse } from '../../core/json.js';
import type { CallOptions } from '../../core/options.js';
import { isEmpty } from '../../core/schema/readers.js';
import { isRecord } from '../../core/values.js';
import type { QueryValue } from '../../http/url.js';
import type { ShopRenter } from '../../shoprenter/client.js';
import { PAST_THE_END } from '../../shoprenter/rest/errors.js';
import { type Finding, ok, warning } from './finding.js';
import type { Probe } from './probe.js';

type Row = Record<string, unknown>;

interface Trial {
  readonly sr: ShopRenter;
  readonly call: CallOptions;
  /** The first page of orders, as the API sent it. */
  readonly page: Row;
  readonly rows: readonly Row[];
  /** The last reply, before the client has touched it. */
  last(): { body: unknown; headers: Headers };
  list(query: Record<string, QueryValue>): Promise<Row>;
}

/** A verdict that the client copes with, or one that it does not. */
type Verdict = string | { problem: string; fix?: string };

const NO_ORDERS = 'Not decided: the shop has too few orders.';
const REPORT = 'Please report this line to storewire.';
const UNUSED_NUMBER = 2 ** 31 - 1;
const MINUTE = 60_000;

const rowsOf = ({ items }: Row): Row[] => (isEmpty(items) ? [] : [items].flat().filter(isRecord));
const isPastTheEnd = (error: unknown): boolean => error instanceof ApiError && error.code === PAST_THE_END;
const nameOf = (error: StorewireError): string => (error instanceof ApiError ? `status ${error.status}` : error.name);

function listOrder({ rows }: Trial): Verdict {
  if (rows.length < 3) return NO_ORDERS;
  const steps = rows.slice(1).map((row, index) => Math.sign(Number(row.innerId) - Number(rows[index]?.innerId)));
  if (steps.every((step) => step > 0)) return 'Lists ascend by innerId.';
  if (steps.every((step) => step < 0)) return 'Lists descend by innerId.';
  return { problem: 'Lists are not in the order of innerId, so long ones are read whole.', fix: REPORT };
}

function listLength({ page }: Trial): Verdict {
  if (isEmpty(page)) return NO_ORDERS;
  if ('pageCount' in page) return 'Lists have pageCount.';
  return isEmpty(page.last) ? 'Lists have neither pageCount nor last.' : 'Lists have last, but no pageCount.';
}

function emptyValues({ rows }: Trial): Verdict {
  const forms = new Set(
    rows
      .flatMap(Object.values)
      .filter(isEmpty)
      .map((value) => JSON.stringify(value)),
  );
  return forms.size === 0 ? NO_ORDERS : `Unset values are written as ${[...forms].sort().join(' and ')}.`;
}

async function wrapper({ list, last }: Trial): Promise<Verdict> {
  await list({ limit: 1 });
  const { body } = last();
  return isRecord(body) && 'response' in body ? 'Replies come inside { response }.' : 'Replies are bare.';
}

async function listOfOne({ rows, list }: Trial): Promise<Verdict> {
  if (rows.length === 0) return NO_ORDERS;
  const { items } = await list({ innerId: String(rows[0]?.innerId) });
  return Array.isArray(items) ? 'A list of one row is an array.' : 'A list of one row is the row alone.';
}

async function noMatches({ sr, call }: Trial): Promise<Verdict> {
  try {
    await sr.request('GET', 'orders', { ...call, query: { innerId: UNUSED_NUMBER } });
    return 'A list without matches has no items.';
  } catch (error) {
    if (isPastTheEnd(error)) return 'A list without matches is error 40008.';
    throw error;
  }
}

async function errorBody({ sr, call, last }: Trial): Promise<Verdict> {
  const error = await sr.request('GET', 'orders', { ...call, query: { page: 9_999_999 } }).catch((thrown) => thrown);
  if (!(error instanceof StorewireError)) return 'A page past the end is no error.';
  if (!(error instanceof ApiError)) throw error;
  const { body } = last();
  const form = isRecord(body) ? `{ ${Object.keys(body).join(', ')} }` : 'not JSON';
  if (isPastTheEnd(error)) return `An error is ${form}, and its code is found.`;
  return { problem: `An error is ${form}, in which the code 40008 was not found.`, fix: REPORT };
}

/** Whether the first order is found between these distances from its own time of creation. */
async function isFound({ rows: [row], list }: Trial, fromMs: number, toMs: number): Promise<boolean | undefined> {
  const created = readMoment(String(row?.dateCreated))?.ms;
  if (created === undefined) return undefined;
  const bounds = { createdAtMin: toDigits(created + fromMs), createdAtMax: toDigits(created + toMs) };
  return rowsOf(await list({ innerId: String(row?.innerId), ...bounds })).length > 0;
}

async function filterZone(trial: Trial): Promise<Verdict> {
  const found = await isFound(trial, -MINUTE, MINUTE);
  if (found === undefined) return NO_ORDERS;
  if (found) return "Date filters are on the same clock as the rows' dates.";
  return {
    problem: "Date filters are not on the clock of the rows' dates, so a range misses rows at its ends.",
    fix: REPORT,
  };
}

async function dateBounds(trial: Trial): Promise<Verdict> {
  if (!(await isFound(trial, -MINUTE, MINUTE))) return 'Not decided: no order was found by its date.';
  const say = (found: boolean | undefined): string => (found ? 'includes' : 'excludes');
  const [lower, upper] = [await isFound(trial, 0, MINUTE), await isFound(trial, -MINUTE, 0)];
  return `A lower bound ${say(lower)} its own second, and an upper bound ${say(upper)} it.`;
}

async function escapedIds({ sr, call, rows }: Trial): Promise<Verdict> {
  const id = rows.map((row) => String(row.id)).find((one) => one.endsWith('='));
  if (id === undefined) return 'Not decided: no id on the first page ends in =.';
  try {
    await sr.request('GET', `orders/${encodeURIComponent(id)}`, call);
    return '%3D works for the = of an id.';
  } catch (error) {
    if (error instanceof ApiError && [400, 404].includes(error.status)) return '%3D does not work for the = of an id.';
    throw error;
  }
}

/** The batch route takes only POST, but this batch holds one read. */
async function batchHost({ sr, call }: Trial): Promise<Verdict> {
  const root = sr
    .orders()
    .toRequest()
    .url.replace(/\/orderExtend\?.*/, '');
  const body = { data: { requests: [{ method: 'GET', uri: `${root}/orders?limit=1` }] } };
  const reply = await sr.request('POST', 'batch', { ...call, body });
  const answers = JSON.stringify(reply);
  if (/"statusCode":"?200|40008/.test(answers)) return "A batch takes addresses on the API's own host.";
  return { problem: "A batch does not take addresses on the API's own host, so batch() will fail.", fix: REPORT };
}

function limitHeaders({ last }: Trial): Verdict {
  const names = [...last().headers.keys()].filter((name) => /rate-?limit|retry-after|quota/.test(name));
  return names.length === 0 ? 'Replies say nothing of the rate limit.' : `Replies have ${names.join(', ')}.`;
}

/** Lines are in the default currency. Where the rate is far from 1, the total's size shows which it is in. */
async function totalCurrency({ sr, call }: Trial): Promise<Verdict> {
  const newest = await sr.orders().where('excludeAbandonedCart', true).limit(50).get(call);
  const inDefault = newest.flatMap(({ value, total, orderProducts }) => {
    const lines = orderProducts.reduce((sum, line) => sum + Number(line.total), 0);
    const [rate, ratio] = [Math.log(Number(value)), Math.log(Number(total) / lines)];
    return Math.abs(rate) > Math.log(4) && Number.isFinite(rate + ratio)
      ? [Math.abs(ratio) < Math.abs(ratio - rate)]
      : [];
  });
  if (inDefault.length === 0)
    return 'Not decided: none of the last 50 orders is in a currency with a very different rate.';
  if (inDefault.filter(Boolean).length * 2 > inDefault.length) return "An order's total is in the default currency.";
  return { problem: "An order's total is in its own currency, so unified() converts it twice.", fix: REPORT };
}

const POINTS: Readonly<Record<string, (trial: Trial) => Verdict | Promise<Verdict>>> = {
  'list order': listOrder,
  'list length': listLength,
  'empty value': emptyValues,
  wrapper,
  'rate limit': limitHeaders,
  'list of one': listOfOne,
  'no matches': noMatches,
  'error body': errorBody,
  'filter zone': filterZone,
  'date bounds': dateBounds,
  'escaped id': escapedIds,
  'batch host': batchHost,
  'order total': totalCurrency,
};

export async function* checkOpenPoints(probe: Probe): AsyncGenerator<Finding> {
  let last: ReturnType<Trial['last']> = { body: undefined, headers: new Headers() };
  const sr = await probe.client('shoprenter', { ...probe.connection.options, cache: undefined }, async (response) => {
    last = { body: tryParse(await response.clone().text())?.value, headers: response.headers };
  });

  async function list(query: Record<string, QueryValue>, call: CallOptions): Promise<Row> {
    try {
      return Object(await sr.request('GET', 'orders', { ...call, query: { full: 1, ...query } }));
    } catch (error) {
      if (isPastTheEnd(error)) return {};
      throw error;
    }
  }

  const page = await probe.attempt((call) => list({ limit: 50 }, call));
  if (page instanceof StorewireError) return yield warning('open points', `Not checked: ${nameOf(page)}.`);
  for (const [name, decide] of Object.entries(POINTS)) {
    const verdict = await probe.attempt(async (call) =>
      decide({ sr, call, page, rows: rowsOf(page), last: () => last, list: (query) => list(query, call) }),
    );
    if (verdict instanceof StorewireError) yield warning(name, `Not decided: ${nameOf(verdict)}.`);
    else yield typeof verdict === 'string' ? ok(name, verdict) : warning(name, verdict.problem, verdict.fix);
  }
}
