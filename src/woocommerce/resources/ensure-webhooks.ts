import * as z from 'zod/mini';
import { ConfigError } from '../../core/errors.js';
import { type CallOptions, refuseUnknownOptions } from '../../core/options.js';
import { parseInput } from '../../core/schema/input.js';
import { type WantedWebhook, wantedWebhookSchema } from '../inputs/webhook.js';
import type { Webhook } from '../schemas/webhook.js';
import type { WebhookQuery } from './webhooks.js';

export interface EnsureWebhooksOptions extends CallOptions {
  /** Claims more webhooks as yours, such as those of an earlier address, so that they are deleted. */
  owns?: ((webhook: Webhook) => boolean) | undefined;
}

export interface EnsuredWebhooks {
  created: Webhook[];
  /** Made active again, or renamed. */
  updated: Webhook[];
  /** Their secrets were still written, because the shop does not show them. */
  unchanged: Webhook[];
  deleted: Webhook[];
}

const keyOf = ({ topic, delivery_url }: WantedWebhook | Webhook): string => `${topic} ${delivery_url}`;

export async function ensureWebhooks(
  webhooks: WebhookQuery,
  list: unknown,
  options: EnsureWebhooksOptions = {},
): Promise<EnsuredWebhooks> {
  refuseUnknownOptions('webhooks.ensure()', options, ['owns', 'signal']);
  const { owns = () => false, signal } = options;
  if (typeof owns !== 'function') throw new ConfigError('owns must be a function of a webhook.');
  const wanted = parseInput(z.array(wantedWebhookSchema()), list, 'webhooks.ensure()') as WantedWebhook[];
  const repeated = wanted.find((one, index) => wanted.findIndex((other) => keyOf(other) === keyOf(one)) < index);
  if (repeated) throw new ConfigError(`webhooks.ensure() was given ${repeated.topic} twice for one delivery_url.`);

  const addresses = new Set(wanted.map((webhook) => webhook.delivery_url));
  const existing = await webhooks.fresh().orderBy('id').get({ signal });
  const spare = new Set(existing.filter((webhook) => addresses.has(webhook.delivery_url) || owns(webhook)));
  const result: EnsuredWebhooks = { created: [], updated: [], unchanged: [], deleted: [] };

  for (const webhook of wanted) {
    const found = [...spare].find((candidate) => keyOf(candidate) === keyOf(webhook));
    if (!found) {
      result.created.push(await webhooks.create(webhook, { signal }));
      continue;
    }
    spare.delete(found);
    const { name, secret } = webhook;
    const saved = await webhooks.update(found.id, { name, secret, status: 'active' }, { signal });
    result[saved.status === found.status && saved.name === found.name ? 'unchanged' : 'updated'].push(saved);
  }
  // Last, so that a failure above never leaves a topic without a webhook.
  for (const { id } of spare) result.deleted.push(await webhooks.delete(id, { force: true, signal }));
  return result;
}
