import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { timestampFields } from './common.js';

/** A resource and an event, such as `order.created`, or `action.` and the name of a WordPress hook. */
export type WebhookTopic =
  field.Open<`${'order' | 'product' | 'customer' | 'coupon'}.${'created' | 'updated' | 'deleted' | 'restored'}`>;

/** Reads a webhook's settings, not a delivery, from raw JSON: `webhookSchema().parse(json)`. */
export const webhookSchema = once(() =>
  field.row({
    /** Deliveries carry it in the header `X-WC-Webhook-ID`. */
    id: field.id(),
    /** A label for the admin's list. */
    name: field.text(),
    /** Only `active` delivers. The shop sets `disabled` by itself after repeated failures, and resends nothing. */
    status: field.open<'active' | 'paused' | 'disabled'>(),
    /** What sets it off, such as `order.created`. */
    topic: field.text() as field.Field<WebhookTopic>,
    /** The part of `topic` before the dot. */
    resource: field.text(),
    /** The part of `topic` after the dot. */
    event: field.text(),
    /** The WordPress actions behind `topic`. */
    hooks: field.list(field.text()),
    /** Where the shop posts each event. */
    delivery_url: field.text(),
    ...timestampFields(),
  }),
);

/** A subscription to one of the shop's events. The shop never gives its secret back. */
export interface Webhook extends field.Infer<typeof webhookSchema> {}
