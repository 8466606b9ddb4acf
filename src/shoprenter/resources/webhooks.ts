import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import { defineResource, ownMethods } from '../rest/query.js';
import { byResending } from '../rest/updates.js';
import * as webhook from '../schemas/webhook.js';
import { type EnsureMethod, ensure } from './ensure-webhooks.js';

export const webhooks = /* @__PURE__ */ defineResource(() => ({
  name: 'webhooks',
  path: 'webHooks',
  schema: rowType<webhook.ShopRenterWebhook>(webhook.shopRenterWebhookSchema),
  // Their URLs hold tokens.
  uncached: true,
  create: inputType<webhook.ShopRenterWebhookInput>(webhook.webhookCreate),
  update: inputType<webhook.ShopRenterWebhookUpdate>(webhook.webhookUpdate),
  updateBy: byResending,
  delete: true,
  collections: ['webHookParameters', 'webHookDelay'],
  methods: ownMethods<EnsureMethod>({ ensure }),
}));

interface WebhookTypes extends TypesOf<typeof webhooks> {}
/** What `sr.webhooks()` returns. */
export type ShopRenterWebhookQuery = Query<WebhookTypes>;
