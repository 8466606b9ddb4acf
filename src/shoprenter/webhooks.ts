import * as z from 'zod/mini';
import { ConfigError } from '../core/errors.js';
import { unescapeHtml } from '../core/html.js';
import { once } from '../core/once.js';
import { type CallOptions, credential, refuseUnknownOptions } from '../core/options.js';
import { parseInput } from '../core/schema/input.js';
import { parseHttpUrl } from '../http/url.js';
import type { Query } from '../query/types.js';
import { webhooks } from './resources.js';
import { restQuery, type Writes } from './rest/query.js';
import type { Shop } from './rest/resource.js';
import {
  type ShopRenterWebhook,
  type ShopRenterWebhookInput,
  type ShopRenterWebhookTopic,
  type ShopRenterWebhookUpdate,
  WEBHOOK_EVENTS,
} from './schemas/webhook.js';

/** A webhook that should exist. */
export interface ShopRenterWantedWebhook {
  event: ShopRenterWebhookTopic;
  /** The receiver's address. `token` and `event` are added to its query. */
  url: string;
  /** The receiver's secret, which travels as `token`. */
  secret: string;
  /** Its name in the admin. By default an existing one is kept. */
  label?: string | undefined;
}

/** A webhook as `ensure` reports it: safe to log. */
export interface ShopRenterEnsuredWebhook {
  id: string;
  event: ShopRenterWebhook['event'];
  /** Without the token. */
  url: string;
}

export interface ShopRenterEnsuredWebhooks {
  created: ShopRenterEnsuredWebhook[];
  updated: ShopRenterEnsuredWebhook[];
  unchanged: ShopRenterEnsuredWebhook[];
  deleted: ShopRenterEnsuredWebhook[];
}

export interface ShopRenterEnsureWebhooksOptions extends CallOptions {
  /** Claims more webhooks as yours, such as those of an earlier address, so that they are deleted. */
  owns?: ((webhook: ShopRenterWebhook) => boolean) | undefined;
}

interface WebhookMethods extends Writes<ShopRenterWebhook, string, ShopRenterWebhookInput, ShopRenterWebhookUpdate> {
  /** Makes these the only webhooks at their addresses: creates the missing, mends the disabled or outdated, deletes the rest. */
  ensure(
    wanted: readonly ShopRenterWantedWebhook[],
    options?: ShopRenterEnsureWebhooksOptions,
  ): Promise<ShopRenterEnsuredWebhooks>;
}

export type ShopRenterWebhookQuery = Query<{
  row: ShopRenterWebhook;
  filters: Record<never, never>;
  id: string;
  methods: WebhookMethods;
}>;

const wantedList = once(() =>
  z.array(
    z.strictObject({
      event: z.enum(WEBHOOK_EVENTS),
      url: z.string(),
      secret: z.string(),
      label: z.optional(z.string().check(z.minLength(1))),
    }),
  ),
);

/** A stored URL may come back HTML-escaped. */
function readStored(url: string): URL | undefined {
  const text = unescapeHtml(url);
  return URL.canParse(text) ? new URL(text) : undefined;
}

/** What identifies a receiver: its URL without the two parameters that `ensure` sets. */
function addressOf(url: URL): string {
  const bare = new URL(url);
  bare.hash = '';
  for (const name of ['token', 'event']) bare.searchParams.delete(name);
  bare.searchParams.sort();
  return bare.href;
}

function storedAddress(url: string): string {
  const stored = readStored(url);
  return stored ? addressOf(stored) : '';
}

function checkWanted(wanted: unknown) {
  const seen = new Set<string>();
  return parseInput(wantedList(), wanted, 'webhooks.ensure()').map(({ event, label, ...given }, index) => {
    const address = addressOf(parseHttpUrl(`The url of webhook ${index}`, given.url));
    const token = credential(`The secret of webhook ${index}`, given.secret);
    if (seen.size === seen.add(`${event} ${address}`).size)
      throw new ConfigError(`Webhook ${index} repeats the event and url of an earlier one. Nothing was sent.`);
    const url = new URL(address);
    url.searchParams.set('token', token);
    url.searchParams.set('event', event);
    return { event, label, address, token, url: url.href };
  });
}

