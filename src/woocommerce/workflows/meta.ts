import { ConfigError, ResponseError } from '../../core/errors.js';
import { describeIssues } from '../../core/schema/input.js';
import { isStandardSchema, type StandardSchema, validateNow } from '../../core/schema/standard.js';
import { show } from '../../core/values.js';

/** An order, one of its lines, a product, a variation, a customer or a coupon. */
export interface WithMeta {
  /** Names the row in an error. */
  readonly id?: number | undefined;
  /** The row's custom fields, as they were read. */
  readonly meta_data: readonly {
    /** The custom field's name in `meta_data`. */
    readonly key: string;
    /** As the shop sent it. */
    readonly value?: unknown;
  }[];
}

/** One custom field, by its key. */
export interface MetaField<Value = unknown, Input = Value> {
  /** The custom field's name in `meta_data`. */
  readonly key: string;
  /** Undefined when the row lacks the field. If the key repeats, the first value, as in WooCommerce itself. */
  get(row: WithMeta): Value | undefined;
  /** Every value under the key, in the shop's order. */
  all(row: WithMeta): Value[];
  /**
   * An item for the `meta_data` of a write. It replaces every value under the key, and leaves other keys alone.
   * A number of more than 14 digits becomes text, which the shop does not round.
   */
  set(value: Input): {
    /** The custom field's name in `meta_data`. */
    key: string;
    /** What the shop is to store. */
    value: Input;
  };
  /** An item for the `meta_data` of a write, which deletes every value under the key. */
  remove(): {
    /** The custom field's name in `meta_data`. */
    key: string;
    value: null;
  };
}

/**
 * Reads and writes one custom field, checked by `schema` if there is one: any Standard Schema that is not asynchronous.
 *
 * @example
 * const inscription = metaField('Inscription', z.string().max(40));
 * const order = await woo.orders().findOrFail(1042);
 * const texts = order.line_items.map((line) => inscription.get(line));
 * await woo.orders().update(order.id, { line_items: [{ id: 15, meta_data: [inscription.set('For Anna')] }] });
 */
export function metaField<Value = unknown, Input = Value>(
  key: string,
  schema?: StandardSchema<Value, Input>,
): MetaField<Value, Input> {
  if (typeof key !== 'string' || key.trim() === '')
    throw new ConfigError(`metaField() needs a key, but got ${show(key)}.`);
  if (schema !== undefined && !isStandardSchema(schema)) {
    throw new ConfigError('The second argument of metaField() must be a Standard Schema, such as one from zod.');
  }

  function stored(row: WithMeta): unknown[] {
    if (Array.isArray(row?.meta_data))
      return row.meta_data.filter((item) => item.key === key).map((item) => item.value);
    throw new ConfigError(
      `Cannot read ${show(key)} from a value without meta_data. If you use select(), add that field.`,
    );
  }

  function read(value: unknown, row: WithMeta): Value {
    if (!schema) return value as Value;
    const result = validateNow(schema, value, 'metaField()');
    if (!result.issues) return result.value;
    for (const original of originalsOf(value)) {
      const retried = validateNow(schema, original, 'metaField()');
      if (!retried.issues) return retried.value;
    }
    const owner = row.id === undefined ? '' : ` of row ${row.id}`;
    throw new ResponseError(
      `The custom field ${show(key)}${owner} does not fit its schema: ${describeIssues(result)}.`,
    );
  }

  return {
    key,
    get(row) {
      const values = stored(row);
      return values.length > 0 ? read(values[0], row) : undefined;
    },
    all: (row) => stored(row).map((value) => read(value, row)),
    set(value) {
      if (value === undefined || value === null) {
        throw new ConfigError(
          `The custom field ${show(key)} cannot be set to ${value}, which would delete it. Use remove().`,
        );
      }
      const result = schema && validateNow(schema, value, 'metaField()');
      if (result?.issues) {
        throw new ConfigError(
          `Invalid input for the custom field ${show(key)}: ${describeIssues(result)}. Nothing was sent.`,
        );
      }
      // The input is stored, and not the schema's output, because a read runs the schema again.
      return { key, value: isRoundedByShop(value) ? (String(value) as Input) : value };
    },
    remove: () => ({ key, value: null }),
  };
}

/** The shop keeps 14 digits of a number, but all of its text. */
function isRoundedByShop(value: unknown): boolean {
  return typeof value === 'number' && Number.isFinite(value) && Number(value.toPrecision(14)) !== value;
}

/** WordPress stores every scalar as text, and an empty object as a list. These are the values that come back as `value`. */
function originalsOf(value: unknown): unknown[] {
  if (Array.isArray(value) && value.length === 0) return [{}];
  if (typeof value !== 'string') return [];
  const number = isNumber(value) ? [Number(value)] : [];
  const flag = value === '' || value === '0' || value === '1' ? [value === '1'] : [];
  const date = new Date(value).toJSON() === value ? [new Date(value)] : [];
  return [...number, ...flag, ...date];
}

/** PHP writes 0.00001 as `1.0E-5`. More digits than a number holds are a code, and were never one. */
function isNumber(text: string): boolean {
  const isSpeltByPhp = /^-?\d{1,15}(?:\.\d+)?(?:E[+-]\d{1,3})?$/.test(text);
  return Number.isFinite(Number(text)) && (isSpeltByPhp || String(Number(text)) === text);
}
