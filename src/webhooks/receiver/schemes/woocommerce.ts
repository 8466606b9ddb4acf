import { ResponseError } from '../../../core/errors.js';
import { once } from '../../../core/once.js';
import * as field from '../../../core/schema/fields.js';
import { type ReadContext, readRow } from '../../../core/schema/read-row.js';
import { isRecord, show } from '../../../core/values.js';
import { couponSchema } from '../../../woocommerce/schemas/coupon.js';
import { customerSchema } from '../../../woocommerce/schemas/customer.js';
import { orderSchema } from '../../../woocommerce/schemas/order.js';
import { productSchema } from '../../../woocommerce/schemas/product.js';
import { verifyWebhook } from '../../signature.js';
import type { ErrorPayload } from '../events.js';
import { type Decoded, decodeText, type Part, parseJson, type Scheme } from './scheme.js';

// A variation is delivered in the shape of a product, because the shop reads it from the products route.
const SCHEMAS = { order: orderSchema, product: productSchema, customer: customerSchema, coupon: couponSchema };
type Resource = keyof typeof SCHEMAS;

const RESOURCES: readonly Resource[] = ['order', 'product', 'customer', 'coupon'];
const CHANGES = ['created', 'updated', 'deleted', 'restored'];
const LONGEST_PING = 40;

const deletedSchema = once(() => field.row({ id: field.id() }));

export const woocommerceScheme: () => Scheme = once(() => ({
  patterns: [
    ...RESOURCES.flatMap((resource) => [...CHANGES, '*'].map((change) => `${resource}.${change}`)),
    'action.*',
    'error',
  ],
  openTopic: /^action\.[^*]+$/,
  refusalHint: 'Check that the secret is the one in the shop, and that nothing changes the body on its way.',
  isPing: ({ bytes }) => bytes.length <= LONGEST_PING && /^webhook_id=\d+$/.test(String.fromCharCode(...bytes)),
  claimedSource: ({ headers }) => headers.get('x-wc-webhook-source') ?? '',
  proof: ({ headers }) => headers.get('x-wc-webhook-signature'),
  verify: (signature, secret, { bytes }) => verifyWebhook({ scheme: 'woocommerce', secret, body: bytes, signature }),
  split: ({ headers, bytes }) => [{ topic: headers.get('x-wc-webhook-topic') ?? '', body: decodeText(bytes) }],
  decode,
}));

function decode({ topic, body }: Part, context: ReadContext): Decoded {
  const [, name, change] = /^([\w-]+)\.([^\p{Cc}*]+)$/u.exec(topic) ?? [];
  if (!change) {
    throw new ResponseError(
      `A delivery's X-WC-Webhook-Topic header is ${topic ? show(topic) : 'missing'}; expected a topic such as order.created. Check that no proxy drops it.`,
    );
  }
  const json = parseJson(body);
  const error = readErrorPayload(topic, json);
  if (error) return { resource: 'error', topic: 'error', data: error };

  if (name === 'action') {
    if (!isRecord(json) || json.action !== change) throw misfit(topic, 'that action');
    return { resource: 'action', topic, data: { ...json, arg: json.arg ?? null } };
  }
  const resource = RESOURCES.find((known) => known === name);
  if (!resource || !CHANGES.includes(change)) return { resource: 'unknown', topic, data: json };

  const candidates = isRecord(json) && 'id' in json ? likeliestResources(json) : undefined;
  const deletionOf = (id: number): string => `${resource}.deleted ${id}`;
  if (change === 'deleted') {
    if (candidates?.length !== 0) throw misfit(topic, 'just an id');
    const data = readRow(deletedSchema(), json, topic, context);
    return { resource, topic, data, identity: deletionOf(data.id) };
  }
  if (candidates?.length === 0) {
    throw new ResponseError(
      `A delivery under the topic ${show(topic)} holds just an id, as a deletion does, and would give an empty ${resource}. ` +
        `The topic is unsigned, so this may be a replay. If it is a test, add a field of the ${resource}.`,
    );
  }
  if (!candidates?.includes(resource)) throw misfit(topic, `a whole ${resource}`);
  const data = readRow<{ id: number; status?: string }>(SCHEMAS[resource](), json, topic, context);
  // Every deletion of a row has the same body, so one that follows a restore would pass for a repeat.
  const isBack = change !== 'created' && data.status !== 'trash';
  return { resource, topic, data, reverses: isBack ? deletionOf(data.id) : undefined };
}

/**
 * The resources that share the most fields with a body; none if it shares only the id. The schemas cannot tell,
 * since they fill in whatever is missing, and no single field can, since plugins add and remove them.
 */
function likeliestResources(json: Record<string, unknown>): Resource[] {
  const keys = Object.keys(json).filter((key) => key !== 'id');
  const counts = RESOURCES.map((resource) => {
    const { shape } = SCHEMAS[resource]();
    return keys.filter((key) => Object.hasOwn(shape, key)).length;
  });
  const most = Math.max(1, ...counts);
  return RESOURCES.filter((_resource, index) => counts[index] === most);
}

function readErrorPayload(topic: string, json: unknown): ErrorPayload | undefined {
  if (!isRecord(json) || 'id' in json) return undefined;
  const { code, message, data } = json;
  if (typeof code !== 'string' || typeof message !== 'string') return undefined;
  return { topic, code, message, status: isRecord(data) && typeof data.status === 'number' ? data.status : null };
}

function misfit(topic: string, expected: string): ResponseError {
  return new ResponseError(
    `A delivery under the topic ${show(topic)} should hold ${expected}, but does not. The topic is unsigned, so this ` +
      'may be a replay under another one. Otherwise set the webhook to API version 3, and look for a plugin that changes payloads.',
  );
}
