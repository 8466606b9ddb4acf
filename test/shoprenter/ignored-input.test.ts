import { expect, it } from 'vitest';
import { QUIRKS } from '../../src/testing/shoprenter/quirks.js';
import { HASH, setUp } from './setup.js';

const apiId = (number: number) => btoa(`taxClass-tax_class_id=${number}`);
const linkTo = (id: string) => ({ href: `https://demo.api.myshoprenter.hu/taxClasses/${id}` });

async function pathsWarnedOf(input: object, reply: object) {
  const { sr, fake, warnings } = setUp({ products: 1 });
  fake.inject({
    type: 'rewrite',
    method: 'POST',
    path: '/productExtend',
    body: (row: any) => JSON.parse(JSON.stringify({ ...row, ...reply })),
  });
  await sr.products().update({ sku: 'SAMPLE-1' }, input, { collections: 'append' });
  return warnings.map(({ code, path }) => `${code} ${path}`);
}

it.each([
  [{ stock1: 3 }, { stock1: '0' }, 'stock1'],
  [{ price: '19.5' }, { price: '19.0000' }, 'price'],
  [{ orderable: false }, { orderable: '1' }, 'orderable'],
  [{ availableDate: '2026-03-01' }, { availableDate: '0000-00-00' }, 'availableDate'],
  [{ taxClass: { id: apiId(1) } }, { taxClass: linkTo(apiId(2)) }, 'taxClass'],
  [{ taxClass: { id: apiId(1) } }, { taxClass: null }, 'taxClass'],
  [{ productSpecials: [{ price: 5 }] }, { productSpecials: [] }, 'productSpecials.0'],
  [{ stok1: 3 }, { stok1: undefined }, 'stok1'],
])('warns when %j comes back as %j', async (input, reply, path) => {
  expect(await pathsWarnedOf(input, reply)).toEqual([`ignored_input ${path}`]);
});

it.each([
  [
    { price: '7866.141732', weight: 13 },
    { price: '7866.1417', weight: '13.00' },
  ],
  [
    { cost: null, gtin: '', parentProduct: null },
    { cost: '0.0000', gtin: {} },
  ],
  [{ imageAlt: 'Black & "white"' }, { imageAlt: 'Black &amp; &quot;white&quot;' }],
  [{ taxClass: { id: apiId(1).replaceAll('=', '') } }, { taxClass: linkTo(apiId(1)) }],
  [{ taxClass: { id: apiId(1) } }, { taxClass: linkTo('outer') }],
  [{ manufacturer: { name: 'New' } }, {}],
  [
    { productSpecials: [{ price: 5, dateTo: '2026-09-30' }] },
    { productSpecials: { id: 'a', price: '5.0000', dateTo: '2026-09-30 00:00:00' } },
  ],
  [{ gtin: '123' }, { gtin: undefined }],
])('is silent when %j comes back as %j', async (input, reply) => {
  expect(await pathsWarnedOf(input, reply)).toEqual([]);
});

it.each(QUIRKS.empty)(
  'is silent about a password, a phone number and a status by name, with empty as %s',
  async (empty) => {
    const { sr, fake, warnings } = setUp({ orders: 1, quirks: { empty, oneItem: 'object' } });
    fake.inject({
      type: 'rewrite',
      path: '/customerExtend',
      body: (row: any) => ({ ...row, telephone: '+3615550100' }),
    });
    await sr
      .customers()
      .create({ firstname: 'A', lastname: 'B', email: 'a@example.com', telephone: '06 1 555 0100', password: HASH });
    await sr.orders().update(1, { status: 'Complete', invoiceId: '', comment: '' });
    expect(warnings).toEqual([]);
  },
);

it("puts the warning on a batch item's result", async () => {
  const { sr, fake } = setUp({ products: 2 });
  fake.inject({
    type: 'rewrite',
    path: '/batch',
    body(reply: any) {
      reply.requests.request[1].response.body.stock1 = '0';
      return reply;
    },
  });
  const { update } = await sr
    .products()
    .batch({ update: [1, 2].map((number) => ({ sku: `SAMPLE-${number}`, stock1: 9 })) });
  expect(update.map((result) => result.ok && result.warnings?.map(({ path }) => path))).toEqual([
    undefined,
    ['stock1'],
  ]);
});