async function ensure(
  all: ShopRenterWebhookQuery,
  input: unknown,
  options: ShopRenterEnsureWebhooksOptions = {},
): Promise<ShopRenterEnsuredWebhooks> {
  refuseUnknownOptions('webhooks.ensure()', options, ['owns', 'signal']);
  const { owns = () => false, signal } = options;
  if (typeof owns !== 'function') throw new ConfigError('owns must be a function of a webhook.');
  const wantedHooks = checkWanted(input);
  const existing = await all.get({ signal });
  const isWanted = ({ url }: { url: string }): boolean =>
    wantedHooks.some(({ address }) => address === storedAddress(url));
  // A webhook that also delivers elsewhere is someone else's too.
  const spare = new Set(
    existing.filter(
      (hook) => (hook.webHookParameters.length > 0 && hook.webHookParameters.every(isWanted)) || owns(hook),
    ),
  );
  const result: ShopRenterEnsuredWebhooks = { created: [], updated: [], unchanged: [], deleted: [] };

  for (const { event, label, address, token, url } of wantedHooks) {
    const report = ({ id }: ShopRenterWebhook): ShopRenterEnsuredWebhook => ({ id, event, url: address });
    const isOurs = (target: { url: string }): boolean => storedAddress(target.url) === address;
    const isRight = (hook: ShopRenterWebhook): boolean =>
      hook.status &&
      (label === undefined || unescapeHtml(hook.label) === label) &&
      hook.webHookParameters.filter(isOurs).every((target) => {
        const query = readStored(target.url)?.searchParams;
        return target.type === 'json' && query?.get('token') === token && query.get('event') === event;
      });

    const matches = existing.filter(
      (hook) => hook.event.toLowerCase() === event && hook.webHookParameters.some(isOurs),
    );
    const hook = matches.find(isRight) ?? matches[0];
    if (hook) spare.delete(hook);
    if (!hook) {
      const webHookParameters = [{ type: 'json', url }];
      const created = await all.create(
        { event, label: label ?? `storewire ${event}`, status: true, webHookParameters },
        { signal },
      );
      result.created.push(report(created));
    } else if (isRight(hook)) {
      result.unchanged.push(report(hook));
    } else {
      // The lists are replaced whole, so the webhook's other targets, chosen fields and delay are sent along.
      const webHookParameters = hook.webHookParameters.map((target) => ({
        ...(isOurs(target) ? { type: 'json', url } : { type: target.type, url: unescapeHtml(target.url) }),
        ...(target.fields.length > 0 && { fields: target.fields }),
      }));
      const change = {
        event,
        label: label ?? (unescapeHtml(hook.label) || event),
        status: true,
        webHookParameters,
        webHookDelay: hook.webHookDelay,
      };
      const updated = await all.update(hook.id, change, { collections: 'replace', signal });
      // Another wanted address may be a target of the same webhook.
      Object.assign(hook, updated);
      result.updated.push(report(updated));
    }
  }
  // Last, so that a failure above never leaves an event without a webhook.
  for (const { id, event, webHookParameters } of spare) {
    await all.delete(id, { signal });
    result.deleted.push({ id, event, url: storedAddress(webHookParameters[0]?.url ?? '') });
  }
  return result;
}

export function webhooksQuery(shop: Shop): ShopRenterWebhookQuery {
  // Not `this`: a limit() or select() on it would hide webhooks, which would then be created twice.
  const all: ShopRenterWebhookQuery = restQuery(shop, webhooks, {
    ensure: (wanted: unknown, options?: ShopRenterEnsureWebhooksOptions) => ensure(all, wanted, options),
  });
  return all;
}
