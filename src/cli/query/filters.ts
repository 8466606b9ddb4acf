import type * as z from 'zod/mini';
import { parseMoment } from '../../core/dates.js';
import { ConfigError } from '../../core/errors.js';
import { oneOf } from '../../core/options.js';
import { didYouMean } from '../../core/suggest.js';
import { handleOf } from '../../query/builder.js';
import type { Source } from '../../query/source.js';
import { refuseBlank, splitPair } from '../commands/options.js';
import type { AnyQuery } from './any-query.js';
import { boundsOf, type PeriodOptions } from './period.js';

export interface FilterOptions extends PeriodOptions {
  status?: string[];
  search?: string;
  modifiedAfter?: string;
  modifiedBefore?: string;
  where?: string[];
  param?: string[];
  sort?: string;
  limit?: number;
}

/** A filter by the API's name for it, with the flag that gave it. */
interface Given {
  readonly flag: string;
  readonly key: string | undefined;
  readonly text: string;
}

const DATE_FLAGS = {
  modifiedAfter: '--modified-after',
  modifiedBefore: '--modified-before',
} as const;

/** Applies the flags, and refuses each one that the shop would ignore. `subject` names the rows in messages. */
export function applyFilters(start: AnyQuery, subject: string, options: FilterOptions): AnyQuery {
  const { source } = handleOf(start);
  const filters = source.filters();
  const keys = [...new Set([...Object.keys(filters), ...Object.keys(source.dateBounds ?? {})])];
  const used = new Set<string>();
  function claim(flag: string, key: string, text: string): void {
    refuseBlank(flag, text);
    if (used.has(key)) throw new ConfigError(`The filter ${key} is given twice. Join a list's values with commas.`);
    used.add(key);
  }

  let query = start;
  for (const { flag, key, text } of givenFilters(source, options)) {
    if (key === undefined || !keys.includes(key)) {
      throw new ConfigError(
        `${subject} cannot be filtered by ${flag}.${flag.startsWith('--where') ? didYouMean(key ?? '', keys) : ''} The keys of --where are ${keys.join(', ')}.`,
      );
    }
    claim(flag, key, text);
    const isDate = Object.hasOwn(source.dateBounds ?? {}, key);
    if (isDate) parseMoment(flag, text);
    query = query.where(key, isDate ? text : typedValue(filters[key] as z.ZodMiniType, text));
  }
  for (const [key, text] of (options.param ?? []).map((pair) => splitPair('--param', pair))) {
    if (Object.hasOwn(source.reserved ?? {}, key)) {
      throw new ConfigError(
        `--param cannot set ${key}, which storewire sets itself. See --limit, --page-size, --sort and --fields.`,
      );
    }
    claim(`--param ${key}`, key, text);
    query = query.param(key, text);
  }
  if (options.sort !== undefined) {
    if (!source.sorts?.length) throw new ConfigError(`${subject} cannot be sorted. Leave out --sort.`);
    const [key = '', ...direction] = options.sort.split(':');
    query = query.orderBy(
      oneOf('The key of --sort', key, source.sorts),
      oneOf('The direction of --sort', direction.length > 0 ? direction.join(':') : 'asc', ['asc', 'desc']),
    );
  }
  return options.limit === undefined ? query : query.limit(options.limit);
}

function givenFilters(source: Source, options: FilterOptions): Given[] {
  const given: Given[] = [];
  if (options.status) {
    const text = options.status.join(',');
    // The `status` of products takes one value, and another filter takes a list.
    const key = text.includes(',') && 'include_status' in source.filters() ? 'include_status' : 'status';
    given.push({ flag: '--status', key, text });
  }
  if (options.search !== undefined) given.push({ flag: '--search', key: 'search', text: options.search });
  const keyOf = (bound: string) => Object.entries(source.dateBounds ?? {}).find(([, meant]) => meant === bound)?.[0];
  const { date = 'created' } = options;
  for (const { side, flag, text } of boundsOf(options)) {
    given.push(
      date === 'created' ? { flag, key: keyOf(side), text } : { flag: `--date ${date}`, key: `${date}_${side}`, text },
    );
  }
  for (const [bound, flag] of Object.entries(DATE_FLAGS)) {
    const text = options[bound as keyof typeof DATE_FLAGS];
    if (text !== undefined) given.push({ flag, key: keyOf(bound), text });
  }
  for (const [key, text] of (options.where ?? []).map((pair) => splitPair('--where', pair))) {
    given.push({ flag: `--where ${key}`, key, text });
  }
  return given;
}

/**
 * The first reading of the text that the filter accepts: a list, then a number or a boolean, then the text itself. So
 * `include=1,2` is two ids and `search=1,2` is text. If none fits, the query refuses the likeliest and says why.
 */
function typedValue(filter: z.ZodMiniType, text: string): NonNullable<unknown> {
  const items = text.split(',').map((item) => item.trim());
  const lists = [jsonList(text), ...(items.length > 1 ? [items.map(toScalar), items] : [])];
  const readings = [...lists, toScalar(text), text].filter((reading) => reading !== undefined);
  return readings.find((reading) => filter.safeParse(reading).success) ?? readings[0] ?? text;
}

function toScalar(text: string): string | number | boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  // Only where nothing is lost: 007 stays text.
  return Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
}

/** The way to write an item that holds a comma: `sku=["A,1"]`. */
function jsonList(text: string): unknown[] | undefined {
  try {
    return text.startsWith('[') ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}
