import * as z from 'zod/mini';
import { type Moment, readMoment, toDigits, toWallClock } from '../core/dates.js';
import { ResponseError } from '../core/errors.js';
import { once } from '../core/once.js';
import { asList } from '../core/schema/readers.js';
import { isRecord } from '../core/values.js';
import type { Params } from '../http/types.js';
import { toParams } from '../http/url.js';
import type { QueryState } from '../query/source.js';
import * as filter from '../wordpress/rest/filters.js';
import { idOf } from './envelope.js';
import type { UtbOrder } from './schemas.js';

const DAY = 86_400_000;

export const orderFilters = once(() => {
  const day = z.iso.date("Expected a day in the shop's time, such as 2026-01-31. after() and before() take times");
  return {
    /** Only the orders that hold this product. */
    product_id: z.int().check(z.positive()),
    /** One WooCommerce status, without `wc-`. */
    status: filter.open<UtbOrder['order']['status']>(),
    /** From this day on. */
    date_from: day,
    /** Up to and including this day. */
    date_to: day,
    /** Only this order. */
    order_id: z.int().check(z.positive()),
    /** Only the orders that went through this form of the builder. */
    flow_id: z.union([z.string(), z.int()]),
  };
});

/** A query as the API is asked for it, and as its rows are then checked. */
export interface Selection {
  readonly params: Params;
  readonly fresh: boolean | undefined;
  /** Set when the API may list more than matches: it knows days only, and may ignore a filter whose name we inferred. */
  readonly matches: ((row: unknown) => boolean) | undefined;
}

/** `timeZone` is the shop's, which only a bound that is an instant needs. */
export function selectionOf({ filters, params, dates, fresh }: QueryState, timeZone = 'UTC'): Selection {
  const wallClock = (moment: Moment | undefined): number | undefined =>
    moment && (moment.local ? moment.ms : toWallClock(moment.ms, timeZone));
  const [after, before] = [wallClock(dates.after), wallClock(dates.before)];
  const { date_from: from, date_to: to, order_id: id, flow_id: flow } = filters;
  const dayOf = (ms: number | undefined): string | undefined => (ms === undefined ? ms : toDigits(ms).slice(0, 10));

  const checks: ((row: unknown) => boolean)[] = [];
  if (after !== undefined) checks.push((row) => createdAt(row, timeZone) >= after);
  if (before !== undefined) checks.push((row) => createdAt(row, timeZone) < before);
  if (to !== undefined) checks.push((row) => createdAt(row, timeZone) < Date.parse(String(to)) + DAY);
  if (id !== undefined) checks.push((row) => idOf(row) === id);
  if (flow !== undefined) checks.push((row) => flowsOf(row).includes(String(flow)));

  // The day after the bound, in case the API takes an end date for that day's first second.
  const lastDay = dayOf(before === undefined ? before : Math.ceil(before / DAY) * DAY);
  return {
    params: toParams({ ...filters, date_from: from ?? dayOf(after), date_to: to ?? lastDay, ...params }),
    fresh,
    matches: checks.length > 0 ? (row) => checks.every((check) => check(row)) : undefined,
  };
}

/** On the shop's wall clock. */
function createdAt(row: unknown, timeZone: string): number {
  const moment = readMoment(String((row as { order: Record<string, unknown> }).order.date_created));
  if (moment) return moment.local ? moment.ms : toWallClock(moment.ms, timeZone);
  throw new ResponseError(`UTB order ${idOf(row)} has no readable date_created, so the date filter cannot be checked.`);
}

function flowsOf(row: unknown): string[] {
  const { items } = row as { items?: unknown };
  const list = asList(items);
  if (items !== undefined && Array.isArray(list)) return list.filter(isRecord).map((item) => String(item.flow_id));
  throw new ResponseError(`UTB order ${idOf(row)} has no readable items, so the flow_id filter cannot be checked.`);
}
