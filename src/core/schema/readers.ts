import { toDecimal } from '../decimal.js';
import { isRecord } from '../values.js';
import { type AnySchema, safeParse } from './parse.js';

/** What a reader returns for a value that fits no known form. */
export const MISFIT: unique symbol = Symbol('misfit');

/** One row being read. */
export interface Reading {
  readonly path: (string | number)[];
  /** Reports the value at `path`. Throws when the row cannot be used. */
  misfit(value: unknown, reader: Reader): void;
}

/**
 * Normalises one value in place. Clients read rows through these and not through `schema.parse`, because a reader
 * can carry on past a bad value, keeps the shop's key order and every unknown key, and copies nothing.
 * Both run the same conversions.
 */
export interface Reader {
  /** Completes "expected …". */
  readonly expected: string;
  /** An id or an amount, which is never replaced by an empty value. */
  readonly vital?: boolean;
  /** Returns the field's empty value for `undefined`, or MISFIT if it has none. */
  read(value: unknown, reading: Reading): unknown;
}

const readers = /* @__PURE__ */ new WeakMap<AnySchema, Reader>();

export function withReader<Schema extends AnySchema>(schema: Schema, reader: Reader): Schema {
  readers.set(schema, reader);
  return schema;
}

/** The reader of one of our fields, or one that runs any other zod schema, such as a user's. */
export function readerOf(schema: AnySchema): Reader {
  return (
    readers.get(schema) ?? {
      expected: 'a value that its schema accepts',
      read(value) {
        const result = safeParse(schema, value);
        return result.success ? result.data : MISFIT;
      },
    }
  );
}

export function readChild(reader: Reader, value: unknown, key: string | number, reading: Reading): unknown {
  reading.path.push(key);
  let result = reader.read(value, reading);
  if (result === MISFIT) {
    reading.misfit(value, reader);
    result = reader.read(undefined, reading);
  }
  reading.path.pop();
  return result;
}

export function objectReader(shape: Readonly<Record<string, AnySchema>>): Reader {
  const fields = new Map(Object.entries(shape).map(([key, schema]) => [key, readerOf(schema)]));
  function readField(
    object: Record<string, unknown>,
    key: string,
    before: unknown,
    reader: Reader,
    reading: Reading,
  ): void {
    const after = readChild(reader, before, key, reading);
    if (after === before) return;
    if (after === undefined) delete object[key];
    else object[key] = after;
  }

  return {
    expected: 'an object',
    read(value, reading) {
      const object = asObject(value);
      if (!isRecord(object)) return MISFIT;
      let missing = fields.size;
      // Over the object's keys and not the schema's, because the engine then reads each value without a look-up.
      for (const key in object) {
        const reader = fields.get(key);
        if (!reader) continue;
        missing--;
        const before = object[key];
        if (typeof before !== 'string' || reader.read !== toText) readField(object, key, before, reader, reading);
      }
      if (missing > 0) {
        for (const [key, reader] of fields) if (!(key in object)) readField(object, key, undefined, reader, reading);
      }
      return object;
    },
  };
}

export function toText(value: unknown): string | typeof MISFIT {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return toDecimal(value) ?? MISFIT;
  return isEmpty(value) ? '' : MISFIT;
}

/** PHP's and XML's many ways to say "nothing". */
export function isEmpty(value: unknown): boolean {
  if (value === undefined || value === null || value === '' || value === false) return true;
  if (typeof value !== 'object') return false;
  for (const _key in value) return false;
  return true;
}

export function asObject(value: unknown): unknown {
  return isRecord(value) || !isEmpty(value) ? value : {};
}

/** PHP writes a list with gaps as an object with number keys. */
export function asList(value: unknown): unknown {
  if (Array.isArray(value)) return value;
  if (isEmpty(value)) return [];
  return isRecord(value) && Object.keys(value).every((key) => /^\d+$/.test(key)) ? Object.values(value) : value;
}
