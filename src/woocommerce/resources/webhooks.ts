import * as z from 'zod/mini';
import { ResponseError } from '../../core/errors.js';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { RawRow } from '../../query/hooks.js';
import type { QueryState, Signal } from '../../query/source.js';
import type { Query } from '../../query/types.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import { MAX_PER_PAGE, pagedList } from '../../wordpress/rest/lists.js';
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
    search: searchText(),
    status: z.enum(['all', 'active', 'paused', 'disabled']),
  }),
  sorts: ['id', 'date', 'title'],
  list: numberedList,
  create: inputType<WebhookInput>(webhookInputSchema),
  update: inputType<WebhookUpdate>(webhookUpdateSchema),
  delete: inputType<PermanentDeleteOptions>(permanentDeleteOptions),
  batch: true,
  methods: ownMethods<WebhookMethods>({ ensure }),
}));

interface WebhookTypes extends TypesOf<typeof webhooks> {}
export type WebhookQuery = Query<WebhookTypes>;

async function ensure(
  { query, connection }: ResourceCall,
  wanted: readonly WantedWebhook[],
  options?: EnsureWebhooksOptions,
): Promise<EnsuredWebhooks> {
  query.refuseFilters('ensure');
  return ensureWebhooks(webhooks(connection), wanted, options);
}

/** The route ignores `offset`. Numbered pages shift when rows go, so all are read before the caller gets any. */
function numberedList(connection: Connection, resource: Resource): ListReader {
  const { firstRequest } = pagedList(connection, resource);

  async function all(state: QueryState, signal: Signal): Promise<unknown[]> {
    const request = firstRequest({ ...state, limit: undefined });
    const found = new Map<unknown, RawRow>();
    for (let page = 1; ; page++) {
      const query = { ...request.query, ...(page > 1 && { page: String(page) }) };
      const rows = (await connection.api.send({ ...request, query, signal })).body as RawRow[];
      const before = found.size;
      for (const row of rows) found.set(row?.id, row);
      if (rows.length < MAX_PER_PAGE) return [...found.values()];
      if (found.size === before) {
        throw new ResponseError('The shop gives the same webhooks for every page. Exempt the API from its page cache.');
      }
    }
  }

  return {
    firstRequest,
    async *scan(state, signal) {
      yield { rows: await all(state, signal) };
    },
    count: async (state, signal) => (await all({ ...state, fields: ['id'] }, signal)).length,
    async page(state, perPage, page, signal) {
      const rows = await all(state, signal);
      return { rows: rows.slice((page - 1) * perPage, page * perPage), total: rows.length };
    },
  };
}
