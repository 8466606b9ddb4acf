/** What each refining method changes in a query's state, once its arguments are checked. Import as `* as refine`. */

import * as z from 'zod/mini';
import { parseMoment } from '../core/dates.js';
import { ConfigError } from '../core/errors.js';
import { integerInRange, oneOf } from '../core/options.js';
import { described, descriptionOf } from '../core/schema/description.js';
import { parseInput } from '../core/schema/input.js';
import { isStandardSchema, type StandardSchema } from '../core/schema/standard.js';
import { didYouMean } from '../core/suggest.js';
import { isRecord, show } from '../core/values.js';
import { toParams } from '../http/url.js';
import { shapeOf } from './rows.js';
import type { DateBound, QueryParts, QueryState, Source } from './source.js';

type Change = Partial<QueryState>;

function lookUp<Value>(table: Readonly<Record<string, Value>> | undefined, key: string): Value | undefined {
  return table && Object.hasOwn(table, key) ? table[key] : undefined;
}

function refuseReserved(source: Source, key: string): void {
  const instead = lookUp(source.reserved, key);
  if (instead) throw new ConfigError(`The query sets ${key} itself. ${instead}`);
}

function refuseBlank(source: Source, key: string, value: unknown): void {
  const isBlank = (item: unknown): boolean =>
    item === undefined || item === null || (typeof item === 'string' && item.trim() === '');
  if (Array.isArray(value) ? value.findIndex(isBlank) === -1 : !isBlank(value)) return;
  throw new ConfigError(
    `The ${source.name} filter ${key} is ${show(value)}. The shop would ignore an empty filter and return everything. ` +
      'For an optional filter, use when(condition, fn).',
  );
}

export function where(query: QueryParts, key: string, value: unknown): Change {
  const { source, state } = query;
  const bound = lookUp(source.dateBounds, key);
  if (bound) return date(query, bound, value);
  refuseReserved(source, key);
  const schema = lookUp(source.filters(), key);
  if (!schema) {
    const known = [...new Set([...Object.keys(source.filters()), ...Object.keys(source.dateBounds ?? {})])];
    throw new ConfigError(
      `${source.name} has no filter ${show(key)}, so the shop would ignore it and return everything.${didYouMean(String(key), known)} ` +
        `${known.length > 0 ? `Its filters are ${known.join(', ')}` : 'It has no filters'}. A plugin's own goes through param().`,
    );
  }
  refuseBlank(source, key, value);
  const isEmptyList = Array.isArray(value) && value.length === 0;
  const filters = {
    ...state.filters,
    [key]: isEmptyList ? [] : parseInput(schema, value, `the ${source.name} filter ${key}`),
  };
  if (isEmptyList && (source.excludes?.(key) || source.shapingFilters?.includes(key))) delete filters[key];
  return { filters };
}

export function date({ state }: QueryParts, bound: DateBound, time: unknown): Change {
  return { dates: { ...state.dates, [bound]: parseMoment(`${bound}()`, time) } };
}

export function param({ source, state }: QueryParts, key: string, value: unknown): Change {
  if (typeof key !== 'string' || key.trim() === '')
    throw new ConfigError(`param() needs a name, but got ${show(key)}.`);
  refuseReserved(source, key);
  refuseBlank(source, key, value);
  // Encoded once now, so that a bad value fails where it was given.
  if (!Array.isArray(value) || value.length > 0) toParams({ [key]: value });
  return { params: { ...state.params, [key]: structuredClone(value) } };
}

export function limit(count: number): Change {
  return { limit: integerInRange('limit()', count, 0) };
}

export function select(query: QueryParts, fields: readonly string[]): Change {
  const shape = shapeOf(query);
  if (fields.length === 0) throw new ConfigError('select() needs at least one field.');
  for (const name of fields) {
    if (typeof name === 'string' && Object.hasOwn(shape, name)) continue;
    const hint = String(name).includes('.')
      ? 'Select top-level fields: the shop drops a whole list when asked for a part of it.'
      : `Its fields are ${Object.keys(shape).join(', ')}. Declare a plugin's own with extend() first.`;
    throw new ConfigError(
      `${query.source.name} has no field ${show(name)}.${didYouMean(String(name), Object.keys(shape))} ${hint}`,
    );
  }
  return { fields: [...new Set(fields)] };
}

export function extend({ state }: QueryParts, shape: Record<string, StandardSchema>): Change {
  if (!isRecord(shape) || !Object.values(shape).every(isStandardSchema)) {
    throw new ConfigError(
      'extend() takes an object of schemas, from zod or another Standard Schema library, such as { tracking_code: z.string() }.',
    );
  }
  // Rows are read by the descriptions alone, so a blank of our zod can carry a schema of any library.
  const fields = Object.entries(shape).map(([name, schema]) => [name, described(z.unknown(), descriptionOf(schema))]);
  return {
    extension: { ...state.extension, ...Object.fromEntries(fields) },
    fields: state.fields && [...new Set([...state.fields, ...Object.keys(shape)])],
  };
}

export function orderBy({ source }: QueryParts, by: string, direction: unknown): Change {
  return {
    sort: {
      by: oneOf(`The order of ${source.name}`, by, source.sorts ?? []),
      direction: oneOf('The direction', direction, ['asc', 'desc']),
    },
  };
}
