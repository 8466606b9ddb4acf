import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { postprocess } from '../../core/schema/pipes.js';
import * as field from './fields.js';
import * as input from './inputs.js';

export const WEBHOOK_EVENTS = [
  'order_confirm',
  'order_status_change',
  'abandoned_cart',
  'newsletter_subscribe',
  'newsletter_unsubscribe',
  'newsletter_update_subscriber',
] as const;

/** An event that ShopRenter can deliver. Products and customers have none. */
export type ShopRenterWebhookTopic = (typeof WEBHOOK_EVENTS)[number];

export const shopRenterWebhookSchema = once(() =>
  field.row({
    /** What `find()` and `delete()` take, as opaque text. */
    id: field.key(),
    /** Its name in the admin. Deliveries do not hold it. */
    label: field.text(),
    /** What sets it off. */
    event: field.open<ShopRenterWebhookTopic>(),
    /** Whether it is enabled. */
    status: field.boolean(),
    /** Where it delivers to. A `url` holds the receiver's token, so keep these out of logs. */
    webHookParameters: field.collection(
      field.row({
        /** The format of the delivery's body. */
        type: field.open<'json' | 'xml'>(),
        /** Where the shop posts each event. */
        url: field.text(),
        /** The fields to deliver. Empty for all. */
        fields: field.list(field.text()),
      }),
    ),
    /** How long after the event it delivers. Empty for at once. */
    webHookDelay: field.collection(
      field.row({
        /** How long the shop waits before it delivers, in `delayUnit`. */
        delay: field.number(),
        /** What `delay` counts. */
        delayUnit: field.open<'day' | 'hour'>(),
      }),
    ),
  }),
);

export const webhookCreate = once(() =>
  input.body({
    /** Its name in the admin. */
    label: input.filledText(),
    /** What sets it off. Deliveries do not name it, so give each event a URL of its own. */
    event: input.open<ShopRenterWebhookTopic>(),
    /** Whether it is enabled. */
    status: input.flag(),
    /** Where to deliver. `fields` chooses what a delivery holds, such as `order_innerId`; leave it out for the default. */
    webHookParameters: z.array(
      z.object({
        /** The format of the delivery's body. */
        type: input.open<'json' | 'xml'>(),
        /** Where the shop posts each event. */
        url: input.filledText(),
        // A webhook that was read has an empty list for "the default", where the API's own requests have none.
        /** The fields to deliver. Empty for all. */
        fields: z.optional(postprocess(z.array(z.string()), (fields) => (fields.length > 0 ? fields : undefined))),
      }),
    ),
    /** How long after the event to deliver. Leave it out for at once. */
    webHookDelay: z.optional(
      z.array(
        z.object({
          /** How long the shop waits before it delivers, in `delayUnit`. */
          delay: input.decimal(),
          /** What `delay` counts. */
          delayUnit: input.open<'day' | 'hour'>(),
        }),
      ),
    ),
  }),
);
export const webhookUpdate = once(() => z.partial(webhookCreate()));

/** A registered webhook. */
export type ShopRenterWebhook = field.RowOf<typeof shopRenterWebhookSchema>;
/** A new webhook. `webhooks().ensure()` builds these for the receiver. */
export type ShopRenterWebhookInput = input.InputOf<typeof webhookCreate>;
/** The fields of a webhook to change. */
export type ShopRenterWebhookUpdate = input.InputOf<typeof webhookUpdate>;
