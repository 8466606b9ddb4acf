import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { type WebhookTopic, webhookSchema } from '../schemas/webhook.js';
import { fieldsOf, type InputOf, type KeepsName, optional, writable } from './body.js';
import * as value from './values.js';

const target = () => ({
  /** What sets it off, such as `order.created`. One webhook has one topic. */
  topic: z
    .string()
    .check(z.regex(/^[\w-]+\.\S+$/, 'Expected a topic such as order.created')) as value.Value<WebhookTopic>,
  /** Where the shop posts each event. The shop must be able to reach it. */
  delivery_url: z.string().check(z.regex(/^https?:\/\/\S+$/, 'Expected an http or https address')),
});

const settings = () =>
  optional({
    /** A label for the admin's list. By default the shop makes one from the date. */
    name: value.text(),
    /** Only `active` delivers, and events in between are not sent later. A new webhook is always active. */
    status: value.choice('active', 'paused', 'disabled'),
    /** Signs the deliveries. Without one the shop makes its own, which the API never shows. */
    secret: value.requiredText(),
  });

export const webhookInputSchema = once(() =>
  writable(
    { ...target(), ...settings() },
    {
      read: fieldsOf(webhookSchema),
      finish(body, refuse) {
        if (body.status !== undefined && body.status !== 'active') {
          refuse('status', 'The shop makes every new webhook active. Change its status with update()');
        }
      },
    },
  ),
);

export const webhookUpdateSchema = once(() =>
  writable({ ...optional(target()), ...settings() }, { read: fieldsOf(webhookSchema) }),
);

export const wantedWebhookSchema = once(() =>
  z.strictObject({
    ...target(),
    /** Signs the deliveries. Give your receiver the same one. */
    secret: value.requiredText(),
    /** A label for the admin's list. */
    name: z.optional(value.requiredText()),
  }),
);

/** A new webhook. `webhooks().ensure()` creates one only if it is missing. */
export interface WebhookInput extends InputOf<typeof webhookInputSchema>, KeepsName {}
/** The fields of a webhook to change. */
export interface WebhookUpdate extends InputOf<typeof webhookUpdateSchema>, KeepsName {}

/** A webhook that `ensure()` is to keep active. */
export interface WantedWebhook extends InputOf<typeof wantedWebhookSchema>, KeepsName {}
