import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { type WebhookTopic, webhookSchema } from '../schemas/webhook.js';
import { fieldsOf, type InputOf, optional, writable } from './body.js';
import * as value from './values.js';

const target = () => ({
  topic: z
    .string()
    .check(z.regex(/^[\w-]+\.\S+$/, 'Expected a topic such as order.created')) as value.Value<WebhookTopic>,
  delivery_url: z.string().check(z.regex(/^https?:\/\/\S+$/, 'Expected an http or https address')),
});

const settings = () =>
  optional({
    name: value.text(),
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
  z.strictObject({ ...target(), secret: value.requiredText(), name: z.optional(value.requiredText()) }),
);

export interface WebhookInput extends InputOf<typeof webhookInputSchema> {}
export interface WebhookUpdate extends InputOf<typeof webhookUpdateSchema> {}

/** A webhook that `ensure()` is to keep active. */
export interface WantedWebhook extends InputOf<typeof wantedWebhookSchema> {}
