import { metaField, type Warning, WooCommerce } from 'storewire';
import { expect, onTestFinished, test } from 'vitest';
import * as z from 'zod';
import { liveShopOptions } from './shop.js';

const warnings: Warning[] = [];
const woo = new WooCommerce({ ...liveShopOptions(), onWarning: (warning) => warnings.push(warning) });

/** Through `request()`, because `create()` refuses a price that is not a number. */
async function createProduct(body): Promise<number> {
  const { id } = await woo.request<{ id: number }>('POST', 'products', { body: { name: 'Odd mug', ...body } });
  onTestFinished(async () => void (await woo.products().delete(id, { force: true })));
  return id;
}

test.each(['5990.-', '10-20'])('the shop stores the price %s as it was typed, and a list keeps it', async (price) => {
  const id = await createProduct({ regular_price: price });
  expect(await woo.products().where('include', [id]).get()).toMatchObject([{ regular_price: price }]);
  expect(warnings).toContainEqual(expect.objectContaining({ id, path: 'regular_price', original: price }));
});

test('a custom field reads back what was written, however WordPress spells it', async () => {
  const cases: [z.ZodType, unknown][] = [
    ...[0.00001, -0.00000025, 1e21, Number.MAX_SAFE_INTEGER, 1 / 3, 1e-7 / 3, 0].map((value): any => [
      z.number(),
      value,
    ]),
    [z.boolean(), false],
    [z.date(), new Date('2026-01-31T10:00:00Z')],
    [z.record(z.string(), z.number()), {}],
  ];
  const fields = cases.map(([schema], index) => metaField(`sample_${index}`, schema));
  const id = await createProduct({ meta_data: fields.map((field, index) => field.set(cases[index]![1])) });
  const product = await woo.products().findOrFail(id);
  expect(fields.map((field) => field.get(product))).toEqual(cases.map(([, value]) => value));
});
