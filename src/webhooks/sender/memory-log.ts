import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import type { DeliveryLog, DeliveryLogEntry, DeliveryLogFilter, DeliveryStats } from './log.js';
import { checkLogFilter } from './log-filter.js';

/** How much a log in memory keeps. */
export interface MemoryDeliveryLogOptions {
  /**
   * Older entries are dropped, but still count in the statistics.
   * @default 10_000
   */
  maxEntries?: number | undefined;
}

const logOptions = (): OptionSchema<MemoryDeliveryLogOptions> => ({ maxEntries: rule.wholeNumber(1) });

interface Tally {
  success: number;
  failed: number;
  readonly products: Set<string>;
}

const MINUTE_MS = 60_000;
const MINUTES_A_DAY = 24 * 60;

/** A log in this process's memory, lost on exit. Its 24 hours are exact to the minute. */
export function memoryDeliveryLog(options: MemoryDeliveryLogOptions = {}): DeliveryLog {
  const { maxEntries = 10_000 } = checkOptions('memoryDeliveryLog', options, logOptions);
  const entries: DeliveryLogEntry[] = [];
  const byMinute = new Map<number, Tally>();
  let total = 0;

  function forgetOldMinutes(): void {
    const oldest = Math.floor(Date.now() / MINUTE_MS) - MINUTES_A_DAY;
    for (const minute of byMinute.keys()) if (minute < oldest) byMinute.delete(minute);
  }

  return {
    async append(entry: DeliveryLogEntry): Promise<void> {
      if (entries.push({ ...entry }) > maxEntries) entries.shift();
      if (entry.status === 'debug') return;
      total++;
      const minute = Math.floor(Date.parse(entry.created_at) / MINUTE_MS);
      if (!byMinute.has(minute)) forgetOldMinutes();
      const tally = byMinute.get(minute) ?? { success: 0, failed: 0, products: new Set() };
      byMinute.set(minute, tally);
      tally[entry.status]++;
      if (entry.product_id !== null) tally.products.add(JSON.stringify([entry.shop, entry.product_id]));
    },
    async list(filter?: DeliveryLogFilter): Promise<DeliveryLogEntry[]> {
      const { orderId, status, shop, limit } = checkLogFilter(filter);
      return entries
        .filter(
          (entry) =>
            (orderId === undefined || entry.order_id === orderId) &&
            (status === undefined || entry.status === status) &&
            (shop === undefined || entry.shop === shop),
        )
        .slice(-limit)
        .reverse()
        .map((entry) => ({ ...entry }));
    },
    async stats(): Promise<DeliveryStats> {
      forgetOldMinutes();
      const tallies = [...byMinute.values()];
      return {
        successes24h: tallies.reduce((sum, tally) => sum + tally.success, 0),
        failures24h: tallies.reduce((sum, tally) => sum + tally.failed, 0),
        total,
        activeProducts: new Set(tallies.flatMap((tally) => [...tally.products])).size,
      };
    },
  };
}
