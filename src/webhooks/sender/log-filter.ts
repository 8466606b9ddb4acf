import { ConfigError } from '../../core/errors.js';
import { oneOf, positiveInteger, refuseUnknownOptions } from '../../core/options.js';
import { show } from '../../core/values.js';
import type { DeliveryLogFilter } from './log.js';

/** Checks a filter and fills in its limit. Every log calls it, so that a bad filter fails alike in all of them. */
export function checkLogFilter(filter: DeliveryLogFilter = {}): DeliveryLogFilter & { limit: number } {
  refuseUnknownOptions('list()', filter, ['orderId', 'status', 'shop', 'limit']);
  if (filter.orderId !== undefined) positiveInteger('orderId', filter.orderId);
  if (filter.status !== undefined) oneOf('status', filter.status, ['success', 'failed', 'debug']);
  checkShop(filter.shop);
  return { ...filter, limit: positiveInteger('limit', filter.limit ?? 100) };
}

/** A shop's name as it is stored, where null stands for none. */
export function checkShop(shop: unknown): string | null {
  if (shop === undefined) return null;
  if (typeof shop === 'string' && shop !== '') return shop;
  throw new ConfigError(`shop must be your name for the shop, as text, but is ${show(shop)}.`);
}
