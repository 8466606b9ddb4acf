import { randomHex } from '../../core/crypto.js';
import { DatabaseError } from '../errors.js';
import type { Driver, Sql, Value } from '../sql/driver.js';
import type { SyncFeedName } from '../types.js';
import type { Checkpoint } from './checkpoint.js';
import type { Table } from './entry.js';
import { storedDtos } from './json.js';
import type { Recording, Writing } from './tracking.js';

const IDS_AT_ONCE = 10_000;
const OF_RESOURCE = 'FROM sync_rows WHERE shop = ? AND table_name = ? AND resource = ?';
const LISTED = { live: "state = 'live'", trashed: "state = 'trashed'", both: "state <> 'deleted'" };

/** Which rows a list of the shop holds. */
export type Listed = keyof typeof LISTED;

/**
 * One shop's part of a database. Every write raises the shop's revision, which makes writers take turns, and tells
 * without any clock whether a row was written before or after a request was sent.
 */
export class ShopStore {
  readonly #driver: Driver;
  readonly shop: string;
  /** Changes when the shop is purged, so that a run from before cannot record rows as stored that are gone. */
  readonly #epoch: string;
  readonly #recording: Recording;

  private constructor(driver: Driver, shop: string, epoch: string, recording: Recording) {
    this.#driver = driver;
    this.shop = shop;
    this.#epoch = epoch;
    this.#recording = recording;
  }

  static async open(driver: Driver, shop: string, recording: Recording): Promise<ShopStore> {
    const [row] = await driver.write((sql) =>
      sql.all(
        `INSERT INTO sync_shops (shop, epoch, revision) VALUES (?, ?, 0)
         ON CONFLICT (shop) DO UPDATE SET epoch = sync_shops.epoch RETURNING epoch`,
        [shop, randomHex(8)],
      ),
    );
    return new ShopStore(driver, shop, String(row?.epoch), recording);
  }

  /** The same for every connection to this shop's part of this database. */
  get identity(): string {
    return `${this.#driver.label} ${this.#epoch}`;
  }

  withSignal(signal: AbortSignal): ShopStore {
    return new ShopStore(this.#driver.with({ signal }), this.shop, this.#epoch, this.#recording);
  }

  read<Result>(work: (scope: { sql: Sql; shop: string }) => Promise<Result>): Promise<Result> {
    return this.#driver.read((sql) => work({ sql, shop: this.shop }));
  }

  write<Result>(work: (writing: Writing) => Promise<Result>): Promise<Result> {
    const { shop } = this;
    return this.#driver.write(async (sql) => {
      const [row] = await sql.all<{ revision: number }>(
        'UPDATE sync_shops SET revision = revision + 1 WHERE shop = ? AND epoch = ? RETURNING revision',
        [shop, this.#epoch],
      );
      if (row)
        return work({ sql, shop, dialect: this.#driver.dialect, revision: row.revision, recording: this.#recording });
      throw new DatabaseError(`${shop} was purged from the database meanwhile. Sync again to copy it anew.`, {
        code: 'purged',
      });
    });
  }

  async revision(): Promise<number> {
    const [row] = await this.#select<{ revision: number }>('SELECT revision FROM sync_shops WHERE shop = ?');
    return row?.revision ?? 0;
  }

  async checkpoint(resource: SyncFeedName): Promise<Checkpoint> {
    const [row] = await this.#select<{ checkpoint: string }>(
      'SELECT checkpoint FROM sync_state WHERE shop = ? AND resource = ?',
      resource,
    );
    return row ? JSON.parse(row.checkpoint) : {};
  }

  /** The next ids to ask the shop about: doubted rows, and live ones not seen after the revision `unseenAfter`. */
  async idsToConfirm(
    table: Table,
    resource: SyncFeedName,
    unseenAfter: number,
    afterId: number,
    limit: number,
  ): Promise<number[]> {
    const rows = await this.#select<{ id: number }>(
      `SELECT id FROM sync_rows WHERE shop = ? AND table_name = ? AND id > ? AND resource = ?
       AND (doubted = 1 OR (revision <= ? AND state = 'live')) ORDER BY id LIMIT ${limit}`,
      table,
      afterId,
      resource,
      unseenAfter,
    );
    return rows.map(({ id }) => id);
  }

  /** A stored DTO. */
  async data(table: Table, id: number): Promise<Record<string, unknown> | undefined> {
    return (await this.read((scope) => storedDtos(scope, table, [id]))).get(id);
  }

  /** The rows in the table that are not marked as deleted. */
  storedCount(table: Table, resource: SyncFeedName): Promise<number> {
    return this.#count(table, resource, "state = 'live' AND hash IS NOT NULL");
  }

  /** The rows that the shop is thought to list, also those that were not copied. */
  listedCount(table: Table, resource: SyncFeedName, holds: Listed): Promise<number> {
    return this.#count(table, resource, LISTED[holds]);
  }

  /** Their ids, ascending. */
  async listedIds(table: Table, resource: SyncFeedName, holds: Listed): Promise<number[]> {
    const statement = `SELECT id ${OF_RESOURCE} AND ${LISTED[holds]} AND id > ? ORDER BY id LIMIT ${IDS_AT_ONCE}`;
    const ids: number[] = [];
    for (;;) {
      const rows = await this.#select<{ id: number }>(statement, table, resource, ids.at(-1) ?? 0);
      for (const { id } of rows) ids.push(id);
      if (rows.length < IDS_AT_ONCE) return ids;
    }
  }

  async #count(table: Table, resource: SyncFeedName, condition: string): Promise<number> {
    const statement = `SELECT count(*) AS total ${OF_RESOURCE} AND ${condition}`;
    const [row] = await this.#select<{ total: number }>(statement, table, resource);
    return row?.total ?? 0;
  }

  /** The shop is the first parameter. */
  #select<Row>(statement: string, ...params: Value[]): Promise<Row[]> {
    return this.#driver.read((sql) => sql.all<Row>(statement, [this.shop, ...params]));
  }
}
