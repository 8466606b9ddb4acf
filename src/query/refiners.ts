import { parseMoment } from '../core/dates.js';
import { ConfigError } from '../core/errors.js';
import { integerInRange, oneOf } from '../core/options.js';
import type { Shape } from '../core/schema/fields.js';
import { parseInput } from '../core/schema/input.js';
import { isSchema } from '../core/schema/parse.js';
import { isRecord, show } from '../core/values.js';
import { toParams } from '../http/url.js';
import { derive, internalsOf, shapeOf } from './internals.js';
import type { DateBound, Source } from './source.js';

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

export function where<Query extends object>(query: Query, key: string, value: unknown): Query {
  const { source, state } = internalsOf(query);
  const bound = lookUp(source.dateBounds, key);
  if (bound) return withDate(query, bound, value);
  refuseReserved(source, key);
  const schema = lookUp(source.filters(), key);
  if (!schema) {
    const known = [...new Set([...Object.keys(source.filters()), ...Object.keys(source.dateBounds ?? {})])];
    throw new ConfigError(
      `${source.name} has no filter ${show(key)}, so the shop would ignore it and return everything. ` +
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
  return derive(query, { filters });
}

export function withDate<Query extends object>(query: Query, bound: DateBound, time: unknown): Query {
  return derive(query, { dates: { ...internalsOf(query).state.dates, [bound]: parseMoment(`${bound}()`, time) } });
}

/** The methods that return a new query, and that every resource has. */
export const refiners = {
  where(this: object, key: string, value: unknown): object {
    return where(this, key, value);
  },

  param(this: object, key: string, value: unknown): object {
    const { source, state } = internalsOf(this);
    if (typeof key !== 'string' || key.trim() === '')
      throw new ConfigError(`param() needs a name, but got ${show(key)}.`);
    refuseReserved(source, key);
    refuseBlank(source, key, value);
    // Encoded once now, so that a bad value fails where it was given.
    if (!Array.isArray(value) || value.length > 0) toParams({ [key]: value });
    return derive(this, { params: { ...state.params, [key]: structuredClone(value) } });
  },

  when(this: object, condition: unknown, refine: (query: object, value: unknown) => object): object {
    if (!condition) return this;
    const refined = refine(this, condition);
    if (isRecord(refined) && 'toRequest' in refined) return refined;
    throw new ConfigError('The function given to when() must return the query that it builds: queries are immutable.');
  },

  limit(this: object, count: number): object {
    return derive(this, { limit: integerInRange('limit()', count, 0) });
  },

  fresh(this: object): object {
    return derive(this, { fresh: true });
  },

  select(this: object, ...fields: string[]): object {
    const internals = internalsOf(this);
    const shape = shapeOf(internals);
    if (fields.length === 0) throw new ConfigError('select() needs at least one field.');
    for (const name of fields) {
      if (typeof name === 'string' && Object.hasOwn(shape, name)) continue;
      const hint = String(name).includes('.')
        ? 'Select top-level fields: the shop drops a whole list when asked for a part of it.'
        : `Its fields are ${Object.keys(shape).join(', ')}. Declare a plugin's own with extend() first.`;
      throw new ConfigError(`${internals.source.name} has no field ${show(name)}. ${hint}`);
    }
    return derive(this, { fields: [...new Set(fields)] });
  },

  extend(this: object, shape: Shape): object {
    if (!isRecord(shape) || !Object.values(shape).every(isSchema)) {
      throw new ConfigError('extend() takes an object of zod schemas, such as { tracking_code: z.string() }.');
    }
    const { extension, fields } = internalsOf(this).state;
    return derive(this, {
      extension: { ...extension, ...shape },
      fields: fields && [...new Set([...fields, ...Object.keys(shape)])],
    });
  },
};

export function orderBy(this: object, by: string, direction: unknown = 'asc'): object {
  const { source } = internalsOf(this);
  return derive(this, {
    sort: {
      by: oneOf(`The order of ${source.name}`, by, source.sorts ?? []),
      direction: oneOf('The direction', direction, ['asc', 'desc']),
    },
  });
}

export function search(this: object, text: string): object {
  return where(this, 'search', text);
}
