import { expect, it } from 'vitest';
import { memoryDeliveryLog } from '../../../src/webhooks/sender/index.js';
import { deliveryLogSuite, logEntry } from '../../contract/delivery-log-suite.js';

deliveryLogSuite('memoryDeliveryLog', () => ({ log: memoryDeliveryLog() }));

it('drops the oldest entries past its bound, and still counts them', async () => {
  const log = memoryDeliveryLog({ maxEntries: 2 });
  for (const id of [1, 2, 3]) await log.append(logEntry({ order_id: id, product_id: id }));
  expect(await log.list()).toMatchObject([{ order_id: 3 }, { order_id: 2 }]);
  expect(await log.stats()).toEqual({ successes24h: 3, failures24h: 0, total: 3, activeProducts: 3 });
});
