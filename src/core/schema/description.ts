import { MISFIT } from './readers.js';
import { type StandardSchema, validateNow } from './standard.js';

/** Each kind of field, with the words that complete "expected …". */
export const EXPECTED = {
  id: 'an id',
  /** Decimal text. */
  money: 'an amount',
  number: 'a number',
  text: 'text',
  flag: 'true or false',
  /** On the shop's clock. */
  date: 'a date',
  utcDate: 'a date',
  json: 'JSON',
  /** Another row's `id` and `href`. */
  link: 'a link',
  object: 'an object',
  list: 'a list',
  /** An object with free keys. */
  record: 'an object',
  /** Declared by a user's schema, which cannot be looked into. */
  custom: 'a value that its schema accepts',
} as const;

export type FieldKind = keyof typeof EXPECTED;

/** One row being read. */
export interface Reading {
  /** For a field whose meaning depends on another. */
  readonly row: Readonly<Record<string, unknown>>;
  readonly path: (string | number)[];
  /** Each value that has been overwritten, to put back if the row is refused. Cheaper than copying every row first. */
  readonly replaced: [parent: object, key: string | number, value: unknown][];
  /** Reports the value at `path`, and gives what stands in for it. Throws when the row cannot be used. */
  misfit(value: unknown, field: FieldDescription): unknown;
}

/** What a field holds, and how it is read. `descriptionOf` gives that of a schema, and `fieldAt` that of a part. */
export interface FieldDescription {
  readonly kind: FieldKind;
  /** The declared fields of an object or a link. */
  readonly fields?: ReadonlyMap<string, FieldDescription>;
  /** The items of a list, or the values of a record. */
  readonly item?: FieldDescription;
  /** The row is of no use without it, so it is never replaced by an empty value. */
  readonly essential?: boolean;
  /** For an id, which has no empty value: what stands in for an unreadable one that is not the row's own. */
  readonly placeholder?: 0 | '';
  /**
   * Normalises a value in place. Gives the field's empty value for `undefined`, and MISFIT for no known form.
   * Clients use this and not `schema.parse`, because it can carry on past a bad value, keeps the shop's key order and
   * every unknown key, and copies nothing. Both run the same conversions.
   */
  read(value: unknown, reading: Reading): unknown;
}

const descriptions = /* @__PURE__ */ new WeakMap<StandardSchema, FieldDescription>();

export function described<Schema extends StandardSchema>(schema: Schema, description: FieldDescription): Schema {
  // Every description gets the same keys in the same order, which keeps the engine's look-ups in the row loop fast.
  const { kind, read, fields, item, essential, placeholder } = description;
  descriptions.set(schema, { kind, read, fields, item, essential, placeholder });
  return schema;
}

/** The description of one of our fields, or one that runs any other schema, such as a user's. */
export function descriptionOf(schema: StandardSchema): FieldDescription {
  return (
    descriptions.get(schema) ?? {
      kind: 'custom',
      read(value) {
        const result = validateNow(schema, value, 'extend()');
        return result.issues ? MISFIT : result.value;
      },
    }
  );
}

/**
 * The field at a path such as `['line_items', 'total']`, which passes through lists without an index. Any key is in a
 * record, and anything is within JSON. Undefined for a field that is not declared.
 */
export function fieldAt(field: FieldDescription, path: readonly string[]): FieldDescription | undefined {
  const [key, ...rest] = path;
  if (key === undefined || field.kind === 'json' || field.kind === 'custom') return field;
  const child = field.item ?? field.fields?.get(key);
  return child && fieldAt(child, field.kind === 'list' ? path : rest);
}
