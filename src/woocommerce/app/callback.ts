import { ConfigError } from '../../core/errors.js';
import { messageOf } from '../../core/values.js';
import { readBody } from '../../http/read-body.js';
import type { WooCommerce } from '../client.js';
import type { WooCommerceScope } from './options.js';
import { parseObject } from './records.js';

const MAX_BODY_BYTES = 4096;
const BODY_TIMEOUT_MS = 10_000;
const TRIAL_TIMEOUT_MS = 20_000;

/** What a shop posts after an approval. Anyone can post the same, and it does not name the shop. */
export interface Callback {
  /** The one-time value, which travels as `user_id`. */
  readonly value: string;
  readonly consumerKey: string;
  readonly consumerSecret: string;
}

export async function readCallback(request: Request): Promise<Callback | undefined> {
  if (request.bodyUsed) throw new ConfigError('handleCallback() needs a request whose body has not been read.');
  const body = await readBody(request, MAX_BODY_BYTES, AbortSignal.timeout(BODY_TIMEOUT_MS)).catch(() => undefined);
  const fields = body && !body.truncated ? parseObject(body.text) : undefined;
  const { user_id: value, consumer_key: consumerKey, consumer_secret: consumerSecret } = fields ?? {};
  const isKey = (key: unknown, prefix: string): key is string =>
    typeof key === 'string' && key.startsWith(prefix) && /^\w{4,200}$/.test(key);
  const isWhole = typeof value === 'string' && isKey(consumerKey, 'ck_') && isKey(consumerSecret, 'cs_');
  return isWhole ? { value, consumerKey, consumerSecret } : undefined;
}

/**
 * Resolves to why the client's keys are no good for `scope`, if they are not. The callback's `key_permissions` proves
 * nothing, so each right is tried: writing by an empty batch, which changes nothing.
 */
export async function tryKeys(client: WooCommerce, scope: WooCommerceScope): Promise<string | undefined> {
  const signal = AbortSignal.timeout(TRIAL_TIMEOUT_MS);
  try {
    if (scope !== 'write') {
      const orders = await client.request('GET', 'orders', { query: { per_page: 1, _fields: 'id' }, signal });
      if (!Array.isArray(orders)) return 'It did not answer with a list of orders.';
    }
    if (scope !== 'read') await client.request('POST', 'orders/batch', { body: { update: [] }, signal });
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
