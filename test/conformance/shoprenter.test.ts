import { readdirSync, readFileSync } from 'node:fs';
import { unified } from 'storewire';
import { describe, expect, it } from 'vitest';
import { readRow } from '../../src/core/schema/read-row.js';
import { readEnvelope } from '../../src/shoprenter/rest/replies.js';
import { orderLine, orderTotal } from '../../src/shoprenter/schemas/order.js';
import { orderLineCreate, orderTotalCreate } from '../../src/shoprenter/schemas/order-input.js';
import { allTables } from '../../src/testing/shoprenter/tables.js';
import { expectKept, serving } from './shoprenter-support.js';

const folder = new URL('../../../shared/shoprenter/', import.meta.url);
const read = (path: string) => JSON.parse(readFileSync(new URL(path, folder), 'utf8'));
const example = (name: string) => read(`examples/${name}.json`);
// Deliveries are the receiver's, and have a test of their own.
const names = readdirSync(new URL('examples', folder))
  .map((file) => file.replace(/\.json$/, ''))
  .filter((name) => !name.startsWith('delivery.'));

/** The client's method for each of the docs' resources that it reads as it is. */
const METHODS: Record<string, string> = {
  address: 'addresses',
  category_extend: 'categories',
  coupon: 'coupons',
  currency: 'currencies',
  customer_extend: 'customers',
  language: 'languages',
  order_extend: 'orders',
  order_history: 'orderHistories',
  order_status: 'orderStatuses',
  order_status_description: 'orderStatusDescriptions',
  product_extend: 'products',
  setting: 'settings',
  webhook: 'webhooks',
};
/** These are read through their Extend forms; the plain ones come only as replies to writes, and through request(). */
const PLAIN: Record<string, string> = { order: 'orders', product: 'products', customer: 'customers' };
const NESTED: Record<string, any> = {
  order_product: { schema: orderLine, input: orderLineCreate },
  order_total: { schema: orderTotal, input: orderTotalCreate },
};
const STRICT = { validation: 'strict', warn() {}, secrets: [] } as const;

async function expectRow(resource: string, raw: any): Promise<void> {
  const { sr } = serving(() => raw);
  if (PLAIN[resource]) {
    const { password: _hash, ...rest } = raw;
    return expect(await sr.request('GET', PLAIN[resource])).toEqual(rest);
  }
  const schema = NESTED[resource]?.schema();
  const dto = schema
    ? readRow(schema, structuredClone(raw), resource, STRICT)
    : await sr[METHODS[resource]!]().findOrFail(raw.id);
  expectKept(raw, dto);
  // The exported schemas agree with the client.
  const table: any = Object.entries(allTables()).find(
    ([name]) => name.toLowerCase() === METHODS[resource]?.toLowerCase(),
  )?.[1];
  const { password: _hash, ...parsed } = (schema ?? table.schema()).parse(raw);
  expect(parsed).toEqual(dto);
}

it('has the examples', () => expect(names.length).toBeGreaterThan(50));

describe.each(names)('%s', (name) => {
  const [resource, kind] = name.split('.') as [string, string];
  const body = example(name);

  if (kind === 'get_id') it('is read without loss', () => expectRow(resource, body));

  if (kind.startsWith('get_') && kind !== 'get_id')
    it('is read as a list', async () => {
      const { rows, pageCount, isLast, size } = readEnvelope(resource, body, Number(body.page), 200);
      expect(rows).toEqual([body.items].flat());
      expect([isLast, size]).toEqual([body.next === null, Number(body.limit)]);
      expect(pageCount).toBe(Number(body.pageCount ?? Number(new URL(body.last.href).searchParams.get('page')) + 1));
      for (const row of rows) if (row.id) await expectRow(resource, row);
    });

  if (kind.startsWith('request-'))
    it('is accepted, and sent as the docs write it', async () => {
      let sent = NESTED[resource]?.input().parse(body);
      if (!sent) {
        const method = METHODS[resource] ?? PLAIN[resource]!;
        const reply = example(`${PLAIN[resource] ? `${resource}_extend` : resource}.get_id`);
        const { sr, writes } = serving(() => reply);
        const query = sr[method]();
        // A new order or product needs more than these two examples hold: its lines, or its descriptions.
        if (kind === 'request-post' && resource !== 'order' && resource !== 'product') await query.create(body);
        else await query.update(reply.id, body, { collections: 'replace' });
        [sent] = writes;
      }
      expect(sent).toEqual(body);
    });
});

it("uses only the docs' list parameters, and declares every field of theirs that holds a value", () => {
  const resources = read('resources.json');
  const { sr } = serving(() => ({}));
  for (const [resource, method] of Object.entries(METHODS)) {
    const query = sr[method]();
    expect(new URL(query.toRequest().url).pathname.toLowerCase()).toBe(`/${resources[resource].path.toLowerCase()}`);
    const listed =
      /Its filters are (.*)\. A/.exec(String(failureOf(() => query.where('?', 1))))?.[1]?.split(', ') ?? [];
    expect(listed.filter((key) => !resources[resource].listParameters.includes(key))).toEqual(
      method === 'orders' ? ['status'] : [],
    );

    const raw = example(`${resource}.get_id`);
    const scalars = resources[resource].fields.filter(
      (key: string) => typeof raw[key] === 'string' && key !== 'password',
    );
    expect(() => query.select(...scalars)).not.toThrow();
  }
});

function failureOf(work: () => unknown): unknown {
  try {
    return work();
  } catch (error) {
    return error;
  }
}

it("gives the docs' order, product and customer their unified form", async () => {
  const lists: Record<string, unknown[]> = {
    '/settings': example('setting.get_page').items,
    '/languages': [example('language.get_id')],
    '/orderStatusDescriptions': [example('order_status_description.get_id')],
    '/countries': [example('order_extend.get_id').paymentCountry],
    '/orderExtend': [example('order_extend.get_id')],
    '/productExtend': [example('product_extend.get_id')],
    '/customerExtend': [example('customer_extend.get_id')],
  };
  const shop = unified(serving(({ pathname }) => ({ items: lists[pathname], next: null })).sr);
  expect(await shop.orders().first()).toMatchObject({
    number: '172',
    status: 'pending',
    total: '3990',
    createdAt: '2019-09-06T13:47:59Z',
    lines: [
      { quantity: 1, netTotal: '400', grossTotal: '508' },
      { netTotal: '6000', grossTotal: '7620' },
      { quantity: 3, netTotal: '150', grossTotal: '150' },
    ],
  });
  expect(await shop.products().first()).toMatchObject({
    stock: 34,
    netPrice: '1900',
    grossPrice: '2413',
    currency: 'HUF',
  });
  expect(await shop.customers().first()).toMatchObject({
    createdAt: '2018-12-05T12:41:45Z',
    address: { country: 'HU' },
  });
});
