import { randomHex } from '../core/crypto.js';
import type { CallOptions } from '../core/options.js';
import type { OptionSchema } from '../core/schema/options.js';
import { readRow } from '../core/schema/read-row.js';
import * as rule from '../core/schema/rules.js';
import type { Params } from '../http/types.js';
import type { Connection } from '../wordpress/rest/connection.js';
import { withTotalsInStatedUnit } from './order-totals.js';
import { orderSchema, type StoreOrder } from './schemas/order.js';

/** What proves that an order is the caller's. */
export interface GuestOrderOptions extends CallOptions {
  /** The checkout's `order_key`. */
  key: string;
  /** In any case. */
  billing_email: string;
}

export const guestOrderOptions = (): OptionSchema<GuestOrderOptions> => ({
  key: rule.required(rule.text()),
  billing_email: rule.required(rule.text()),
  signal: rule.signal(),
});

/** Makes an address that no page cache has seen. One that served `GET cart` twice would give two shoppers one cart. */
export const uncached = (): Params => ({ _: randomHex(8) });

/** A browser on another origin may read the reply only if `headers` hold a cart's token. */
export async function readOrder(
  connection: Connection,
  id: number,
  { key, billing_email, signal }: GuestOrderOptions,
  headers?: Record<string, string>,
): Promise<StoreOrder> {
  const query = { key, billing_email, ...uncached() };
  const { body } = await connection.api.send(
    connection.to('GET', `order/${id}`, { query, headers, expect: 'object', signal }),
  );
  const { reading, settings } = connection.api;
  return readRow(orderSchema(), withTotalsInStatedUnit(body, settings.warn), 'order', reading);
}
