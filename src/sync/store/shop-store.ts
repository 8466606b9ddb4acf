import { randomHex } from '../../core/crypto.js';
import { DatabaseError } from '../errors.js';
import type { Driver, Value } from '../sql/driver.js';
import type { SyncFeedName } from '../types.js';
import type { Checkpoint } from './checkpoint.js';
import type { Table } from './entry.js';
import type { Writing } from './rows.js';

/**
 * One shop's part of a database. Every write raises the shop's revision, which makes writers take turns, and tells
 * without any clock whether a row was written before or after a request was sent.
 */
export class ShopStore {
  readonly #driver: Driver;
  readonly #shop: string;
  /** Changes when the shop is purged, so that a run from before cannot record rows as stored that are gone. */
  readonly #epoch: string;

  private constructor(driver: Driver, shop: string, epoch: string) {
    this.#driver = driver;
    this.#shop = shop;
    this.#epoch = epoch;
  }

  static async open(driver: Driver, shop: string): Promise<ShopStore> {
    const [row] = await driver.write((sql) =>
      sql.all(
        `INSERT INTO sync_shops (shop, epoch, revision) VALUES (?, ?, 0)
         ON CONFLICT (shop) DO UPDATE SET epoch = sync_shops.epoch RETURNING epoch`,
        [shop, randomHex(8)],
      ),
    );
    return new ShopStore(driver, shop, String(row?.epoch));
  }

  write<Result>(work: (writing: Writing) => Promise<Result>): Promise<Result> {
    const shop = this.#shop;
    return this.#driver.write(async (sql) => {
      const [row] = await sql.all<{ revision: number }>(
        'UPDATE sync_shops SET revision = revision + 1 WHERE shop = ? AND epoch = ? RETURNING revision',
        [shop, this.#epoch],
      );
      if (row) return work({ sql, shop, dialect: this.#driver.dialect, revision: row.revision });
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

  /** The next ids to ask the shop about: doubted rows, and stored ones not seen after the revision `unseenAfter`. */
  async idsToConfirm(
    table: Table,
    resource: SyncFeedName,
    unseenAfter: number,
    afterId: number,
    limit: number,
  ): Promise<number[]> {
    const rows = await this.#select<{ id: number }>(
      `SELECT id FROM sync_rows WHERE shop = ? AND table_name = ? AND id > ? AND resource = ?
       AND (doubted = 1 OR (revision <= ? AND state <> 'deleted' AND hash IS NOT NULL)) ORDER BY id LIMIT ${limit}`,
      table,
      afterId,
      resource,
      unseenAfter,
    );
    return rows.map(({ id }) => id);
  }

  /** A stored DTO. */
  async data(table: Table, id: number): Promise<Record<string, unknown> | undefined> {
    const [row] = await this.#select<{ json: string }>(
      `SELECT CAST(data AS TEXT) AS json FROM ${table} WHERE shop = ? AND id = ?`,
      id,
    );
    return row && JSON.parse(row.json);
  }

  async count(table: Table, resource: SyncFeedName): Promise<number> {
    const [row] = await this.#select<{ total: number }>(
      "SELECT count(*) AS total FROM sync_rows WHERE shop = ? AND table_name = ? AND resource = ? AND state = 'live'",
      table,
      resource,
    );
    return row?.total ?? 0;
  }

  /** The shop is the first parameter. */
  #select<Row>(statement: string, ...params: Value[]): Promise<Row[]> {
    return this.#driver.read((sql) => sql.all<Row>(statement, [this.#shop, ...params]));
  }
}
