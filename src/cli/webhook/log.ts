import type { DeliveryStatus } from '../../webhooks/sender/log.js';
import { refuseShopFlags } from '../config/connections.js';
import type { Context } from '../context.js';
import { withDatabase } from '../database.js';
import { column } from '../output/columns.js';
import { fixedLayout, type OutputOptions, Printer } from '../output/printer.js';

interface LogFlags extends OutputOptions {
  db?: string;
  order?: number;
  status?: DeliveryStatus;
  shop?: string;
  limit?: number;
  stats?: boolean;
  /** In milliseconds. */
  prune?: number;
}

const ENTRY = [
  ...['created_at', 'delivery_id', 'shop', 'event', 'destination', 'webhook_url', 'status'].map((name) => column(name)),
  ...['order_id', 'product_id', 'attempt', 'response_code'].map((name) => column(name, true)),
  ...['response_body', 'error_message'].map((name) => column(name)),
];
const BRIEF = ['created_at', 'order_id', 'status', 'attempt', 'response_code', 'webhook_url', 'error_message'];
const STATS = ['successes24h', 'failures24h', 'total', 'activeProducts'].map((name) => column(name, true));
const PRUNED = fixedLayout([column('removed', true)]);

export async function log(context: Context, flags: LogFlags): Promise<void> {
  refuseShopFlags(context, 'webhook log');
  const printer = new Printer(context, flags);
  const layout = flags.stats ? fixedLayout(STATS, flags.fields) : fixedLayout(ENTRY, flags.fields, BRIEF);
  await withDatabase(context, { db: flags.db, create: false }, async (database) => {
    if (flags.prune) {
      return printer.one({ removed: await database.pruneDeliveryLog(new Date(Date.now() - flags.prune)) }, PRUNED);
    }
    if (flags.stats) return printer.one(await database.deliveryLog().stats(), layout);
    const { order: orderId, status, shop, limit } = flags;
    const count = await printer.list([await database.deliveryLog().list({ orderId, status, shop, limit })], layout);
    if (count === 0 && printer.format === 'table') context.messages.note('No attempts match.');
  });
}
