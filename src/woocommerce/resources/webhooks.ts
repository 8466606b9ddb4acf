import * as z from 'zod/mini';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import { sliceOf } from '../../query/scan.js';
import type { Query } from '../../query/types.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import { pagedList } from '../../wordpress/rest/lists.js';
import { defineResource, ownMethods } from '../../wordpress/rest/query.js';
import type { ListReader, Resource, ResourceCall } from '../../wordpress/rest/resource.js';
import { type PermanentDeleteOptions, permanentDeleteOptions } from '../inputs/common.js';
import {
  type WantedWebhook,
  type WebhookInput,
  type WebhookUpdate,
  webhookInputSchema,
  webhookUpdateSchema,
} from '../inputs/webhook.js';
import { type Webhook, webhookSchema } from '../schemas/webhook.js';
import { compareWebhook } from './comparisons.js';
import { type EnsuredWebhooks, type EnsureWebhooksOptions, ensureWebhooks } from './ensure-webhooks.js';
import { contextFilter, idFilters, searchText } from './filters.js';

export interface WebhookMethods {
  /**
   * Makes the webhooks that deliver to the list's addresses match the list: creates missing ones, makes the others
   * active with the given secret, and deletes the rest. Webhooks with other addresses are left alone.
   */
  ensure(wanted: readonly WantedWebhook[], options?: EnsureWebhooksOptions): Promise<EnsuredWebhooks>;
}

export const webhooks = /* @__PURE__ */ defineResource(() => ({
  name: 'webhooks',
  path: 'webhooks',
  schema: rowType<Webhook>(webhookSchema),
  // The route also lists `after` and `before`, but drops their time of day.
  filters: () => ({
    ...contextFilter(),
    ...idFilters(),
    /** Part of the name. */
    search: searchText(),
    /** `disabled` finds those that the shop has given up on. */
    status: z.enum(['all', 'active', 'paused', 'disabled']),
  }),
  sorts: ['id', 'date', 'title'],
  list: numberedList,
  create: inputType<WebhookInput>(webhookInputSchema),
  update: inputType<WebhookUpdate>(webhookUpdateSchema),
  delete: inputType<PermanentDeleteOptions>(permanentDeleteOptions),
  batch: true,
  afterWrite: [compareWebhook()],
  methods: ownMethods<WebhookMethods>({ ensure }),
}));

interface WebhookTypes extends TypesOf<typeof webhooks> {}
/** What `woo.webhooks()` returns. */
export type WebhookQuery = Query<WebhookTypes>;

async function ensure(
  { query, connection }: ResourceCall,
  wanted: readonly WantedWebhook[],
  options?: EnsureWebhooksOptions,
): Promise<EnsuredWebhooks> {
  query.refuseFilters('ensure');
  return ensureWebhooks(webhooks(connection), wanted, options);
}

/** The route ignores `offset`. Shops have few webhooks, so a page is cut from all of them. */
function numberedList(connection: Connection, resource: Resource): ListReader {
  const list = pagedList(connection, resource, { numbered: true });
  return {
    ...list,
    page: (state, perPage, page, signal) => sliceOf(list.scan(state, signal), (page - 1) * perPage, page * perPage),
  };
}
