import * as z from 'zod/mini';
import { parseInput } from '../../core/schema/input.js';
import { handleOf } from '../../query/builder.js';
import { type EnsureOptions, reconcileWebhooks, type WebhookDialect } from '../../query/ensure-webhooks.js';
import type { Creatable, Deletable, Rows, Sortable, Updatable } from '../../query/types.js';
import type { WebhookInput, WebhookUpdate } from '../inputs/webhook.js';
import { type WantedWebhook, wantedWebhookSchema } from '../inputs/webhook.js';
import type { Webhook } from '../schemas/webhook.js';

/** Which of the shop's other webhooks `ensure()` may treat as yours. */
export interface EnsureWebhooksOptions extends EnsureOptions<Webhook> {}

/** What `ensure()` did to bring the shop's webhooks in line. */
export interface EnsuredWebhooks {
  /** Those that were missing. */
  created: Webhook[];
  /** Made active again, or renamed. */
  updated: Webhook[];
  /** Their secrets were still written, because the shop does not show them. */
  unchanged: Webhook[];
  /** Those of yours that are no longer wanted, as they were. */
  deleted: Webhook[];
}

/** What `ensure()` needs of a query on webhooks. */
interface Webhooks
  extends Rows<Webhook>,
    Sortable<'id'>,
    Creatable<WebhookInput, Webhook>,
    Updatable<number, WebhookUpdate, Webhook>,
    Deletable<number, { force: true }, Webhook> {
  fresh(): this;
}

/** The address as the shop stores it. It drops the characters that it does not like, and encodes brackets after the host. */
function storedUrl(url: string): string {
  let kept = url.replace(/[^\w~+.?#=!&;,/:%@$|*'()[\]\u0080-\uffff-]/g, '');
  while (/%0[ad]/i.test(kept)) kept = kept.replace(/%0[ad]/gi, '');
  return kept.replaceAll(';//', '://').replace(/(?<=\/\/[^/?#]+)[/?#].*/, (rest) => rest.replace(/[[\]]/g, encodeURI));
}

function dialectOf(webhooks: Webhooks): WebhookDialect<WantedWebhook, Webhook, Webhook> {
  return {
    identify: ({ topic, delivery_url }) => ({ event: topic, address: storedUrl(delivery_url) }),
    // A webhook that was left out would be created again.
    list: (call) => handleOf(webhooks.fresh().orderBy('id')).with({ onInvalidRow: false }).get(call),
    addressesOf: (webhook) => [webhook.delivery_url],
    choose: (wanted, existing) =>
      existing.find(
        ({ topic, delivery_url }) => topic === wanted.topic && delivery_url === storedUrl(wanted.delivery_url),
      ),
    create: (wanted, call) => webhooks.create(wanted, call),
    async mend(found, { name, secret }, call) {
      const saved = await webhooks.update(found.id, { name, secret, status: 'active' }, call);
      return { report: saved, changed: saved.status !== found.status || saved.name !== found.name };
    },
    delete: ({ id }, call) => webhooks.delete(id, { ...call, force: true }),
  };
}

export async function ensureWebhooks(
  webhooks: Webhooks,
  list: unknown,
  options?: EnsureWebhooksOptions,
): Promise<EnsuredWebhooks> {
  const wanted = parseInput(z.array(wantedWebhookSchema()), list, 'webhooks.ensure()') as WantedWebhook[];
  return reconcileWebhooks(dialectOf(webhooks), wanted, options);
}
