import { ConfigError, orderSchema, reorder } from 'storewire';
import { expect, it } from 'vitest';

const line = (fields = {}) => ({
  id: 5,
  name: 'Mug',
  product_id: 9,
  quantity: 1,
  subtotal: '10',
  total: '8',
  ...fields,
});
const order = (fields = {}) => orderSchema().parse({ id: 1, currency: 'HUF', line_items: [line()], ...fields });
const withMeta = (...pairs) =>
  order({ line_items: [line({ meta_data: pairs.map(([key, value], id) => ({ id, key, value })) })] });
const metaOf = (input) => input.line_items[0].meta_data;

it('drops internal fields, unless keepMeta wants them', () => {
  const old = withMeta(['Text', 'A'], ['_reduced_stock', '1'], ['Backordered', '1'], ['_design', { font: 'serif' }]);
  expect(metaOf(reorder(old))).toEqual([{ key: 'Text', value: 'A' }]);
  const [kept] = metaOf(reorder(old, { keepMeta: ({ key }) => key === '_design' }));
  expect(kept).toEqual({ key: '_design', value: { font: 'serif' } });
  expect(kept.value).not.toBe(old.line_items[0].meta_data[3].value);
});

it('loses no value of a repeated key', () => {
  expect(metaOf(reorder(withMeta(['Extra', 'Ribbon'], ['Text', 'A'], ['Extra', 'Card'])))).toEqual([
    { key: 'Extra', value: 'Ribbon, Card' },
    { key: 'Text', value: 'A' },
  ]);
  expect(() => reorder(withMeta(['Extra', { a: 1 }], ['Extra', { a: 2 }]))).toThrow('repeats the custom field "Extra"');
});

it('names the old currency only beside the old prices', () => {
  expect(reorder(order())).not.toHaveProperty('currency');
  expect(reorder(order(), { prices: 'original' })).toMatchObject({
    currency: 'HUF',
    line_items: [{ subtotal: '10', total: '10' }],
  });
});

it('leaves discounts behind', () => {
  const fee_lines = [
    { id: 2, name: 'Goodwill', total: '-5' },
    { id: 3, name: 'Wrapping', total: '1' },
  ];
  const input = reorder(order({ fee_lines, coupon_lines: [{ id: 4, code: 'once' }] }));
  expect(input.fee_lines.map((fee) => fee.name)).toEqual(['Wrapping']);
  expect(input).not.toHaveProperty('coupon_lines');
});

it.each([
  [() => reorder(order({ line_items: [line({ product_id: 0 })] })), 'line 5 ("Mug") in order 1 has been deleted'],
  [() => reorder(order({ line_items: [] })), 'no products'],
  [() => reorder({ id: 1 }), 'needs a whole order'],
  [() => reorder(null), 'needs a whole order'],
  [() => reorder(order(), { price: 'original' }), 'no option "price"'],
])('refuses what it cannot copy (%#)', (act, message) => {
  expect(act).toThrow(ConfigError);
  expect(act).toThrow(message);
});
