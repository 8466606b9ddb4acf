import { toBase64 } from '../../core/crypto.js';
import { toDigits, toWallClock } from '../../core/dates.js';
import { readRow } from '../../core/schema/read-row.js';
import { isRecord } from '../../core/values.js';
import type { RawRow } from '../../shoprenter/rest/replies.js';
import { Refusal } from './refusal.js';
import { parentsOf, type Row, type Table, tableOf } from './tables.js';

/** The related rows that an order includes, and where each comes from. */
const INCLUDED: Readonly<Record<string, string>> = {
  currency: 'currencies',
  language: 'languages',
  shippingCountry: 'countries',
  paymentCountry: 'countries',
};

/** Nested rows that the API gives no id. */
const WITHOUT_IDS = ['productPrices', 'webHookParameters', 'webHookDelay', 'paymentDescription', 'cmsContentTags'];

const ALIAS_TYPES: Readonly<Record<string, string>> = {
  products: 'PRODUCT',
  categories: 'CATEGORY',
  informationExtend: 'INFORMATION',
};

/** The fake's rows, kept as the client's DTOs. */
export class Database {
  readonly timeZone: string;
  /** Base64, by `<type>:<path>`. */
  readonly files = new Map<string, string>();
  readonly #rows = new Map<string, Row[]>();
  readonly #counters = new Map<string, number>();

  constructor(timeZone: string) {
    this.timeZone = timeZone;
  }

  now(): string {
    return toDigits(toWallClock(Date.now(), this.timeZone));
  }

  /** A copy of the list, with the live rows. */
  rows(name: string): Row[] {
    return this.#lists(name).flat();
  }

  /** Where a table's rows are: in its parents' lists, or in its own. */
  #lists(name: string): Row[][] {
    const nested = parentsOf(name).flatMap(({ table }) => this.rows(table).map((row) => (row[name] ?? []) as Row[]));
    if (!this.#rows.has(name)) this.#rows.set(name, []);
    return [...nested, this.#rows.get(name) as Row[]];
  }

  /** An id stays valid beside an outer id that has replaced it. */
  find(name: string, id: unknown): Row | undefined {
    const { idPrefix } = tableOf(name) as Table;
    const rows = this.rows(name);
    return rows.find((row) => row.id === id) ?? rows.find((row) => toBase64(`${idPrefix}=${row.innerId}`) === id);
  }

  insert(name: string, fields: RawRow): Row {
    const row = this.#complete(name, { ...this.#identity(name, fields), ...structuredClone(fields) });
    this.#holder(name, row).push(row);
    if (name === 'orders') this.#logStatus(row);
    return row;
  }

  update(name: string, row: Row, fields: RawRow): Row {
    const statusOf = (): unknown => (row.orderStatus as Row | null | undefined)?.id;
    const oldStatus = statusOf();
    const stamp = 'dateUpdated' in row && { dateUpdated: this.now() };
    Object.assign(row, this.#complete(name, structuredClone({ ...row, ...stamp, ...fields })));
    if (name === 'orders' && statusOf() !== oldStatus) this.#logStatus(row);
    return row;
  }

  remove(name: string, row: Row): void {
    const rows = this.#lists(name).find((list) => list.includes(row));
    rows?.splice(rows.indexOf(row), 1);
  }

  /** The list for a new row. Only a manufacturer's URL alias may lack a parent that holds such rows. */
  #holder(name: string, row: Row): Row[] {
    const parents = parentsOf(name);
    for (const { table, link } of parents) {
      const parent = this.find(table, (row[link] as Row | null)?.id);
      if (!parent) continue;
      parent[name] ??= [];
      return parent[name] as Row[];
    }
    if (parents.length === 0 || row.type === 'MANUFACTURER') return this.#lists(name).at(-1) as Row[];
    throw new Refusal(40006, `A link in the data points to none of the shop's ${parents[0]?.table}.`);
  }

  #linked(name: string, link: unknown): Row {
    const row = isRecord(link) ? this.find(name, link.id) : undefined;
    if (row) return row;
    throw new Refusal(40006, `A link in the data points to none of the shop's ${name}.`);
  }

  /** The id, and the number and dates where the table has them, of a new row. */
  #identity(name: string, fields: RawRow): RawRow {
    const table = tableOf(name);
    const last = this.#counters.get(name) ?? 0;
    const innerId = Number(fields.innerId ?? last + 1);
    this.#counters.set(name, Math.max(last, innerId));
    const shape = table?.schema().shape ?? {};
    const created = fields.dateCreated ?? this.now();
    return {
      id: toBase64(`${table?.idPrefix ?? `${name}-id`}=${innerId}`),
      ...('innerId' in shape && { innerId }),
      ...(('dateCreated' in shape || table?.filters.includes('createdAfter')) && {
        dateCreated: created,
        dateUpdated: created,
      }),
    };
  }

  /** Gives nested rows their ids, fills in related rows, and normalises the values. */
  #complete(name: string, row: RawRow): Row {
    for (const [key, value] of Object.entries(row)) {
      if (!Array.isArray(value) || WITHOUT_IDS.includes(key)) continue;
      const link = parentsOf(key).find(({ table }) => table === name)?.link;
      const owner = {
        ...(link && { [link]: { id: row.id } }),
        ...(key === 'urlAliases' && { type: ALIAS_TYPES[name] }),
      };
      row[key] = value.map((item) =>
        isRecord(item) && !item.id ? { ...this.#identity(key, item), ...item, ...owner } : item,
      );
    }
    if (isRecord(row.manufacturer)) {
      const { id, name } = row.manufacturer;
      const known = id === undefined ? this.insert('manufacturers', row.manufacturer) : this.find('manufacturers', id);
      row.manufacturer = { ...row.manufacturer, id: id ?? known?.id, name: known?.name ?? name };
    }
    if (name === 'orderProductAddons')
      row.order ??= { id: this.rows('orders').find(({ innerId }) => innerId === Number(row.orderInnerId))?.id };
    if (name === 'orders') {
      if (row.orderStatus) this.#linked('orderStatuses', row.orderStatus);
      for (const [key, table] of Object.entries(INCLUDED))
        if (row[key]) row[key] = { ...this.#linked(table, row[key]) };
    }
    try {
      return readRow((tableOf(name) as Table).schema(), row, name, {
        validation: 'strict',
        warn() {},
        secrets: [],
      }) as Row;
    } catch (error) {
      throw new Refusal(40005, (error as Error).message.replace(/ Correct the value.*/, ''));
    }
  }

  #logStatus({ id, orderStatus, dateUpdated }: Row): void {
    if (orderStatus) this.insert('orderHistories', { order: { id }, orderStatus, dateAdded: dateUpdated });
  }
}
