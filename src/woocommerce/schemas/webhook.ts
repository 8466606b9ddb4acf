import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { timestampFields } from './common.js';

export type WebhookTopic =
  field.Open<`${'order' | 'product' | 'customer' | 'coupon'}.${'created' | 'updated' | 'deleted' | 'restored'}`>;

export const webhookSchema = once(() =>
  field.row({
    id: field.id(),
    name: field.text(),
    status: field.open<'active' | 'paused' | 'disabled'>(),
    topic: field.text() as field.Field<WebhookTopic>,
    resource: field.text(),
    event: field.text(),
    hooks: field.list(field.text()),
    delivery_url: field.text(),
    ...timestampFields(),
  }),
);

/** The shop never gives a webhook's secret back. */
export interface Webhook extends field.Infer<typeof webhookSchema> {}
