import { readMoment, toDigits, toInstant, toWallClock } from '../../../core/dates.js';
import type { Json, Row, State } from '../state.js';
import { fold } from '../text.js';
import { IDS, type Spec } from './args.js';
import type { Filter, Filters, SortKey } from './collection.js';
import { invalidParams, Refusal } from './errors.js';

/** A field's name, or a way to get one value or several from a row. */
type Source = string | ((row: Row) => Json);

const reader = (source: Source): ((row: Row) => Json) => (typeof source === 'string' ? (row) => row[source] : source);

/** Keeps rows that have one of the wanted values. */
export function among(source: Source, spec: Spec): Filter {
  const read = reader(source);
  return {
    spec,
    keep(value) {
      const wanted = new Set([value].flat());
      return (row) => {
        const held = read(row);
        return Array.isArray(held) ? held.some((item) => wanted.has(item)) : wanted.has(held);
      };
    },
  };
}

export function notAmong(source: Source, spec: Spec): Filter {
  return {
    spec,
    keep(value, args) {
      const keep = among(source, spec).keep(value, args);
      return (row) => !keep?.(row);
    },
  };
}

/** Equality as the database sees it. */
export function sameText(field: string, spec: Spec = 'string'): Filter {
  return { spec, keep: (value) => (row) => fold(row[field]) === fold(value) };
}

/** Keeps rows whose texts hold the phrase or, `byWord`, each of its words. */
export function search(texts: (row: Row, args: Row) => unknown[], byWord = false): Filter {
  return {
    spec: 'string',
    keep(value, args) {
      const needles = byWord ? fold(value).split(/\s+/) : [fold(value)];
      return (row) => {
        const haystack = fold(texts(row, args).join(' '));
        return needles.every((needle) => haystack.includes(needle));
      };
    },
  };
}

/** A parameter that only other filters read. */
export function modifier(spec: Spec): Filter {
  return { spec, keep: () => undefined };
}

/** Most lists ignore `exclude` beside `include`. */
export function idFilters(both: 'include wins' | 'both apply' = 'include wins'): Filters {
  const exclude = notAmong('id', IDS);
  const isIgnored = (args: Row): boolean => both === 'include wins' && args.include?.length > 0;
  return {
    include: among('id', IDS),
    exclude: { spec: IDS, keep: (value, args) => (isIgnored(args) ? undefined : exclude.keep(value, args)) },
  };
}

export function parentFilters(field: string): Filters {
  return { parent: among(field, IDS), parent_exclude: notAmong(field, IDS) };
}

/** `any` stands for every status that is not `hidden`, and others beside it are ignored. */
export function statusFilter(spec: Spec, fallback: string, hidden: readonly string[]): Filter {
  return {
    spec,
    fallback,
    keep(value) {
      const wanted = [value].flat();
      const isAny = wanted.includes('any') || wanted.includes('all');
      return (row) => (isAny ? !hidden.includes(row.status) : wanted.includes(row.status));
    },
  };
}

interface DateFields {
  readonly created: string;
  readonly modified?: string;
  readonly gmtFlag?: boolean;
  /** Orders drop the zone of a time that has a fraction. */
  readonly fractionLosesZone?: boolean;
}

/** Both bounds exclude their own second. */
export function dateFilters(state: State, { created, modified, gmtFlag, fractionLosesZone }: DateFields): Filters {
  function limitOf(name: string, text: string, flagged: boolean): string {
    const moment = readMoment(fractionLosesZone ? text.replace(/\..*/, '') : text);
    if (!moment) throw invalidParams({ [name]: new Refusal(400, 'rest_invalid_date', 'Invalid date.', null) });
    if (moment.local) return toDigits(flagged ? moment.ms : toInstant(moment.ms, state.timeZone));
    // The shop turns an instant into its own time first, and the flag then has that read as UTC.
    return toDigits(flagged ? toWallClock(moment.ms, state.timeZone) : moment.ms);
  }

  const bounds = (prefix: string, field: string): [string, Filter][] =>
    ['after', 'before'].map((side) => [
      prefix + side,
      {
        spec: 'date',
        keep(value, args) {
          const limit = limitOf(prefix + side, value, args.dates_are_gmt === true);
          return side === 'after' ? (row) => row[field] > limit : (row) => row[field] < limit;
        },
      },
    ]);

  return {
    ...Object.fromEntries([...bounds('', created), ...(modified ? bounds('modified_', modified) : [])]),
    ...(gmtFlag && { dates_are_gmt: modifier('boolean') }),
  };
}

export const by =
  (field: string): SortKey =>
  (row) =>
    row[field] ?? '';

export const byText =
  (source: Source): SortKey =>
  (row) =>
    fold(reader(source)(row));

export const byInclude: SortKey = (row, args) => args.include?.indexOf(row.id) ?? 0;
