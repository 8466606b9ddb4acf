import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { ConfigError } from '../../src/core/errors.js';
import type { DeliveryLog, DeliveryLogEntry, DeliveryLogFilter } from '../../src/webhooks/sender/log.js';

export interface LogUnderTest {
  log: DeliveryLog;
  dispose?(): unknown;
}

const hoursAgo = (hours: number) => new Date(Date.now() - hours * 3_600_000).toISOString();

export const logEntry = (fields: Partial<DeliveryLogEntry> = {}): DeliveryLogEntry => ({
  delivery_id: 'delivery-1',
  shop: null,
  order_id: 42,
  event: 'order_completed',
  product_id: 7,
  destination: null,
  webhook_url: 'https://crm.example',
  status: 'success',
  attempt: 1,
  response_code: 200,
  response_body: 'ok',
  error_message: null,
  created_at: hoursAgo(0),
  ...fields,
});

/** What every `DeliveryLog` must do. `open` gives a new, empty log for each test. */
export function deliveryLogSuite(name: string, open: () => LogUnderTest | Promise<LogUnderTest>): void {
  describe(`${name} as a DeliveryLog`, () => {
    let opened: LogUnderTest;
    let log: DeliveryLog;

    /** Numbers the entries through `attempt`, so that tests can name them. */
    async function append(...entries: Partial<DeliveryLogEntry>[]): Promise<void> {
      for (const [index, fields] of entries.entries()) await log.append(logEntry({ attempt: index + 1, ...fields }));
    }
    const numbers = async (filter?: DeliveryLogFilter) => (await log.list(filter)).map((entry) => entry.attempt);

    beforeEach(async () => {
      opened = await open();
      log = opened.log;
    });
    afterEach(async () => void (await opened.dispose?.()));

    it('starts empty', async () => {
      expect(await log.list()).toEqual([]);
      expect(await log.stats()).toEqual({ successes24h: 0, failures24h: 0, total: 0, activeProducts: 0 });
    });

    it('returns every field as it was given', async () => {
      const full = logEntry({
        shop: "Anna's shop",
        order_id: 2 ** 40,
        product_id: 2 ** 41,
        response_body: `'); DROP TABLE log;-- "ő" \\ 🎁`,
        created_at: '2026-03-29T01:30:00.123Z',
      });
      const bare = logEntry({
        product_id: null,
        destination: 'crm',
        status: 'failed',
        response_code: null,
        response_body: '',
        error_message: 'No connection was made.',
      });
      await log.append(full);
      await log.append(bare);
      expect(await log.list()).toEqual([bare, full]);
    });

    it('lists the last appended first, whatever the clocks said', async () => {
      const created_at = hoursAgo(1);
      await append({ created_at }, { created_at }, { created_at: hoursAgo(2) });
      expect(await numbers()).toEqual([3, 2, 1]);
    });

    it('filters by order, status and shop, and limits after filtering', async () => {
      await append({ order_id: 1, status: 'failed' }, { order_id: 1, shop: 'a' }, { status: 'failed', shop: 'A' }, {});
      expect(await numbers({ orderId: 1 })).toEqual([2, 1]);
      expect(await numbers({ status: 'failed' })).toEqual([3, 1]);
      expect(await numbers({ shop: 'a' })).toEqual([2]);
      expect(await numbers({ shop: "%' OR '1'='1" })).toEqual([]);
      expect(await numbers({ orderId: 1, status: 'failed' })).toEqual([1]);
      expect(await numbers({ status: 'failed', limit: 1 })).toEqual([3]);
    });

    it('keeps entries that arrive together, and lists 100 by default', async () => {
      await Promise.all(Array.from({ length: 105 }, () => log.append(logEntry())));
      expect(await log.list()).toHaveLength(100);
      expect(await log.list({ limit: 1000 })).toHaveLength(105);
    });

    it.each([{ order_id: 1 }, { orderId: '1' }, { status: 'error' }, { shop: '' }, { limit: 0 }])(
      'refuses the filter %j',
      async (filter) => {
        await expect(log.list(filter as DeliveryLogFilter)).rejects.toThrow(ConfigError);
      },
    );

    it('counts attempts in the last 24 hours and of all time', async () => {
      await append(
        { created_at: hoursAgo(24.1), product_id: 1 },
        { created_at: hoursAgo(24.1), product_id: 1, status: 'failed' },
        { created_at: hoursAgo(23.9), product_id: 2 },
        { product_id: 2, status: 'failed' },
        { product_id: 2, shop: 'other' },
        { product_id: null, destination: 'crm' },
        { product_id: 3, status: 'debug' },
      );
      expect(await log.stats()).toEqual({ successes24h: 3, failures24h: 1, total: 6, activeProducts: 2 });
    });

    it('is not changed through an entry that it was given or has returned', async () => {
      const given = logEntry();
      await log.append(given);
      given.order_id = 1;
      (await log.list())[0]!.order_id = 2;
      expect(await log.list()).toMatchObject([{ order_id: 42 }]);
    });
  });
}
