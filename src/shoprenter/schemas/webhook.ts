import * as z from 'zod/mini';
import { once } from '../../core/once.js';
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

export type ShopRenterWebhookTopic = (typeof WEBHOOK_EVENTS)[number];

export const shopRenterWebhookSchema = once(() =>
  field.row({
    id: field.key(),
    label: field.text(),
    event: field.open<ShopRenterWebhookTopic>(),
    status: field.boolean(),
    webHookParameters: field.collection(
      field.row({ type: field.open<'json' | 'xml'>(), url: field.text(), fields: field.list(field.text()) }),
    ),
    webHookDelay: field.collection(field.row({ delay: field.number(), delayUnit: field.open<'day' | 'hour'>() })),
  }),
);

export const webhookCreate = once(() =>
  input.body({
    label: input.filledText(),
    event: input.open<ShopRenterWebhookTopic>(),
    status: input.flag(),
    webHookParameters: z.array(
      z.object({
        type: input.open<'json' | 'xml'>(),
        url: input.filledText(),
        fields: z.optional(z.array(z.string())),
      }),
    ),
    webHookDelay: z.optional(z.array(z.object({ delay: input.decimal(), delayUnit: input.open<'day' | 'hour'>() }))),
  }),
);
export const webhookUpdate = once(() => z.partial(webhookCreate()));

export type ShopRenterWebhook = field.Infer<typeof shopRenterWebhookSchema>;
export type ShopRenterWebhookInput = input.InputOf<typeof webhookCreate>;
export type ShopRenterWebhookUpdate = input.InputOf<typeof webhookUpdate>;
