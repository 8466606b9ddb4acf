import type * as z from 'zod/mini';
import { readerOf } from '../../core/schema/readers.js';
import type { Column } from '../output/columns.js';

/** The parts of a zod definition that lead to what it holds. */
interface Definition {
  readonly type: string;
  readonly out?: z.core.$ZodType;
  readonly innerType?: z.core.$ZodType;
  readonly element?: z.core.$ZodType;
  readonly shape?: Readonly<Record<string, z.core.$ZodType>>;
}

const NUMERIC = ['an id', 'an amount', 'a number'];

function unwrap(schema: z.core.$ZodType): Definition {
  const definition = schema._zod.def as Definition;
  const inner = definition.out ?? definition.innerType;
  return inner ? unwrap(inner) : definition;
}

function fieldAt(schema: z.core.$ZodType, path: readonly string[]): z.core.$ZodType | undefined {
  const [key, ...rest] = path;
  if (key === undefined) return schema;
  const { type, element, shape = {} } = unwrap(schema);
  if (type === 'record') return schema;
  if (element) return fieldAt(element, path);
  return Object.hasOwn(shape, key) ? fieldAt(shape[key] as z.core.$ZodType, rest) : undefined;
}

export function declares(row: z.core.$ZodType, path: readonly string[]): boolean {
  return fieldAt(row, path) !== undefined;
}

export function columnAt(row: z.core.$ZodType, path: readonly string[]): Column {
  const field = fieldAt(row, path);
  return { name: path.join('.'), path, numeric: field !== undefined && NUMERIC.includes(readerOf(field).expected) };
}

/** Every declared field, with objects spread over columns. They come from the schema, so they do not vary with the rows. */
export function allColumns(row: z.core.$ZodType): Column[] {
  const leaves = (schema: z.core.$ZodType, path: string[]): string[][] => {
    const fields = Object.entries(unwrap(schema).shape ?? {}).filter(([key]) => !key.startsWith('_'));
    return fields.length > 0 ? fields.flatMap(([key, field]) => leaves(field, [...path, key])) : [path];
  };
  return leaves(row, []).map((path) => columnAt(row, path));
}
