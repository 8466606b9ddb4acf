import type { CallOptions } from '../../core/options.js';
import type { UtbOrder } from '../../utb/schemas.js';
import type { Coupon } from '../../woocommerce/schemas/coupon.js';
import type { Customer } from '../../woocommerce/schemas/customer.js';
import type { Order } from '../../woocommerce/schemas/order.js';
import type { Product } from '../../woocommerce/schemas/product.js';
import type {
  ShopRenterAbandonedCart,
  ShopRenterDeliveredOrder,
  ShopRenterSubscriber,
} from './schemes/shoprenter-schemas.js';

/** Who sends the deliveries, which decides how they are verified and read. */
export type WebhookScheme = 'woocommerce' | 'utb' | 'shoprenter';

export interface EventOf<Scheme extends WebhookScheme, Resource extends string, Topic extends string, Data> {
  scheme: Scheme;
  /** What `data` is. In a `*` listener, narrow by this first. */
  resource: Resource;
  /** The platform's own name for the event. */
  topic: Topic;
  data: Data;
  /** The shop: a URL without a trailing slash, or a name. Empty when nothing names it. */
  source: string;
  /** The JSON text that `data` was read from. */
  body: string;
  /** A hash of source, topic and body, which every copy of a delivery shares. */
  fingerprint: string;
  /** When the delivery arrived, in UTC. */
  receivedAt: string;
  /** Counts from 1, and rises only with a queue's retries. */
  attempt: number;
}

type WooEventOf<Resource extends string, Topic extends string, Data> = EventOf<'woocommerce', Resource, Topic, Data>;

type RowEvent<Resource extends string, Row> =
  | WooEventOf<Resource, `${Resource}.created`, Row>
  | WooEventOf<Resource, `${Resource}.updated`, Row>
  | WooEventOf<Resource, `${Resource}.restored`, Row>
  | WooEventOf<Resource, `${Resource}.deleted`, { id: number }>;

/** What the shop signed and sent in place of a row that it could not read. */
export interface ErrorPayload {
  /** The topic that it came under. */
  topic: string;
  code: string;
  message: string;
  status: number | null;
}

type WooCommerceEvent =
  | RowEvent<'order', Order>
  | RowEvent<'product', Product>
  | RowEvent<'customer', Customer>
  | RowEvent<'coupon', Coupon>
  | WooEventOf<'action', `action.${string}`, { action: string; arg: unknown }>
  | WooEventOf<'error', 'error', ErrorPayload>
  | WooEventOf<'unknown', string, unknown>;

type UtbEvent = EventOf<'utb', 'order', `order_${string}`, UtbOrder> | EventOf<'utb', 'custom', 'custom', unknown>;

/** The part of a ShopRenter client that `refetch` uses. */
export interface OrderReader<Row> {
  invalidate(event: { topic: string }): unknown;
  orders(): { findOrFail: (id: string | number, options?: CallOptions) => Promise<Row> };
}

interface ShopRenterOrderEvent<Topic extends string>
  extends EventOf<'shoprenter', 'order', Topic, ShopRenterDeliveredOrder> {
  /** The order as the API has it now, past any cache: `await event.refetch(sr)`. */
  refetch<Row>(client: OrderReader<Row>, options?: CallOptions): Promise<Row>;
}

type NewsletterEvent<Topic extends string> = EventOf<'shoprenter', 'newsletter', Topic, ShopRenterSubscriber>;

type ShopRenterEvent =
  | ShopRenterOrderEvent<'order_confirm'>
  | ShopRenterOrderEvent<'order_status_change'>
  | NewsletterEvent<'newsletter_subscribe'>
  | NewsletterEvent<'newsletter_unsubscribe'>
  | NewsletterEvent<'newsletter_update_subscriber'>
  | EventOf<'shoprenter', 'cart', 'abandoned_cart', ShopRenterAbandonedCart>
  | EventOf<'shoprenter', 'unknown', string, unknown>;

interface EventsByScheme {
  woocommerce: WooCommerceEvent;
  utb: UtbEvent;
  shoprenter: ShopRenterEvent;
}

type KnownEvent<Scheme extends WebhookScheme> = Exclude<EventsByScheme[Scheme], { resource: 'unknown' }>;

/** Spelt out so that they complete in the editor; a shop's own statuses pass too. */
type UtbTopic = `order_${'completed' | 'processing' | 'pending' | 'refunded' | 'cancelled' | 'failed'}`;

/** What `receiver.on()` takes: a topic, all topics of a resource (`order.*`), or everything (`*`). */
export type WebhookPattern<Scheme extends WebhookScheme = WebhookScheme> =
  | KnownEvent<Scheme>['topic']
  | (Scheme extends 'utb' ? UtbTopic : never)
  | `${Exclude<KnownEvent<Scheme>['resource'], 'error' | 'custom' | 'cart'>}.*`
  | '*';

type Matching<Event, Pattern> = Event extends { resource: infer Resource extends string; topic: infer Topic }
  ? Pattern extends Topic | `${Resource}.*`
    ? Event
    : never
  : never;

/** The events of a scheme that a pattern matches: `WebhookEvent<'woocommerce', 'order.created'>`. */
export type WebhookEvent<
  Scheme extends WebhookScheme = WebhookScheme,
  Pattern extends WebhookPattern<Scheme> = '*',
> = Pattern extends '*' ? EventsByScheme[Scheme] : Matching<KnownEvent<Scheme>, Pattern>;

/** Any event, as the receiver's own code sees it. */
export type AnyEvent = EventOf<WebhookScheme, string, string, unknown>;
