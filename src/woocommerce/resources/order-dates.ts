/** Filters by the dates of payment and completion, which the API lacks. */
import * as z from 'zod/mini';
import { type DateInput, type Moment, parseMoment, readMoment } from '../../core/dates.js';
import { postprocess } from '../../core/schema/pipes.js';
import { without } from '../../core/values.js';
import type { RawRow } from '../../query/hooks.js';
import type { Filter } from '../../wordpress/rest/filters.js';
import type { BeforeRead } from '../../wordpress/rest/resource.js';
import { idsOf, lookUp, narrowTo } from './prepare.js';

const FIELDS = ['id', 'date_paid', 'date_paid_gmt', 'date_completed', 'date_completed_gmt'];
const DAY = 86_400_000;

function bound(name: string): Filter<DateInput> {
  return postprocess(z.custom<DateInput>(), (time) => {
    const { ms, local } = parseMoment(`The filter ${name}`, time);
    return new Date(ms).toISOString().slice(0, local ? -1 : undefined);
  });
}

export const orderDateFilters = () => ({
  /** Paid at this time or later. The API cannot do this, so the dates of all orders changed since are read first. */
  paid_after: bound('paid_after'),
  /** Paid strictly before this time. Without a lower bound, the dates of all orders are read first. */
  paid_before: bound('paid_before'),
  /** Completed at this time or later. It costs what `paid_after` does. */
  completed_after: bound('completed_after'),
  /** Completed strictly before this time. */
  completed_before: bound('completed_before'),
});

/** Turns those filters into a list of ids. It runs last, on filters that the shop honours together. */
export const findByDates: BeforeRead = async (state, context) => {
  const keys = Object.keys(state.filters).filter((key) => /^(?:paid|completed)_(?:after|before)$/.test(key));
  if (keys.length === 0) return state;
  const bounds = keys.map((key) => {
    const [event, side] = key.split('_');
    return { event, isLower: side === 'after', ...(readMoment(state.filters[key] as string) as Moment) };
  });
  const matches = (row: RawRow): boolean =>
    bounds.every(({ event, isLower, ms, local }) => {
      const time = readMoment(String(row[`date_${event}${local ? '' : '_gmt'}`]));
      return time !== undefined && time.ms >= ms === isLower;
    });

  // Paying for an order changes it. The day's margin covers any time zone.
  const lower = bounds.find(({ isLower }) => isLower);
  const dates = { ...(lower && { modifiedAfter: { ms: lower.ms - DAY, local: false } }), ...state.dates };
  const filters = without(state.filters, ...keys);
  const rows = await lookUp({ ...state, filters, dates }, FIELDS, context);
  // The look-up has applied these two, and the shop would let either take the place of the ids.
  return { ...state, filters: narrowTo(without(filters, 'search', 'product'), idsOf(rows.filter(matches))) };
};
