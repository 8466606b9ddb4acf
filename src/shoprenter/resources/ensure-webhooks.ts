import * as z from 'zod/mini';
import { unescapeHtml } from '../../core/html.js';
import { once } from '../../core/once.js';
import { credential } from '../../core/options.js';
import { parseInput } from '../../core/schema/input.js';
import { parseHttpUrl } from '../../http/url.js';
import { handleOf } from '../../query/builder.js';
import { type EnsureOptions, reconcileWebhooks, type WebhookDialect } from '../../query/ensure-webhooks.js';
import type { Query } from '../../query/types.js';
import { restQuery, type Writes } from '../rest/query.js';
import type { ResourceCall } from '../rest/resource.js';
import {
  type ShopRenterWebhook,
  type ShopRenterWebhookInput,
  type ShopRenterWebhookTopic,
  type ShopRenterWebhookUpdate,
  WEBHOOK_EVENTS,
} from '../schemas/webhook.js';

/** A webhook that should exist. */
export interface ShopRenterWantedWebhook {
  /** One to a webhook. Pass all the events of one `url` in one call. */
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
  /** What `webhooks().find()` takes. */
  id: string;
  /** What sets it off, such as `order_confirm`. */
  event: ShopRenterWebhook['event'];
  /** Without the token. */
  url: string;
}

/** What `webhooks().ensure()` did. */
export interface ShopRenterEnsuredWebhooks {
  /** Those that were missing. */
  created: ShopRenterEnsuredWebhook[];
  /** Enabled again, relabelled, or given the present token. */
  updated: ShopRenterEnsuredWebhook[];
  /** Nothing was written for these. */
  unchanged: ShopRenterEnsuredWebhook[];
  /** Others at the same addresses, and those that `owns` claimed. */
  deleted: ShopRenterEnsuredWebhook[];
}

/** The options of `webhooks().ensure()`. */
export interface ShopRenterEnsureWebhooksOptions extends EnsureOptions<ShopRenterWebhook> {}

export interface EnsureMethod {
  /**
   * Makes these the only webhooks at their addresses: creates the missing, mends the disabled or outdated, deletes the rest.
   *
   * @example
   * declare const secret: string;
   * await sr.webhooks().ensure([{ event: 'order_confirm', url: 'https://app.example/hooks', secret }]);
   */
  ensure(
    wanted: readonly ShopRenterWantedWebhook[],
    options?: ShopRenterEnsureWebhooksOptions,
  ): Promise<ShopRenterEnsuredWebhooks>;
}

type Webhooks = Query<{
  row: ShopRenterWebhook;
  filters: Record<never, never>;
  id: string;
  methods: Writes<
    ShopRenterWebhook,
    string,
    ShopRenterWebhookInput,
    ShopRenterWebhookUpdate,
    'create' | 'update' | 'delete'
  >;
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

interface Wanted {
  readonly event: ShopRenterWebhookTopic;
  readonly label: string | undefined;
  readonly address: string;
  readonly token: string;
  /** The address with the token and the event. */
  readonly url: string;
}

function checkWanted(wanted: unknown): Wanted[] {
  return parseInput(wantedList(), wanted, 'webhooks.ensure()').map(({ event, label, ...given }, index) => {
    const address = addressOf(parseHttpUrl(`The url of webhook ${index}`, given.url));
    const token = credential(`The secret of webhook ${index}`, given.secret);
    const url = new URL(address);
    url.searchParams.set('token', token);
    url.searchParams.set('event', event);
    return { event, label, address, token, url: url.href };
  });
}

const deliversTo = (address: string) => (target: { url: string }) => storedAddress(target.url) === address;

function isRight(hook: ShopRenterWebhook, { event, label, address, token }: Wanted): boolean {
  if (!hook.status || (label !== undefined && unescapeHtml(hook.label) !== label)) return false;
  return hook.webHookParameters.filter(deliversTo(address)).every((target) => {
    const query = readStored(target.url)?.searchParams;
    return target.type === 'json' && query?.get('token') === token && query.get('event') === event;
  });
}

/** The list is replaced whole, so the webhook's other targets and chosen fields are sent along. */
function mended(hook: ShopRenterWebhook, { event, label, address, url }: Wanted): ShopRenterWebhookUpdate {
  const webHookParameters = hook.webHookParameters.map((target) => ({
    ...(deliversTo(address)(target) ? { type: 'json', url } : { type: target.type, url: unescapeHtml(target.url) }),
    ...(target.fields.length > 0 && { fields: target.fields }),
  }));
  return { event, label: label ?? (unescapeHtml(hook.label) || event), status: true, webHookParameters };
}

function dialectOf(all: Webhooks): WebhookDialect<Wanted, ShopRenterWebhook, ShopRenterEnsuredWebhook> {
  return {
    identify: (wanted) => wanted,
    // A webhook that was left out would be created again.
    list: (call) => handleOf(all).with({ onInvalidRow: false }).get(call),
    addressesOf: (hook) => hook.webHookParameters.map(({ url }) => storedAddress(url)),
    choose(wanted, existing) {
      const matches = existing.filter(
        (hook) => hook.event.toLowerCase() === wanted.event && hook.webHookParameters.some(deliversTo(wanted.address)),
      );
      return matches.find((hook) => isRight(hook, wanted)) ?? matches[0];
    },
    async create({ event, label = `storewire ${event}`, address, url }, call) {
      const { id } = await all.create({ event, label, status: true, webHookParameters: [{ type: 'json', url }] }, call);
      return { id, event, url: address };
    },
    async mend(hook, wanted, call) {
      const changed = !isRight(hook, wanted);
      // In place, because another wanted address may be a target of the same webhook.
      if (changed)
        Object.assign(hook, await all.update(hook.id, mended(hook, wanted), { ...call, collections: 'replace' }));
      return { report: { id: hook.id, event: wanted.event, url: wanted.address }, changed };
    },
    async delete({ id, event, webHookParameters }, call) {
      await all.delete(id, call);
      return { id, event, url: storedAddress(webHookParameters[0]?.url ?? '') };
    },
  };
}

export async function ensure(
  { shop, resource }: ResourceCall,
  wanted: unknown,
  options?: ShopRenterEnsureWebhooksOptions,
): Promise<ShopRenterEnsuredWebhooks> {
  // Not the query that it was called on: a limit() or select() would hide webhooks, which would then be created twice.
  const all: Webhooks = restQuery(shop, resource);
  return reconcileWebhooks(dialectOf(all), checkWanted(wanted), options);
}
