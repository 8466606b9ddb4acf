/** `debug` marks a delivery that was left unsent on purpose. */
export type DeliveryStatus = 'success' | 'failed' | 'debug';

/** One attempt, under the field names of UTB's own log. It holds no secret and no request body. */
export interface DeliveryLogEntry {
  /** The same on every attempt of one delivery. */
  delivery_id: string;
  /** The `shop` that the order was dispatched with. */
  shop: string | null;
  /** The order that was sent. */
  order_id: number;
  /** Such as `order_completed`. */
  event: string;
  /** The product that configures the destination; null for a destination from the sender's options. */
  product_id: number | null;
  /** The destination's name in the sender's options; null for one that a product configures. */
  destination: string | null;
  /** The origin, with `/…` for a path or query, as those often hold keys. Empty when there was no usable URL. */
  webhook_url: string;
  /** How this attempt ended. */
  status: DeliveryStatus;
  /** Counts from 1. */
  attempt: number;
  /** Null when no reply arrived. */
  response_code: number | null;
  /** The first 500 characters. */
  response_body: string;
  /** Null when nothing went wrong. */
  error_message: string | null;
  /** UTC, as `Date.prototype.toISOString` writes it. */
  created_at: string;
}

/** An entry must match every filter that is given. */
export interface DeliveryLogFilter {
  /** Only the entries of this order. */
  orderId?: number | undefined;
  /** Only the entries that ended so. */
  status?: DeliveryStatus | undefined;
  /** Only the entries that were dispatched with this `shop`. */
  shop?: string | undefined;
  /** Default 100. */
  limit?: number | undefined;
}

/** Counts of attempts. `debug` entries are not attempts, and count nowhere. */
export interface DeliveryStats {
  /** Within the last 24 hours. */
  successes24h: number;
  /** Within the last 24 hours. */
  failures24h: number;
  /** Successes and failures of all time. */
  total: number;
  /** Distinct products, told apart by shop, with an attempt in the last 24 hours. */
  activeProducts: number;
}

/** Where a sender records its attempts. */
export interface DeliveryLog {
  /** Records one attempt. */
  append(entry: DeliveryLogEntry): Promise<void>;
  /** The entry that was appended last comes first. */
  list(filter?: DeliveryLogFilter): Promise<DeliveryLogEntry[]>;
  /** Counts over the whole log. */
  stats(): Promise<DeliveryStats>;
}
