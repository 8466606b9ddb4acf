import * as z from 'zod/mini';
import { ResponseError } from '../../core/errors.js';
import { once } from '../../core/once.js';
import { internalsOf, refuseRowFilters } from '../../query/internals.js';
import type { QueryState, Signal } from '../../query/source.js';
import type { Query } from '../../query/types.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import type * as filter from '../../wordpress/rest/filters.js';
import { type ListReader, MAX_PER_PAGE, pagedList } from '../../wordpress/rest/lists.js';
import { restQuery } from '../../wordpress/rest/query.js';
import type { Resource } from '../../wordpress/rest/resource.js';
import { deleteOptions, type PermanentDeleteOptions } from '../inputs/common.js';
import {
  type WantedWebhook,
  type WebhookInput,
  type WebhookUpdate,
  webhookInputSchema,
  webhookUpdateSchema,
} from '../inputs/webhook.js';
import { type Webhook, webhookSchema } from '../schemas/webhook.js';
import { type EnsuredWebhooks, type EnsureWebhooksOptions, ensureWebhooks } from './ensure-webhooks.js';
import { contextFilter, idFilters, type RawRow, searchText } from './filters.js';
import type { Writable } from './types.js';

const SORTS = ['id', 'date', 'title'] as const;

/** The route also lists `after` and `before`, but drops their time of day. */
const webhookFilters = once(() => ({
  ...contextFilter(),
  ...idFilters(),
  search: searchText(),
  status: z.enum(['all', 'active', 'paused', 'disabled']),
}));

interface WebhookMethods {
  /**
   * Makes the webhooks that deliver to the list's addresses match the list: creates missing ones, makes the others
   * active with the given secret, and deletes the rest. Webhooks with other addresses are left alone.
   */
  ensure(wanted: readonly WantedWebhook[], options?: EnsureWebhooksOptions): Promise<EnsuredWebhooks>;
}

interface WebhookTypes extends Writable<WebhookInput, WebhookUpdate, PermanentDeleteOptions> {
  row: Webhook;
  filters: filter.FiltersOf<typeof webhookFilters>;
  sort: (typeof SORTS)[number];
  methods: WebhookMethods;
}

export type WebhookQuery = Query<WebhookTypes>;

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

export function webhooks(connection: Connection): WebhookQuery {
  const resource: Resource = {
    name: 'webhooks',
    path: 'webhooks',
    schema: webhookSchema,
    filters: webhookFilters,
    sorts: SORTS,
    list: numberedList,
    create: webhookInputSchema,
    update: webhookUpdateSchema,
    delete: deleteOptions,
    batch: true,
  };
  return restQuery<WebhookTypes>(connection, resource, {
    async ensure(wanted, options) {
      refuseRowFilters(internalsOf(this), 'ensure');
      return ensureWebhooks(webhooks(connection), wanted, options);
    },
  });
}
