import { once } from '../../../core/once.js';
import { type ReadContext, readRow } from '../../../core/schema/read-row.js';
import { isRecord } from '../../../core/values.js';
import { utbOrderSchema } from '../../../utb/schemas.js';
import { verifyWebhook } from '../../signature.js';
import { type Decoded, decodeText, type Part, parseJson, type Scheme, shopParameter } from './scheme.js';

export const utbScheme: () => Scheme = once(() => ({
  patterns: ['order_completed', 'order.*', 'custom'],
  openTopic: /^order_[^*]+$/,
  refusalHint: 'Check that the secret is the one in the plugin, and that nothing changes the body on its way.',
  claimedSource: shopParameter,
  proof: ({ headers }) => headers.get('x-utb-webhook-signature'),
  verify: (signature, secret, { bytes }) => verifyWebhook({ scheme: 'utb', secret, body: bytes, signature }),
  split: ({ bytes }) => [{ topic: '', body: decodeText(bytes) }],
  decode,
}));

/** No header names the event, so the topic comes from the order's status, which is signed. */
function decode({ body }: Part, context: ReadContext): Decoded {
  const json = parseJson(body);
  if (!isDefaultBody(json)) return { resource: 'custom', topic: 'custom', data: json };
  const data = readRow(utbOrderSchema(), json, 'UTB orders', context);
  return { resource: 'order', topic: `order_${data.order.status}`, data };
}

/** A template may well have an `order` of its own, but has no variable that gives a list of items. */
function isDefaultBody(json: unknown): boolean {
  if (!isRecord(json) || !isRecord(json.order)) return false;
  const { id, status, total } = json.order;
  return id !== undefined && total !== undefined && typeof status === 'string' && 'customer' in json && 'items' in json;
}
