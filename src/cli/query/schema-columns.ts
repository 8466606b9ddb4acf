import type * as z from 'zod';
import { readerOf } from '../../core/schema/readers.js';
import type { Column } from '../output/columns.js';

/** The parts of a zod definition that lead to what it holds. */
interface Definition {
  readonly type: string;
  readonly out?: z.ZodType;
  readonly innerType?: z.ZodType;
  readonly element?: z.ZodType;
  readonly shape?: Readonly<Record<string, z.ZodType>>;
}

const NUMERIC = ['an id', 'an amount', 'a number'];

function unwrap(schema: z.ZodType): Definition {
  const definition = schema.def as Definition;
  const inner = definition.out ?? definition.innerType;
  return inner ? unwrap(inner) : definition;
}

function fieldAt(schema: z.ZodType, path: readonly string[]): z.ZodType | undefined {
  const [key, ...rest] = path;
  if (key === undefined) return schema;
  const { type, element, shape = {} } = unwrap(schema);
  if (type === 'record') return schema;
  if (element) return fieldAt(element, path);
  return Object.hasOwn(shape, key) ? fieldAt(shape[key] as z.ZodType, rest) : undefined;
}

export function declares(row: z.ZodType, path: readonly string[]): boolean {
  return fieldAt(row, path) !== undefined;
}

export function columnAt(row: z.ZodType, path: readonly string[]): Column {
  const field = fieldAt(row, path);
  return { name: path.join('.'), path, numeric: field !== undefined && NUMERIC.includes(readerOf(field).expected) };
}

/** Every declared field, with objects spread over columns. They come from the schema, so they do not vary with the rows. */
export function allColumns(row: z.ZodType): Column[] {
  const leaves = (schema: z.ZodType, path: string[]): string[][] => {
    const fields = Object.entries(unwrap(schema).shape ?? {}).filter(([key]) => !key.startsWith('_'));
    return fields.length > 0 ? fields.flatMap(([key, field]) => leaves(field, [...path, key])) : [path];
  };
  return leaves(row, []).map((path) => columnAt(row, path));
}
