import { ConfigError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import type { DeliveryLog, DeliveryLogEntry, DeliveryStats } from '../../webhooks/sender/log.js';
import { checkLogFilter } from '../../webhooks/sender/log-filter.js';
import { type Driver, storable, type Value } from '../sql/driver.js';

const DAY_MS = 24 * 3_600_000;
/** Small enough that a sender's own writes get their turn in between. */
const PRUNED_AT_ONCE = 1000;
const COLUMNS: readonly (keyof DeliveryLogEntry)[] = [
  'delivery_id',
  'shop',
  'order_id',
  'event',
  'product_id',
  'destination',
  'webhook_url',
  'status',
  'attempt',
  'response_code',
  'response_body',
  'error_message',
  'created_at',
];

const toValue = (value: Value): Value => (typeof value === 'string' ? storable(value) : value);

export function databaseLog(driver: Driver): DeliveryLog {
  return {
    async append(entry) {
      const row = Object.fromEntries(COLUMNS.map((name) => [name, toValue(entry[name])]));
      await driver.write((sql) => sql.insert('webhook_log', [row]));
    },

    async list(filter) {
      const { orderId, status, shop, limit } = checkLogFilter(filter);
      const given = Object.entries({ order_id: orderId, status, shop }).filter(([, value]) => value !== undefined);
      const where = given.length > 0 ? `WHERE ${given.map(([name]) => `${name} = ?`).join(' AND ')}` : '';
      const entries = await driver.read((sql) =>
        sql.all<DeliveryLogEntry>(
          `SELECT ${COLUMNS.join(', ')} FROM webhook_log ${where} ORDER BY position DESC LIMIT ?`,
          [...given.map(([, value]) => toValue(value ?? null)), limit],
        ),
      );
      return entries.map((entry) => ({ ...entry }));
    },

    async stats() {
      const since = new Date(Date.now() - DAY_MS).toISOString();
      const recent = 'FROM webhook_log WHERE created_at >= ?';
      const [stats] = await driver.read((sql) =>
        sql.all<DeliveryStats>(
          `SELECT (SELECT count(*) ${recent} AND status = 'success') AS "successes24h",
             (SELECT count(*) ${recent} AND status = 'failed') AS "failures24h",
             (SELECT count(*) FROM webhook_log WHERE status <> 'debug') AS total,
             (SELECT count(*) FROM (SELECT DISTINCT shop, product_id ${recent} AND status <> 'debug' AND product_id IS NOT NULL)
               AS products) AS "activeProducts"`,
          [since, since, since],
        ),
      );
      return { ...(stats as DeliveryStats) };
    },
  };
}

export async function pruneLog(driver: Driver, before: Date): Promise<number> {
  // Times are compared as text, which only works for years of four digits.
  const bound = before instanceof Date ? before.toJSON() : null;
  if (!bound || !/^\d{4}-/.test(bound)) {
    throw new ConfigError(`pruneDeliveryLog() takes a valid Date, but got ${show(before)}.`);
  }
  let total = 0;
  for (let removed = PRUNED_AT_ONCE; removed === PRUNED_AT_ONCE; total += removed) {
    removed = await driver.write((sql) =>
      sql.run(
        `DELETE FROM webhook_log
         WHERE position IN (SELECT position FROM webhook_log WHERE created_at < ? LIMIT ${PRUNED_AT_ONCE})`,
        [bound],
      ),
    );
  }
  await driver.scrub();
  return total;
}
