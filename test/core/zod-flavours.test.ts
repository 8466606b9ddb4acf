import * as storewire from 'storewire';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as classic from 'zod';
import * as mini from 'zod/mini';
import { failureOf } from '../support/http.js';
import { recorded, shop } from '../woocommerce/support.js';

const { metaField, orderSchema, wpUserSchema } = storewire;

/** Building a classic schema sets zod's locale for the whole process, which would hide a missing message. */
function configure(settings = {}) {
  const before = { localeError: undefined, customError: undefined, ...mini.config() };
  mini.config({ localeError: undefined, ...settings });
  onTestFinished(() => void mini.config(before));
}

const messagesOf = (result) => result.error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);

describe('in an application without a zod locale', () => {
  test('input and filters are refused in English, and the configuration stays as it was', async () => {
    configure();
    const before = { ...mini.config() };
    const { woo } = shop();
    expect((await failureOf(woo.products().create({ name: 1, tags: [{ id: 0 }] }))).message).toContain(
      'name: Invalid input: expected string, received number; tags.0.id: Too small: expected number to be >0',
    );
    expect(() => woo.orders().where('context', 'embed')).toThrow('Invalid option: expected one of "view"|"edit"');
    expect({ ...mini.config() }).toEqual(before);
  });

  test.each(Object.entries<any>(storewire).filter(([name]) => name.endsWith('Schema')))(
    '%s explains itself',
    (_, schema) => {
      configure();
      expect(() => schema().parse('text')).toThrow('expected object, received string');
    },
  );

  test('exported schemas explain nested lists, objects and records', () => {
    configure();
    expect(messagesOf(orderSchema().safeParse({ id: 1, total: 'a lot', billing: 5, line_items: 'x' })).sort()).toEqual([
      'billing: Invalid input: expected object, received number',
      'line_items: Invalid input: expected array, received string',
      'total: Expected an amount',
    ]);
    expect(messagesOf(wpUserSchema().safeParse({ id: 1, avatar_urls: 5 }))).toEqual([
      'avatar_urls: Invalid input: expected object, received number',
    ]);
  });
});

test.each([
  ['locale', mini.locales.de(), 'Ungültige Eingabe'],
  ['error map', { customError: () => 'Our own words' }, 'Our own words'],
])("an application's own %s is kept", (_, settings, words) => {
  configure(settings);
  expect(() => orderSchema().parse('text')).toThrow(words);
  expect(() => shop().woo.orders().where('customer', 'x')).toThrow(words);
});

describe.each<[string, any]>([
  ['zod', classic],
  ['zod/mini', mini],
])('a schema from %s', (_, z) => {
  test('checks the reply of request()', async () => {
    const schema = z.object({ count: z.number() });
    configure();
    const { woo } = shop({ 'GET good': { count: 2, more: 1 }, 'GET bad': { count: '2' } });
    expect(await woo.request('GET', 'good', { schema })).toEqual({ count: 2 });
    expect((await failureOf(woo.request('GET', 'bad', { schema }))).message).toContain(
      'count: Invalid input: expected number, received string',
    );
  });

  test('extends a row', async () => {
    const { woo } = shop({ 'GET orders/1': { id: 1, code: 'A1' }, 'GET orders/2': { id: 2, code: 5 } });
    const orders = woo.orders().extend({ code: z.string(), gift: z.optional(z.boolean()) });
    expect(await orders.select('code', 'gift').find(1)).toEqual({ code: 'A1' });
    expect((await failureOf(orders.find(2))).message).toContain('In orders 2, code is 5');
  });

  test('checks a custom field', () => {
    const note = metaField('note', z.string().check(z.maxLength(3)));
    configure();
    expect(note.get({ meta_data: [{ key: 'note', value: 'abc' }] })).toBe('abc');
    expect(() => note.set('abcd')).toThrow('Too big: expected string to have <=3 characters');
    expect(() => note.get({ meta_data: [{ key: 'note', value: [] }] })).toThrow('expected string, received array');
  });

  test('holds an exported schema', () => {
    const backup = z.object({ orders: z.array(orderSchema()) });
    configure();
    const order = recorded('order');
    expect(backup.parse({ orders: [order] })).toEqual({ orders: [orderSchema().parse(order)] });
    expect(messagesOf(backup.safeParse({ orders: [{ ...order, billing: 5 }] }))).toEqual([
      'orders.0.billing: Invalid input: expected object, received number',
    ]);
  });
});

describe('a schema from any other library', () => {
  const standard = (validate): any => ({ '~standard': { version: 1, vendor: 'sample', validate } });
  const upper = standard((value) =>
    typeof value === 'string'
      ? { value: value.toUpperCase() }
      : { issues: [{ message: 'No text', path: [{ key: 'a' }, 0] }] },
  );

  test('extends a row, and checks a custom field', async () => {
    const { woo } = shop({ 'GET orders/1': { id: 1, code: 'a1' }, 'GET orders/2': { id: 2, code: 5 } });
    expect(await woo.orders().extend({ code: upper }).select('code').find(1)).toEqual({ code: 'A1' });
    await expect(woo.orders().extend({ code: upper }).find(2)).rejects.toThrow('In orders 2, code is 5');
    expect(() => metaField('note', upper).set(5)).toThrow('"note": a.0: No text.');
  });

  test.each([[standard(async (value) => ({ value }))], [classic.string().refine(async () => true)]])(
    'is awaited by request() if it is asynchronous, and refused elsewhere (%#)',
    async (slow) => {
      const { woo } = shop({ 'GET orders/1': { id: 1, code: 'a' } });
      const schema = slow['~standard'].vendor === 'zod' ? classic.object({ code: slow }) : slow;
      expect(await woo.request('GET', 'orders/1', { schema })).toMatchObject({ code: 'a' });
      await expect(woo.orders().extend({ code: slow }).find(1)).rejects.toThrow('extend() cannot wait');
      expect(() => metaField('note', slow).set('a')).toThrow('metaField() cannot wait');
    },
  );
});

test('what a transform throws is not taken for an asynchronous schema', () => {
  const json = metaField(
    'k',
    classic.string().transform((text) => JSON.parse(text)),
  );
  expect(() => json.get({ meta_data: [{ key: 'k', value: '{' }] })).toThrow(SyntaxError);
});

test('a misspelt filter, field or input key gets the nearest name', async () => {
  const refund = { amount: '1', line_items: [{ id: 1, quantiy: 1 }] };
  await expect(shop().woo.orders().refunds(1).create(refund)).rejects.toThrow('Did you mean "quantity"?');
  expect(() => shop().woo.orders().where('stauts', 'pending')).toThrow('Did you mean "status"?');
  expect(() => shop().woo.orders().select('lineItems')).toThrow('Did you mean "line_items"?');
});
