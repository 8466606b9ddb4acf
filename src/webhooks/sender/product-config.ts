import { fromBase64 } from '../../core/crypto.js';
import { ConfigError } from '../../core/errors.js';
import { toJson, tryParse } from '../../core/json.js';
import { credential } from '../../core/options.js';
import * as field from '../../core/schema/fields.js';
import { asList, isEmpty } from '../../core/schema/readers.js';
import { isRecord } from '../../core/values.js';
import type { AddressPolicy } from '../../http/address-guard.js';
import { type CheckedDestination, checkDestination, type Destination, type DestinationAuth } from './destination.js';

export const CONFIG_KEY = '_utb_order_metadata';

/** The part of a `Product` that the sender reads. */
export interface ConfiguredProduct {
  /** The WooCommerce product's. */
  readonly id: number;
  /** Its custom fields, which hold its delivery settings. */
  readonly meta_data: readonly {
    /** The custom field's name. */
    readonly key: string;
    /** As the shop stores it. */
    readonly value: unknown;
  }[];
}

/** The JSON in a product's `_utb_order_metadata`, with fields not yet checked. */
export interface ProductConfig {
  readonly productId: number;
  readonly fields: Readonly<Record<string, unknown>>;
}

const UTB_NAMES: Readonly<Record<string, string>> = {
  url: 'webhook_url',
  events: 'webhook_events',
  template: 'custom_json_template',
  'auth.type': 'webhook_auth_type',
  'auth.token': 'webhook_auth_token',
  'auth.username': 'webhook_auth_token',
  'auth.tokenUrl': 'webhook_oauth_url',
  'auth.scope': 'webhook_oauth_scope',
  'auth.clientId': 'webhook_oauth_credentials',
  'auth.clientSecret': 'webhook_oauth_credentials',
};

const nameIn = ({ productId }: ProductConfig, key: string): string =>
  `${UTB_NAMES[key] ?? key} of product ${productId}`;

/** Undefined for a product that names no URL. No message here quotes a value, since any may be a secret. */
export function readProductConfig(product: ConfiguredProduct): ProductConfig | undefined {
  if (!Array.isArray(product?.meta_data)) {
    throw new ConfigError('A product has no meta_data. Pass the whole product, or keep meta_data in select().');
  }
  let fields = product.meta_data.find((meta) => meta.key === CONFIG_KEY)?.value;
  if (typeof fields === 'string') fields = (tryParse(fields.trim() || 'null') ?? { value: fields }).value;
  if (isEmpty(fields)) return undefined;
  if (!isRecord(fields)) {
    throw new ConfigError(`${CONFIG_KEY} of product ${product.id} is not a JSON object. Save its settings again.`);
  }
  return isEmpty(fields.webhook_url) ? undefined : { productId: product.id, fields };
}

export function isAutomatic(config: ProductConfig): boolean {
  return isOn(config, 'enviar_automatico');
}

export function productDestination(config: ProductConfig, policy: AddressPolicy): CheckedDestination {
  const { webhook_url: url, webhook_events: events, custom_json_template: template } = config.fields;
  const destination = {
    url,
    events: isEmpty(events) ? undefined : typeof events === 'string' ? events.trim().split(/\s*,\s*/) : asList(events),
    template: isOn(config, 'custom_json_enabled') ? templateText(template) : undefined,
    auth: readAuth(config),
  };
  return checkDestination(destination as Destination, (key) => nameIn(config, key), policy);
}

function templateText(template: unknown): unknown {
  if (isEmpty(template)) return '';
  return typeof template === 'object' ? toJson(template, 'custom_json_template') : template;
}

function isOn(config: ProductConfig, key: string): boolean {
  const value = config.fields[key];
  // What a ticked checkbox posts.
  if (value === 'on') return true;
  const { success, data } = field.boolean().safeParse(value);
  if (!success) throw new ConfigError(`${nameIn(config, key)} must be true or false.`);
  return data;
}

function readAuth(config: ProductConfig): DestinationAuth | undefined {
  const { fields } = config;
  const type = fields.webhook_auth_type;
  if (isEmpty(type) || type === 'none') return undefined;
  if (type === 'basic') {
    const [username, password] = splitPair(nameIn(config, 'auth.username'), fields.webhook_auth_token, 'user:password');
    return { type, username, password };
  }
  if (type !== 'oauth2') return { type, token: fields.webhook_auth_token } as DestinationAuth;
  const name = nameIn(config, 'auth.clientId');
  const [clientId, clientSecret] = splitPair(name, fields.webhook_oauth_credentials, 'id:secret');
  const scope = fields.webhook_oauth_scope || undefined;
  return { type, tokenUrl: fields.webhook_oauth_url, clientId, clientSecret, scope } as DestinationAuth;
}

/** Plain or base64, which cannot be confused because base64 has no colon. */
function splitPair(name: string, value: unknown, form: string): [string, string] {
  let pair = credential(name, value);
  try {
    // `echo id:secret | base64` encodes a line break too.
    if (!pair.includes(':')) pair = new TextDecoder('utf-8', { fatal: true }).decode(fromBase64(pair)).trim();
  } catch {}
  const colon = pair.indexOf(':');
  if (colon === -1) throw new ConfigError(`${name} must be ${form}, plain or in base64.`);
  return [pair.slice(0, colon), pair.slice(colon + 1)];
}
