import { ConfigError, NotFoundError } from 'storewire';
import { expect, it } from 'vitest';
import { QUIRKS } from '../../src/testing/shoprenter/quirks.js';
import { failure, setUp } from './setup.js';

const ODD = 'BÖGRE 1/2 &sku=A#+%';

function shop(quirks = {}, client = {}) {
  const made = setUp({ quirks }, client);
  for (const sku of ['A', ODD, '1']) made.fake.products.add({ sku, stock1: 1 });
  return { ...made, stocks: () => made.fake.products.all().map(({ sku, stock1 }) => [sku, stock1]) };
}

it('updates by SKU in one request', async () => {
  const { sr, sent, stocks } = shop();
  expect(await sr.products().update({ sku: ODD }, { stock1: 3 })).toMatchObject({ sku: ODD, stock1: 3 });
  expect(sent()).toMatchObject([
    { method: 'POST', path: '/api/productExtend', query: { sku: ODD }, body: { stock1: '3' } },
  ]);
  await sr.products().update({ sku: '1' }, { stock1: 4 });
  expect(stocks()).toEqual([
    ['A', 1],
    [ODD, 3],
    ['1', 4],
  ]);
});

it.each(QUIRKS.writeReplies)('renames, replaces and deletes by SKU, with replies of %s', async (writeReplies) => {
  const { sr, stocks } = shop({ writeReplies });
  const renamed = await sr
    .products()
    .update({ sku: 'A' }, { sku: 'B', productDescriptions: [] }, { collections: 'replace' });
  expect(renamed).toMatchObject({ innerId: 1, sku: 'B', productDescriptions: [] });
  await sr.products().delete({ sku: ODD });
  expect(stocks()).toEqual([
    ['B', 1],
    ['1', 1],
  ]);
});

it('finds by SKU, each under its own key in the cache', async () => {
  const { sr } = shop({}, { cache: { ttl: 60 } });
  const found = await Promise.all(['A', ODD, 'none'].map((sku) => sr.products().find({ sku })));
  expect(found.map((product) => product?.innerId)).toEqual([1, 2, undefined]);
});

it('never creates a product for an unknown or empty SKU', async () => {
  const { sr, fake } = shop();
  const whole = [{ sku: 'NEW', productDescriptions: [] }, { collections: 'append' }] as const;
  expect(await failure(sr.products().update({ sku: 'none' }, ...(whole as [any, any])))).toBeInstanceOf(NotFoundError);
  expect(await failure(sr.products().delete({ sku: 'none' }))).toBeInstanceOf(NotFoundError);
  for (const sku of ['', ' ', undefined, 5] as any[]) {
    expect(await failure(sr.products().update({ sku }, ...(whole as [any, any])))).toBeInstanceOf(ConfigError);
    expect(await failure(sr.products().batch({ delete: [{ sku }] }))).toBeInstanceOf(ConfigError);
  }
  expect(await failure(sr.coupons().delete({ sku: 'A' } as never))).toBeInstanceOf(ConfigError);
  expect(fake.products.ids()).toHaveLength(3);
});

it('mixes SKUs and ids in one batch request', async () => {
  const { sr, fake, sent, stocks } = shop();
  const update = [
    { sku: ODD, stock1: 5 },
    { sku: 'none', stock1: 6 },
    { id: fake.products.ids()[0]!, sku: 'B' },
  ];
  const result = await sr.products().batch({ update, delete: [{ sku: '1' }] });
  expect(result.update).toMatchObject([
    { ok: true, data: { sku: ODD, stock1: 5 } },
    { ok: false, error: { name: 'NotFoundError', code: '40033' }, input: update[1] },
    { ok: true, data: { sku: 'B' } },
  ]);
  expect(result.delete).toEqual([{ ok: true, data: { sku: '1' } }]);
  expect([stocks(), sent().length]).toEqual([
    [
      ['B', 1],
      [ODD, 5],
    ],
    1,
  ]);
});
