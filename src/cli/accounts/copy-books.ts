/** The books of a synced copy. Amounts come from each row's `data`, since SQLite's own numbers are not exact. */
import { ceilToSecond, parseMoment, toDigits } from '../../core/dates.js';
import { ConfigError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import { shopRenterEntry } from '../../ledger/shoprenter-entries.js';
import { refundEntry, saleEntry } from '../../ledger/woocommerce-entries.js';
import { withDriver } from '../../sync/database.js';
import type { Value } from '../../sync/sql/driver.js';
import type { Database } from '../../sync/types.js';
import type { Context } from '../context.js';
import { EXIT, Failure } from '../exit.js';
import type { Books, Candidate, Scope } from './scope.js';

const AT_ONCE = 500;
const DAY_MS = 86_400_000;

interface Stored {
  id: number;
  status: string | null;
  order_data: string;
  refund_data?: string;
}

/** SQL, with the values of its placeholders. */
type Condition = [sql: string, ...values: Value[]];

export async function copyBooks(context: Context, database: Database, named: string | undefined): Promise<Books> {
  const { messages, host } = context;
  const copies = (await database.status()).filter(({ resource }) => resource === 'orders');
  const shops = copies.map(({ shop }) => shop).join(', ');
  if (named === undefined && copies.length > 1)
    throw new ConfigError(`The database has the orders of ${shops}. Choose one with --shop.`);
  const copy = copies.find(({ shop }) => named === undefined || shop === named.replace(/\/$/, ''));
  if (!copy) {
    const advice = shops ? `It has those of ${shops}.` : 'Run storewire sync orders first.';
    throw new Failure(
      `The database has no orders${named === undefined ? '' : ` of ${show(named)}`}. ${advice}`,
      EXIT.notFound,
    );
  }
  const { shop, syncedAt, unfinished } = copy;
  if (syncedAt) messages.note(`From the copy of ${shop}, as of ${syncedAt}.`);
  if (unfinished || !syncedAt) messages.warn('The last sync has not finished, so orders may be missing.');

  // Not by query(), which would read a user's own table where that has the name of ours.
  const select = <Row>(statement: string, values: readonly Value[]): Promise<Row[]> =>
    withDriver(database, host.signal, (driver) => driver.read((sql) => sql.all<Row>(statement, values)));

  /** `from` names the orders `o`, and `id` is the column to page by. */
  async function* pages(columns: string, from: string, id: string, conditions: Condition[]): AsyncGenerator<Stored[]> {
    const where = conditions.map(([sql]) => ` AND ${sql}`).join('');
    const statement = `SELECT ${id} AS id, o.status, CAST(o.data AS TEXT) AS order_data${columns} FROM ${from}
      WHERE o.shop = ? AND o.deleted_at IS NULL AND ${id} > ?${where} ORDER BY ${id} LIMIT ${AT_ONCE}`;
    for (let lastId: number | undefined = 0; lastId !== undefined; ) {
      host.signal.throwIfAborted();
      const values: Value[] = [shop, lastId, ...conditions.flatMap(([, ...own]) => own)];
      const rows = await select<Stored>(statement, values);
      yield rows;
      lastId = rows[AT_ONCE - 1]?.id;
    }
  }

  async function* readWooCommerce(scope: Scope): AsyncGenerator<Candidate[]> {
    const [missing] = await select('SELECT 1 FROM woo_refunds WHERE shop = ? AND data IS NULL LIMIT 1', [shop]);
    if (missing) messages.warn('The copy lacks the dates of some refunds, so they are not counted. Sync it again.');
    const { date } = scope;
    for await (const rows of pages('', 'woo_orders o', 'o.id', within(scope, 'o', date, `date_${date}`)))
      yield rows.map((row) => ({ status: row.status ?? '', entry: saleEntry(JSON.parse(row.order_data)) }));

    const joined = 'woo_refunds r JOIN woo_orders o ON o.shop = r.shop AND o.id = r.order_id';
    const conditions: Condition[] = [['r.data IS NOT NULL'], ...within(scope, 'r', 'created', 'date_created')];
    for await (const rows of pages(', CAST(r.data AS TEXT) AS refund_data', joined, 'r.id', conditions)) {
      yield rows.map(({ status, order_data, refund_data }) => ({
        status: status ?? '',
        entry: refundEntry(JSON.parse(refund_data as string), JSON.parse(order_data)),
      }));
    }
  }

  async function* readShopRenter(scope: Scope): AsyncGenerator<Candidate[]> {
    const conditions: Condition[] = [['o.status_id IS NOT NULL'], ...within(scope, 'o', 'created', 'dateCreated')];
    for await (const rows of pages('', 'shoprenter_orders o', 'o.id', conditions)) {
      if (rows.some(({ status }) => status === null)) {
        const message = 'The copy lacks the names of some statuses, so cancelled orders may be counted.';
        messages.warnOnce({ code: 'unnamed_status', message });
      }
      yield rows.map((row) => ({ status: row.status ?? '', entry: shopRenterEntry(JSON.parse(row.order_data)) }));
    }
  }

  // A WooCommerce shop goes by its URL, and a ShopRenter shop by its name.
  return shop.includes('://')
    ? { platform: 'woocommerce', read: readWooCommerce }
    : { platform: 'shoprenter', read: readShopRenter };
}

/** The day's column lets the index do the work, and the time decides. `field` is the local time in `data`. */
function within({ bounds }: Scope, table: string, event: string, field: string): Condition[] {
  return bounds.flatMap(({ side, flag, text }): Condition[] => {
    const { ms, local } = parseMoment(flag, text);
    const [compare, margin] = side === 'after' ? ['>=', -DAY_MS] : ['<', 2 * DAY_MS];
    const second = toDigits(ceilToSecond(ms));
    const day = toDigits(Math.min(ms + margin, Date.UTC(9999, 11, 31))).slice(0, 10);
    return [
      [`${table}.${event}_day ${compare} ?`, day],
      local
        ? [`${table}.data ->> '${field}' ${compare} ?`, second]
        : [`${table}.${event}_at ${compare} ?`, `${second}Z`],
    ];
  });
}
