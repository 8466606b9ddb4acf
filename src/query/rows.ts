/** Turns raw JSON into the rows that a query promises, after `select` and `extend`. */

import { ResponseError } from '../core/errors.js';
import * as field from '../core/schema/fields.js';
import { idOfRaw, readRow } from '../core/schema/read-row.js';
import { setOwn } from '../core/values.js';
import type { QueryParts } from './source.js';

/** The fields of a query's rows, before `select`. */
export function shapeOf({ source, state }: QueryParts): field.Shape {
  return { ...source.schema().shape, ...state.extension };
}

export function rowReader(query: QueryParts): (raw: unknown) => unknown {
  const { source } = query;
  const { fields, extension } = query.state;
  const read = (schema: field.Field<unknown>) => (raw: unknown) => readRow(schema, raw, source.name, source.reading);
  if (!fields) return read(extension ? field.row(shapeOf(query)) : source.schema());

  const readSelected = read(field.row(pick(shapeOf(query), fields)));
  return (raw) => pick(readSelected(raw) as Record<string, unknown>, fields);
}

/** Every list is read through this, page by page. With `onInvalidRow`, it may give fewer rows than it was given. */
export function listReader(query: QueryParts): (rows: readonly unknown[]) => Promise<unknown[]> {
  const read = rowReader(query);
  const { name: resource, reading } = query.source;
  const report = query.state.onInvalidRow ?? reading.onInvalidRow;
  return async (rows) => {
    const readable: unknown[] = [];
    for (const raw of rows) {
      try {
        readable.push(read(raw));
      } catch (error) {
        if (!report || !(error instanceof ResponseError)) throw error;
        await report({ resource, id: idOfRaw(raw), error, raw });
      }
    }
    return readable;
  };
}

function pick<Value>(from: Readonly<Record<string, Value>>, keys: readonly string[]): Record<string, Value> {
  const picked: Record<string, Value> = {};
  for (const key of keys) if (Object.hasOwn(from, key)) setOwn(picked, key, from[key]);
  return picked;
}
