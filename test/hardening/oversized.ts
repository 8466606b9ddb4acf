/** Runs one group of inputs past the limits, and prints how each ended. `limits.test.ts` runs it under a memory cap. */
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { ShopRenter, Utb, WooCommerce, WordPress } from 'storewire';
import { buildOrder } from 'storewire/testing';
import { createReceiver, createSender, signWebhook } from 'storewire/webhooks';

const MIB = 1024 * 1024;
const url = 'https://shop.example';
const common = { rateLimit: false as const, retries: 0, onWarning() {} };
const woo = (fetch, options = {}) =>
  new WooCommerce({ url, consumerKey: 'ck_sample', consumerSecret: 'cs_sample', fetch, ...common, ...options });
const answering = (text, init?) => async () => new Response(text, init);
const unused = () => Promise.reject(new Error('Nothing should be sent.'));

const nestedText = (depth, core = '') => '['.repeat(depth) + core + ']'.repeat(depth);
const nested = (depth) => Array.from({ length: depth }).reduce((inner) => ({ a: inner }), 1) as any;
const orderText = (value) =>
  `{"id":1,"status":"pending","order_key":"k","meta_data":[{"id":1,"key":"k","value":${value}}]}`;
const circular: any = {};
Object.assign(circular, { a: circular, b: circular });

/** A gibibyte, made as it is read. */
function flood() {
  const chunk = new Uint8Array(MIB).fill(32);
  let left = 1024;
  return new ReadableStream({ pull: (stream) => (left-- > 0 ? stream.enqueue(chunk) : stream.close()) });
}

