import * as z from 'zod/mini';
import { ConfigError } from '../../core/errors.js';
import { descriptionOf, type FieldDescription, fieldAt } from '../../core/schema/description.js';
import * as field from '../../core/schema/fields.js';
import { didYouMean } from '../../core/suggest.js';
import { isRecord, show } from '../../core/values.js';
import { handleOf } from '../../query/builder.js';
import { type Column, fieldNames, valueAt } from '../output/columns.js';
import type { Layout } from '../output/printer.js';
import type { AnyQuery, Row } from './any-query.js';
import { allColumns, columnAt, namesBeside } from './schema-columns.js';

/** The fields that a command shows, and what must be asked of the shop for them. */
export class Selection {
  readonly layout: Layout;
  readonly #row: FieldDescription;
  /** Fields that may be a plugin's or a typing error. Only the shop's rows can tell. */
  #unconfirmed: readonly Column[];

  /** `added` are fields that the command puts on the rows itself. */
  constructor(
    query: AnyQuery,
    brief: readonly string[],
    fields: readonly string[] | undefined,
    added: field.Shape = {},
  ) {
    this.#row = descriptionOf(field.row({ ...handleOf(query).source.schema().shape, ...added }));
    const toColumn = (name: string): Column => {
      const path = name.split('.');
      return columnAt(this.#row, this.#isCustomField(path) ? ['meta', path.slice(1).join('.')] : path);
    };
    const chosen = fields && fieldNames(fields).map(toColumn);
    this.layout = { chosen, brief: brief.map(toColumn), all: allColumns(this.#row) };
    this.#unconfirmed = chosen?.filter(({ path }) => !fieldAt(this.#row, path) && !this.#isCustomField(path)) ?? [];
  }

  /** Asks only for what is shown, which costs the shop a fraction of whole rows. */
  narrow(query: AnyQuery, shown: readonly Column[] | undefined): AnyQuery {
    if (!shown) return query;
    const names = shown.map(({ path }) => (this.#isCustomField(path) ? 'meta_data' : (path[0] as string)));
    const foreign = names.filter((name) => !fieldAt(this.#row, [name]));
    const extension = Object.fromEntries(foreign.map((name) => [name, z.optional(z.unknown())]));
    return (foreign.length > 0 ? query.extend(extension) : query).select(...names) as AnyQuery;
  }

  /** Refuses a field that the first rows lack, before anything is written, and adds the custom fields. */
  prepare(rows: readonly Row[]): readonly Row[] {
    const isIn = (row: Row, { path }: Column): boolean =>
      [valueAt(row, path)].flat().some((item) => item !== undefined);
    const absent = this.#unconfirmed.find((column) => !rows.some((row) => isIn(row, column)));
    if (absent) throw this.#noSuchField(absent);
    this.#unconfirmed = [];
    return this.layout.chosen?.some(({ path }) => this.#isCustomField(path)) ? rows.map(withMeta) : rows;
  }

  /** With no rows, nothing shows whether these exist. */
  get unconfirmed(): string[] {
    return this.#unconfirmed.map(({ name }) => name);
  }

  /** `meta.gift_note` is the entry of WooCommerce's `meta_data` with that key, as WordPress has it by itself. */
  #isCustomField(path: readonly string[]): boolean {
    return path[0] === 'meta' && path.length > 1 && fieldAt(this.#row, ['meta_data']) !== undefined;
  }

  #noSuchField({ name, path }: Column): ConfigError {
    const names = namesBeside(this.#row, path);
    const reached = path.slice(0, names[0]?.split('.').length).join('.');
    return new ConfigError(
      `There is no field ${show(name)}.${names.includes(reached) ? '' : didYouMean(reached, names)} ` +
        `Choose from ${names.join(', ')}. To see a whole row, use --limit 1 --format json.`,
    );
  }
}

function withMeta(row: Row): Row {
  const entries = (Array.isArray(row.meta_data) ? row.meta_data : []).filter(isRecord);
  // Of entries with one key, the shop itself reads the first.
  return { ...row, meta: Object.fromEntries(entries.toReversed().map(({ key, value }) => [key, value])) };
}
