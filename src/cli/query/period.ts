import { parseMoment } from '../../core/dates.js';
import { ConfigError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import { refuseBlank } from '../commands/options.js';

export type OrderDate = 'created' | 'paid' | 'completed';

export interface PeriodOptions {
  after?: string;
  before?: string;
  month?: string;
  /** Which of an order's dates the others bound. */
  date?: OrderDate;
}

export interface Bound {
  /** `after` includes its moment, and `before` does not. */
  readonly side: 'after' | 'before';
  readonly flag: string;
  readonly text: string;
}

export function boundsOf(options: PeriodOptions): Bound[] {
  if (options.month !== undefined) return monthBounds(options.month);
  return (['after', 'before'] as const).flatMap((side) => {
    const [flag, text] = [`--${side}`, options[side]];
    if (text === undefined) return [];
    refuseBlank(flag, text);
    parseMoment(flag, text);
    return { side, flag, text };
  });
}

/** Days without a zone, which the shop reads on its own clock. */
function monthBounds(text: string): Bound[] {
  const [, year, month] = /^([12]\d{3})-(0?[1-9]|1[0-2])$/.exec(text.trim()) ?? [];
  if (!year) throw new ConfigError(`--month takes a year and a month, such as 2026-05, but got ${show(text)}.`);
  const firstDay = (index: number): string => new Date(Date.UTC(Number(year), index)).toISOString().slice(0, 10);
  return [
    { side: 'after', flag: '--month', text: firstDay(Number(month) - 1) },
    { side: 'before', flag: '--month', text: firstDay(Number(month)) },
  ];
}
