import { readMoment, toDigits, toInstant, toWallClock } from '../../../core/dates.js';
import type { Row, State } from '../state.js';

/** Only the `_gmt` field of each pair of dates is stored. */
export const GMT = '_gmt';

export function toLocalDigits(utcDigits: string, { timeZone }: State): string {
  return toDigits(toWallClock(Date.parse(`${utcDigits}Z`), timeZone));
}

/** Text without a zone is UTC for a `_gmt` field, and otherwise the shop's time. Undefined when it is no date. */
export function toUtcDigits(value: unknown, isGmt: boolean, { timeZone }: State): string | undefined {
  const moment = readMoment(String(value instanceof Date ? value.toJSON() : value));
  return moment && toDigits(moment.local && !isGmt ? toInstant(moment.ms, timeZone) : moment.ms);
}

/** The stored field that `name` sets, if it is either half of one of the row's dates. */
export function dateFieldOf(row: Row, name: string): string | undefined {
  const field = name.endsWith(GMT) ? name : name + GMT;
  return field in row ? field : undefined;
}

/** The row with its modification time, if it has one, set to now. */
export function touched(row: Row, state: State): Row {
  const field = ['date_modified_gmt', 'modified_gmt'].find((name) => name in row);
  return field ? { ...row, [field]: state.now() } : { ...row };
}