async function gzipBomb() {
  // Members of a gzip file follow one another, so this is 1 GiB in 1 MB.
  const bomb = Buffer.concat(Array(1024).fill(gzipSync(Buffer.alloc(MIB, ' '))));
  const server = createServer((_, response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(bomb));
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  try {
    return await woo(undefined, { url: `http://127.0.0.1:${(server.address() as any).port}` })
      .orders()
      .get();
  } finally {
    server.close().closeAllConnections();
  }
}

/** A site that answers each page from its parameters, up to a number of requests that no refusal needs. */
function paging(reply) {
  let left = 3000;
  return async (address) => {
    if (left-- === 0) throw new Error('The scan did not stop.');
    const query = Object.fromEntries(new URL(address).searchParams);
    const [body, total] = reply(Number(query.offset ?? query.page ?? 0), query);
    return Response.json(body, { headers: total === undefined ? {} : { 'x-wp-total': String(total) } });
  };
}
const idsFrom = (first, length = 100, step = -1) => Array.from({ length }, (_, index) => first + step * index);
const rowsFrom = (first) => idsFrom(first).map((id) => ({ id }));

async function deliver(scheme, body, topic = 'order.created') {
  const secret = 'sample-secret';
  const problems: string[] = [];
  const note = (problem) => problems.push(problem.message);
  const receiver = createReceiver({ scheme, secret, onError: note, onWarning: note });
  const signs = scheme !== 'shoprenter' && typeof body === 'string';
  const signature = signs ? await signWebhook({ scheme, secret, body }) : 'none';
  const headers = {
    'x-wc-webhook-topic': topic,
    'x-wc-webhook-signature': signature,
    'x-utb-webhook-signature': signature,
  };
  const init = { method: 'POST', headers, body, duplex: 'half' };
  const response = await receiver.handle(new Request(`${url}/?event=order_confirm&token=${secret}`, init));
  return `${response.status} ${problems}`;
}

async function send(order, destination = {}, fetch: any = answering('ok')) {
  const destinations = { crm: { url: 'https://crm.example', ...destination } };
  const sender = createSender({ secret: 'sample-secret', destinations, fetch, onWarning() {} });
  return JSON.stringify(await sender.send(order).finally(sender.close));
}

const GROUPS = {
  size: {
    'a reply without end': () =>
      woo(async () => new Response(flood()))
        .orders()
        .get(),
    'a gzip bomb': gzipBomb,
    'a webhook body without end': () => deliver('woocommerce', flood()),
    "a destination's reply without end": () => send(buildOrder(), {}, async () => new Response(flood())),
    'a huge template': () => send(buildOrder(), { template: `"${'\\n'.repeat(8 * MIB)}"` }),
    'a huge error': () =>
      woo(answering(JSON.stringify(Array(MIB).fill('a')), { status: 400 }))
        .orders()
        .get(),
    'a page of empty lists': () =>
      woo(answering(`${'\n[]<br>'.repeat(990)}${'<b'.repeat(4 * MIB)}<body>`))
        .orders()
        .get(),
  },
  nesting: {
    'a reply of opening brackets': () =>
      woo(answering('['.repeat(32 * MIB)))
        .orders()
        .get(),
    'a deep reply': () => woo(answering(nestedText(4 * MIB))).request('GET', 'orders'),
    'a deep row, through the cache': () =>
      woo(answering(orderText(nestedText(100_000))), { cache: { ttl: 60 } })
        .orders()
        .find(1),
    'a deep row after a notice': () =>
      woo(answering(`Notice\n${orderText(nestedText(100_000))}`))
        .orders()
        .find(1),
    'a row at the limit': async () => {
      const order = await woo(answering(orderText(nestedText(509))), { cache: { ttl: 60 } })
        .orders()
        .find(1);
      return JSON.stringify(structuredClone(order)!.meta_data[0]!.value).length;
    },
    'a deep WooCommerce webhook': () => deliver('woocommerce', orderText(nestedText(2 * MIB))),
    'a deep UTB webhook': () => deliver('utb', nestedText(2 * MIB)),
    'a deep ShopRenter webhook': () => deliver('shoprenter', `{"orders":{"order":{"a":${nestedText(100_000)}}}}`),
    'a deep template': () => send(buildOrder(), { template: nestedText(100_000, '{order_id}') }),
    'a deep order to send': () => send({ ...buildOrder(), extra: nested(100_000) }),
    "a customer's deep form": () =>
      send(
        buildOrder({
          line_items: [{ meta_data: [{ id: 1, key: '_utb_form_data', value: `{"a":${nestedText(100_000)}}` }] }],
        }),
      ),
    'a deep body': () =>
      woo(unused)
        .orders()
        .create({ meta_data: [{ key: 'k', value: nested(100_000) }] }),
    'a body just past the limit': () => woo(unused).request('POST', 'orders', { body: nested(513) }),
    'a deep query': () => woo(unused).request('GET', 'orders', { query: nested(100_000) }),
    'a circular parameter': async () => woo(unused).orders().param('a', circular),
  },
  pages: {
    'new rows without end': () =>
      woo(paging((offset) => [rowsFrom(1e9 - offset)]))
        .orders()
        .get(),
    'a total past the limit': () =>
      woo(paging((offset) => [rowsFrom(1e9 - offset), 1e9]))
        .orders()
        .get(),
    'two pages in turn, by offset': () =>
      woo(paging((offset) => [rowsFrom(1000 - (offset % 2) * 99)]))
        .orders()
        .get(),
    'two pages in turn, by number': () =>
      new WordPress({ url, ...common, fetch: paging((page) => [rowsFrom(1000 - ((page || 1) % 2) * 100)]) })
        .categories()
        .get(),
    'empty pages under a huge total': () =>
      new Utb({ url, apiKey: 'sample-key', ...common, fetch: paging(() => [[], 1e12]) }).orders().get(),
    'one ShopRenter page without end': () => {
      const items = idsFrom(1, 200, 1).map((innerId) => ({ id: `row${innerId}`, innerId }));
      const fetch = paging((page, { limit }) => [
        { page, limit, items: items.slice(0, limit), next: { href: 'more' } },
      ]);
      return new ShopRenter({ shop: 'demo', username: 'sample', password: 'sample', ...common, fetch }).orders().get();
    },
  },
};

const outcomes = {};
for (const [name, run] of Object.entries<any>(GROUPS[process.argv[2]!])) {
  const outcome = await run().then(String, (error) => `${error.name}: ${error.message}`);
  outcomes[name] = outcome.slice(0, 400);
}
console.log(JSON.stringify({ outcomes, peakMib: process.resourceUsage().maxRSS / 1024 }));
