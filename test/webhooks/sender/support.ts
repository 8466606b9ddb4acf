import { onTestFinished } from 'vitest';
import { createSender, type SenderOptions } from '../../../src/webhooks/sender/index.js';
import { orderSchema } from '../../../src/woocommerce/schemas/order.js';

export const SECRET = 'signing-secret';
export const HOOK = 'https://crm.example/hook';

export const line = (product_id = 7, fields = {}) => ({
  id: product_id + 100,
  product_id,
  name: `Course ${product_id}`,
  sku: `SKU-${product_id}`,
  quantity: 1,
  ...fields,
});

export const order = (fields = {}) =>
  orderSchema().parse({
    id: 42,
    status: 'completed',
    order_key: 'wc_order_sample',
    total: '19.90',
    currency: 'EUR',
    customer_id: 3,
    date_created: '2026-07-01T12:00:00',
    date_modified: '2026-07-01T12:30:00',
    date_modified_gmt: '2026-07-01T10:30:00',
    billing: { first_name: 'Sample', last_name: 'Buyer', email: 'buyer@shop.example' },
    line_items: [line()],
    ...fields,
  });

export const withMeta = (value, id = 7) => ({ id, meta_data: [{ key: '_utb_order_metadata', value }] });

export const product = (config = {}, id = 7) =>
  withMeta(JSON.stringify({ enviar_automatico: true, webhook_url: HOOK, ...config }), id);

export const oauthConfig = {
  webhook_auth_type: 'oauth2',
  webhook_oauth_url: 'https://login.example/token',
  webhook_oauth_credentials: 'client-id:client-secret',
};

export interface Call {
  url: string;
  headers: Headers;
  body: string;
  redirect: string;
  at: number;
}

/** A sender whose products all have `config`, on a fetch that keeps each body as text and answers with `reply`. */
export function setUp({
  config = {},
  reply = () => 200,
  ...options
}: SenderOptions & { config?: object; reply?: (call: Call, count: number) => any } = {}) {
  const calls: Call[] = [];
  const warnings: any[] = [];
  const ended: any[] = [];
  const sender = createSender({
    secret: SECRET,
    findProduct: (id) => product(config, id),
    retryDelaysMs: [0, 0],
    onWarning: (warning) => warnings.push(warning),
    onDelivery: (entry) => ended.push(entry),
    async fetch(url, { headers, body, redirect }: any) {
      const call = { url, headers: new Headers(headers), body: String(body), redirect, at: Date.now() };
      const answer = await reply(call, calls.push(call));
      return typeof answer === 'number' ? new Response('ok', { status: answer }) : answer;
    },
    ...options,
  });
  onTestFinished(() => sender.close());
  /** Dispatches, waits, and gives the log from its oldest entry. */
  async function deliver(what = order(), dispatchOptions = {}) {
    await sender.dispatch(what, dispatchOptions);
    await sender.idle();
    return (await sender.log.list()).reverse();
  }
  return { sender, calls, warnings, ended, deliver };
}
