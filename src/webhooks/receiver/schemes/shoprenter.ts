import { equalInConstantTime, toBytes } from '../../../core/crypto.js';
import { ConfigError, ResponseError } from '../../../core/errors.js';
import { once } from '../../../core/once.js';
import type { CallOptions } from '../../../core/options.js';
import { type ReadContext, readRow } from '../../../core/schema/read-row.js';
import { asList } from '../../../core/schema/readers.js';
import { isRecord, show } from '../../../core/values.js';
import type { OrderReader } from '../events.js';
import { type Decoded, decodeText, type Incoming, type Part, parseJson, type Scheme, shopParameter } from './scheme.js';
import { abandonedCartSchema, deliveredOrderSchema, subscriberSchema } from './shoprenter-schemas.js';

const ORDER_TOPICS = ['order_confirm', 'order_status_change'];
const ORDER_ENVELOPE = ['orders', 'order'] as const;
const NEWSLETTER_TOPICS = ['newsletter_subscribe', 'newsletter_unsubscribe', 'newsletter_update_subscriber'];
const OPPOSITES: Readonly<Record<string, string>> = {
  newsletter_subscribe: 'newsletter_unsubscribe',
  newsletter_unsubscribe: 'newsletter_subscribe',
};

/** The two keys that a topic's rows lie under. Undefined where we do not know the body. */
export function envelopeOf(topic: string): readonly [string, string] | undefined {
  if (ORDER_TOPICS.includes(topic)) return ORDER_ENVELOPE;
  return NEWSLETTER_TOPICS.includes(topic) ? ['newsletter', 'subscriber'] : undefined;
}

/** ShopRenter signs nothing and names no event, so the URL carries both: `?token=…&event=…`. */
export const shoprenterScheme: () => Scheme = once(() => ({
  patterns: [...ORDER_TOPICS, 'order.*', ...NEWSLETTER_TOPICS, 'newsletter.*', 'abandoned_cart'],
  refusalHint: "Check that the webhook's URL has one ?token=, which holds the secret, URL-encoded.",
  claimedSource: shopParameter,
  proof: ({ url }) => onlyParameter(url, 'token'),
  // Trimmed, because `ensure` registers the secret without the whitespace that pasting adds.
  verify: (token, secrets) => secrets.filter((secret) => equalInConstantTime(secret.trim(), token.trim())).length > 0,
  split,
  decode,
}));

function onlyParameter({ searchParams }: URL, name: string): string | null {
  const [value = null, ...others] = searchParams.getAll(name);
  return others.length === 0 ? value : null;
}

async function split(incoming: Incoming): Promise<Part[]> {
  const topic = onlyParameter(incoming.url, 'event') ?? '';
  // Not quoted: in a mistyped URL the token may have run into it.
  if (!/^\w+$/.test(topic)) {
    throw new ResponseError(
      'A ShopRenter delivery does not name its event. Give each event a URL of its own, such as ?token=…&event=order_confirm.',
    );
  }
  const body = await readData(incoming);
  const envelope = envelopeOf(topic);
  if (topic === 'abandoned_cart') return splitCarts(topic, body);
  if (!envelope) return [{ topic, body }];

  const rows = rowsIn(parseJson(body), envelope);
  if (rows.length === 0) {
    throw new ResponseError(
      `A delivery for ${show(topic)} holds no ${envelope.join('.')}. Check that the URL's event is the webhook's.`,
    );
  }
  return rows.map((row) => ({ topic, body: JSON.stringify(row), source: storeOf(row) }));
}

function rowsIn(json: unknown, envelope: readonly string[]): unknown[] {
  return [asList(envelope.reduce((value, key) => (isRecord(value) ? value[key] : undefined), json))].flat();
}

const storeOf = (row: unknown): string | undefined =>
  isRecord(row) && typeof row.storeName === 'string' ? row.storeName : undefined;

/** That carts come in the envelope of orders is likely but unconfirmed, so any other body passes whole. */
function splitCarts(topic: string, body: string): Part[] {
  const carts = rowsIn(parseJson(body), ORDER_ENVELOPE);
  if (carts.length < 2) return [{ topic, body, source: storeOf(carts[0]) }];
  return carts.map((cart) => ({ topic, body: JSON.stringify({ orders: { order: [cart] } }), source: storeOf(cart) }));
}

/** The body's own keys stay beside the cart's fields, for handlers that read the envelope themselves. */
function decodeCart(topic: string, json: unknown, context: ReadContext): Decoded {
  const [cart] = rowsIn(structuredClone(json), ORDER_ENVELOPE);
  const data = readRow(abandonedCartSchema(), { ...(cart as object), ...(json as object) }, 'carts', context);
  return { resource: 'cart', topic, data };
}

/** The JSON text: the form field `data`, or the whole body. */
async function readData({ headers, bytes }: Incoming): Promise<string> {
  const type = headers.get('content-type') ?? '';
  let data: FormDataEntryValue | null | undefined;
  if (/^multipart\//i.test(type)) {
    const form = new Response(toBytes(bytes), { headers: { 'content-type': type } }).formData();
    data = (await form.catch(() => undefined))?.get('data');
  } else {
    const text = decodeText(bytes);
    data = /^\s*[{[]/.test(text) ? text : new URLSearchParams(text).get('data');
  }
  if (data) return typeof data === 'string' ? data : data.text();
  throw new ResponseError(
    'A ShopRenter delivery is neither JSON nor a form with the field "data". Set the webhook\'s type to json.',
  );
}

function decode({ topic, body }: Part, context: ReadContext): Decoded {
  const json = parseJson(body);
  if (NEWSLETTER_TOPICS.includes(topic)) return decodeSubscriber(topic, json, context);
  if (topic === 'abandoned_cart') return decodeCart(topic, json, context);
  if (!ORDER_TOPICS.includes(topic)) return { resource: 'unknown', topic, data: json };
  const data = readRow(deliveredOrderSchema(), json, 'orders', context);

  async function refetch<Row>(client: OrderReader<Row>, options?: CallOptions): Promise<Row> {
    if (typeof client?.orders !== 'function') throw new ConfigError('event.refetch() takes a ShopRenter client.');
    await client.invalidate({ topic });
    // By its number, because `innerResourceId` is unsigned text that would become part of a path.
    return client.orders().findOrFail(data.innerId, options);
  }
  return { resource: 'order', topic, data, methods: { refetch } };
}

/** Leaving or joining a second time can have the same body as the first, and would pass for a repeat. */
function decodeSubscriber(topic: string, json: unknown, context: ReadContext): Decoded {
  const data = readRow(subscriberSchema(), json, 'subscribers', context);
  const opposite = OPPOSITES[topic];
  const identityOf = (change: string): string => `${change} ${data.id} ${data.email}`;
  const repeats = opposite && { identity: identityOf(topic), reverses: identityOf(opposite) };
  return { resource: 'newsletter', topic, data, ...repeats };
}
