import { randomHex } from '../../core/crypto.js';
import { ConfigError } from '../../core/errors.js';
import type { Open } from '../../core/schema/fields.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { isRecord } from '../../core/values.js';
import type { WebhookPattern } from '../../webhooks/receiver/events.js';
import { envelopeOf } from '../../webhooks/receiver/schemes/shoprenter.js';
import { checkSecrets, signWebhook } from '../../webhooks/signature.js';

interface DeliveryOptions {
  /** The one that your receiver expects. Pass another to test a refusal. */
  secret: string;
  /** The payload. Text is sent as it is. */
  data: unknown;
  /**
   * Where the request goes.
   * @default 'https://app.example/webhooks'
   */
  url?: string | URL | undefined;
}

/** What a made-up WooCommerce delivery says, and how it is signed. */
export interface WooDeliveryOptions extends DeliveryOptions {
  /** Such as `order.created`. */
  topic: Open<Exclude<WebhookPattern<'woocommerce'>, `${string}*` | 'error'>>;
  /**
   * The shop that the delivery claims to come from.
   * @default 'https://shop.example'
   */
  source?: string | undefined;
  /**
   * The webhook that the delivery claims to come from.
   * @default 1
   */
  webhookId?: number | undefined;
  /**
   * The id in the delivery's header.
   * @default a random one
   */
  deliveryId?: string | undefined;
}

/** What a made-up UTB delivery says, and how it is signed. */
export interface UtbDeliveryOptions extends DeliveryOptions {
  /**
   * Which try the delivery claims to be.
   * @default 1
   */
  attempt?: number | undefined;
}

/** What a made-up ShopRenter delivery says, and how it is encoded. */
export interface ShopRenterDeliveryOptions extends DeliveryOptions {
  /** The event, such as `order_confirm`. */
  topic: Open<Exclude<WebhookPattern<'shoprenter'>, `${string}*`>>;
  /**
   * How the body is packed. ShopRenter sends multipart.
   * @default 'multipart'
   */
  encoding?: 'multipart' | 'urlencoded' | 'json' | undefined;
}

type PingOptions = Pick<WooDeliveryOptions, 'url' | 'webhookId'>;

const deliveryOptions = (): OptionSchema<DeliveryOptions> => ({
  secret: rule.any(),
  data: rule.any(),
  url: rule.any(),
});
const pingOptions = (): OptionSchema<PingOptions> => ({ url: rule.any(), webhookId: rule.wholeNumber(1) });
const utbOptions = (): OptionSchema<UtbDeliveryOptions> => ({ ...deliveryOptions(), attempt: rule.wholeNumber(1) });
const wooOptions = (): OptionSchema<WooDeliveryOptions> => ({
  ...deliveryOptions(),
  topic: rule.any(),
  source: rule.text(),
  webhookId: rule.wholeNumber(1),
  deliveryId: rule.any(),
});
const shopRenterOptions = (): OptionSchema<ShopRenterDeliveryOptions> => ({
  ...deliveryOptions(),
  topic: rule.any(),
  encoding: rule.oneOf(['multipart', 'urlencoded', 'json']),
});

const DEFAULT_URL = 'https://app.example/webhooks';
const HOOKSHOT = 'WooCommerce/10.5.2 Hookshot (WordPress/6.9.1)';

/** A signed WooCommerce delivery, for `receiver.handle()` or `fetch()`. A `*.deleted` one keeps only the id of `data`. */
export async function buildWooDelivery(options: WooDeliveryOptions): Promise<Request> {
  const {
    secret,
    topic,
    data,
    source = 'https://shop.example',
    webhookId = 1,
  } = checkOptions('buildWooDelivery()', options, wooOptions);
  const [, resource, event] = /^([\w-]+)\.([!-~]+)$/.exec(topic) ?? [];
  if (!resource || !event) throw new ConfigError('topic must be a WooCommerce topic, such as order.created.');
  const body = toBody(event === 'deleted' && isRecord(data) && 'id' in data ? { id: data.id } : data);
  return post(options.url, body, {
    'content-type': 'application/json',
    'user-agent': HOOKSHOT,
    'x-wc-webhook-source': source.endsWith('/') ? source : `${source}/`,
    'x-wc-webhook-topic': topic,
    'x-wc-webhook-resource': resource,
    'x-wc-webhook-event': event,
    'x-wc-webhook-signature': await signWebhook({ scheme: 'woocommerce', secret, body }),
    'x-wc-webhook-id': String(webhookId),
    'x-wc-webhook-delivery-id': options.deliveryId ?? randomHex(16),
  });
}

/** The unsigned request with which WooCommerce tries a new webhook. */
export function buildWooPing(options: Pick<WooDeliveryOptions, 'url' | 'webhookId'> = {}): Request {
  const { webhookId = 1 } = checkOptions('buildWooPing()', options, pingOptions);
  return post(options.url, `webhook_id=${webhookId}`, {
    'content-type': 'application/x-www-form-urlencoded',
    'user-agent': HOOKSHOT,
  });
}

/** A signed UTB delivery of an order, or of a template's body. */
export async function buildUtbDelivery(options: UtbDeliveryOptions): Promise<Request> {
  const { secret, data, attempt = 1 } = checkOptions('buildUtbDelivery()', options, utbOptions);
  const body = toBody(data);
  return post(options.url, body, {
    'content-type': 'application/json',
    'x-utb-webhook-signature': await signWebhook({ scheme: 'utb', secret, body }),
    'x-utb-webhook-id': String((isRecord(data) && isRecord(data.order) && data.order.id) || 0),
    'x-utb-webhook-attempt': String(attempt),
  });
}

/** A ShopRenter delivery, with token and event in its URL. `data` is an order or a subscriber, or a list of them. */
export async function buildShopRenterDelivery(options: ShopRenterDeliveryOptions): Promise<Request> {
  const {
    secret,
    topic,
    data,
    encoding = 'multipart',
  } = checkOptions('buildShopRenterDelivery()', options, shopRenterOptions);
  checkSecrets([secret]);
  if (typeof topic !== 'string') throw new ConfigError('topic must be a ShopRenter event, such as order_confirm.');
  const url = toUrl(options.url);
  url.searchParams.set('token', secret);
  url.searchParams.set('event', topic);

  const envelope = typeof data === 'object' ? envelopeOf(topic) : undefined;
  const text = toBody(envelope ? { [envelope[0]]: { [envelope[1]]: [data].flat() } } : data);
  if (encoding === 'json') return post(url, text, { 'content-type': 'application/json' });
  const form = encoding === 'multipart' ? new FormData() : new URLSearchParams();
  form.set('data', text);
  return post(url, form, {});
}

function toBody(data: unknown): string {
  if (data === undefined) throw new ConfigError('data is missing. Pass the payload, as an object or as text.');
  return typeof data === 'string' ? data : JSON.stringify(data);
}

function toUrl(url: string | URL = DEFAULT_URL): URL {
  if (URL.canParse(url)) return new URL(url);
  throw new ConfigError(`url must be a whole URL, such as ${DEFAULT_URL}.`);
}

function post(url: string | URL | undefined, body: BodyInit, headers: Record<string, string>): Request {
  return new Request(toUrl(url), { method: 'POST', headers, body });
}
