import { ConfigError } from '../../core/errors.js';
import { isRecord, show } from '../../core/values.js';
import { type RawRow, withoutPasswords } from '../../shoprenter/rest/replies.js';
import { withComputed } from './computed.js';
import type { Database } from './database.js';
import { Refusal } from './refusal.js';
import { addCustomer, addOrder, addProduct, withStatus } from './sample.js';
import type { Row } from './tables.js';

/** A DTO with any of its fields, at any depth, left out. */
type Draft<Value> = Value extends object ? { [Key in keyof Value]?: Draft<Value[Key]> } : Value;

/** Direct access to one kind of row, with no request. An id is a row's `id`, or as a number its `innerId`. */
export interface FakeShopRenterRows<Dto, Extra = unknown> {
  /** By `id` or `innerId`. Undefined when there is no such row. */
  get(id: string | number): Dto | undefined;
  /** By ascending `innerId`. */
  ids(): string[];
  /** By ascending `innerId`. */
  all(): Dto[];
  /** Stores a row. Fields that are left out, the ids too, are filled in. */
  add(fields?: Draft<Dto> & Extra): Dto;
  /** Changes fields, and sets `dateUpdated` to now unless it is among them. */
  update(id: string | number, fields: Draft<Dto> & Extra): Dto;
  /** False when there was no such row. */
  remove(id: string | number): boolean;
}

const ADDERS: Readonly<Record<string, (database: Database, fields: RawRow) => Row>> = {
  orders: addOrder,
  products: addProduct,
  customers: addCustomer,
  categories: (database: Database, fields: RawRow): Row => database.insert('categories', { status: true, ...fields }),
};

export function directRows<Dto, Extra>(database: Database, name: string): FakeShopRenterRows<Dto, Extra> {
  const shown = (row: Row): Dto => withoutPasswords(structuredClone(withComputed(database, name, row))) as Dto;
  const stored = (): Row[] => database.rows(name).toSorted((a, b) => Number(a.innerId ?? 0) - Number(b.innerId ?? 0));
  const find = (id: unknown): Row | undefined =>
    typeof id === 'number' ? database.rows(name).find((row) => row.innerId === id) : database.find(name, id);

  function store(fields: unknown, save: (fields: RawRow) => Row): Dto {
    if (!isRecord(fields)) throw new ConfigError(`A row of the fake shop must be an object, but is ${show(fields)}.`);
    try {
      return shown(save(Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined))));
    } catch (error) {
      throw error instanceof Refusal ? new ConfigError(`The fake cannot store this row. ${error.message}`) : error;
    }
  }

  return {
    get(id) {
      const row = find(id);
      return row && shown(row);
    },
    ids: () => stored().map((row) => row.id),
    all: () => stored().map(shown),
    add: (draft) =>
      store(draft ?? {}, (fields) => {
        const taken = [fields.id, fields.innerId].find((id) => id !== undefined && find(id));
        if (taken === undefined) return ADDERS[name]?.(database, fields) ?? database.insert(name, fields);
        throw new ConfigError(`The fake shop already has a row ${show(taken)} in ${name}. Pass another id, or none.`);
      }),
    update(id, change) {
      const row = find(id);
      if (!row) throw new ConfigError(`The fake shop has no row ${show(id)} in ${name}.`);
      return store(change, (fields) =>
        database.update(name, row, name === 'orders' ? withStatus(database, fields) : fields),
      );
    },
    remove(id) {
      const row = find(id);
      if (row) database.remove(name, row);
      return row !== undefined;
    },
  };
}
