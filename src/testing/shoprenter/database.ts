import { toBase64 } from '../../core/crypto.js';
import { toDigits, toWallClock } from '../../core/dates.js';
import { readRow } from '../../core/schema/read-row.js';
import { isRecord } from '../../core/values.js';
import type { RawRow } from '../../shoprenter/rest/replies.js';
import { Refusal } from './refusal.js';
import { allTables, type Row, type TableName } from './tables.js';

/** The related rows that an order includes, and where each comes from. */
const INCLUDED: Readonly<Record<string, TableName>> = {
  currency: 'currencies',
  language: 'languages',
  shippingCountry: 'countries',
  paymentCountry: 'countries',
};

/** Nested rows that the API gives no id. */
const WITHOUT_IDS = ['productPrices', 'webHookParameters', 'webHookDelay'];

/** The fake's rows, kept as the client's DTOs. */
export class Database {
  readonly timeZone: string;
  readonly #rows = new Map<TableName, Row[]>();
  readonly #counters = new Map<string, number>();

  constructor(timeZone: string) {
    this.timeZone = timeZone;
  }

  now(): string {
    return toDigits(toWallClock(Date.now(), this.timeZone));
  }

  /** The live array, or for nested rows a copy. */
  rows(name: TableName): Row[] {
    const { parent } = allTables()[name];
    if (parent) return this.rows(parent.table).flatMap((row) => row[name] as Row[]);
    if (!this.#rows.has(name)) this.#rows.set(name, []);
    return this.#rows.get(name) as Row[];
  }

  /** An id stays valid beside an outer id that has replaced it. */
  find(name: TableName, id: unknown): Row | undefined {
    const { idPrefix } = allTables()[name];
    const rows = this.rows(name);
    return rows.find((row) => row.id === id) ?? rows.find((row) => toBase64(`${idPrefix}=${row.innerId}`) === id);
  }

  insert(name: TableName, fields: RawRow): Row {
    const row = this.#complete(name, { ...this.#identity(name, fields), ...structuredClone(fields) });
    this.#holder(name, row).push(row);
    if (name === 'orders') this.#logStatus(row);
    return row;
  }

  update(name: TableName, row: Row, fields: RawRow): Row {
    const statusOf = (): unknown => (row.orderStatus as Row | null | undefined)?.id;
    const oldStatus = statusOf();
    const stamp = 'dateUpdated' in row && { dateUpdated: this.now() };
    Object.assign(row, this.#complete(name, structuredClone({ ...row, ...stamp, ...fields })));
    if (name === 'orders' && statusOf() !== oldStatus) this.#logStatus(row);
    return row;
  }

  remove(name: TableName, row: Row): void {
    const rows = this.#holder(name, row);
    rows.splice(rows.indexOf(row), 1);
  }

  #holder(name: TableName, row: Row): Row[] {
    const { parent } = allTables()[name];
    return parent ? (this.#linked(parent.table, row[parent.link])[name] as Row[]) : this.rows(name);
  }

  #linked(name: TableName, link: unknown): Row {
    const row = isRecord(link) ? this.find(name, link.id) : undefined;
    if (row) return row;
    throw new Refusal(40006, `A link in the data points to none of the shop's ${name}.`);
  }

  /** The id, and the number and dates where the table has them, of a new row. */
  #identity(name: string, fields: RawRow): RawRow {
    const table = allTables()[name as TableName] as ReturnType<typeof allTables>[TableName] | undefined;
    const last = this.#counters.get(name) ?? 0;
    const innerId = Number(fields.innerId ?? last + 1);
    this.#counters.set(name, Math.max(last, innerId));
    const shape = table?.schema().shape ?? {};
    const created = fields.dateCreated ?? this.now();
    return {
      id: toBase64(`${table?.idPrefix ?? `${name}-id`}=${innerId}`),
      ...('innerId' in shape && { innerId }),
      ...('dateCreated' in shape && { dateCreated: created, dateUpdated: created }),
    };
  }

  /** Gives nested rows their ids, fills in related rows, and normalises the values. */
  #complete(name: TableName, row: RawRow): Row {
    for (const [key, value] of Object.entries(row)) {
      if (!Array.isArray(value) || WITHOUT_IDS.includes(key)) continue;
      const link = allTables()[key as TableName]?.parent?.link;
      row[key] = value.map((item) =>
        isRecord(item) && !item.id
          ? { ...this.#identity(key, item), ...item, ...(link && { [link]: { id: row.id } }) }
          : item,
      );
    }
    if (isRecord(row.manufacturer)) row.manufacturer.id ??= this.#identity('manufacturer', {}).id;
    if (name === 'orders') {
      if (row.orderStatus) this.#linked('orderStatuses', row.orderStatus);
      for (const [key, table] of Object.entries(INCLUDED))
        if (row[key]) row[key] = { ...this.#linked(table, row[key]) };
    }
    try {
      return readRow(allTables()[name].schema(), row, name, { validation: 'strict', warn() {}, secrets: [] }) as Row;
    } catch (error) {
      throw new Refusal(40005, (error as Error).message.replace(/ Correct the value.*/, ''));
    }
  }

  #logStatus({ id, orderStatus, dateUpdated }: Row): void {
    if (orderStatus) this.insert('orderHistories', { order: { id }, orderStatus, dateAdded: dateUpdated });
  }
}
