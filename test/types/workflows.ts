import { type Customer, metaField, type Order, type Product, reorder, type WooCommerce } from 'storewire';
import { expectTypeOf } from 'vitest';
import * as z from 'zod';

declare const woo: WooCommerce;
declare const order: Order;
declare const product: Product;
declare const customer: Customer;

const guests = metaField('guests', z.number());
expectTypeOf(guests.get(order)).toEqualTypeOf<number | undefined>();
expectTypeOf(order.line_items.map(guests.all)).toEqualTypeOf<number[][]>();
expectTypeOf(metaField('any').get(product)).toEqualTypeOf<unknown>();
await woo.customers().update(customer.id, { meta_data: [guests.set(2), metaField('old').remove()] });
// @ts-expect-error: not a number
guests.set('2');

await woo.orders().create({ ...reorder(order), status: 'on-hold' });
// @ts-expect-error: needs a whole order
reorder(await woo.orders().select('id').findOrFail(1));

const [result] = await woo
  .orders()
  .transition(woo.orders().where('status', 'on-hold'), 'completed', { note: (it) => it.number });
if (result?.ok) expectTypeOf(result.data).toEqualTypeOf<Order>();
// @ts-expect-error: only orders have it
woo.products().transition([1], 'draft');
