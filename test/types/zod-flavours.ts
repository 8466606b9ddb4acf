import { metaField, type Order, orderSchema, type WooCommerce } from 'storewire';
import { expectTypeOf } from 'vitest';
import * as classic from 'zod';
import * as mini from 'zod/mini';

declare const woo: WooCommerce;

expectTypeOf(await woo.request('GET', 'a', { schema: classic.array(classic.number()) })).toEqualTypeOf<number[]>();
expectTypeOf(await woo.request('GET', 'a', { schema: mini.array(mini.number()) })).toEqualTypeOf<number[]>();
// @ts-expect-error: not a schema
woo.request('GET', 'a', { schema: { count: 1 } });

const extended = woo.orders().extend({ code: classic.string().optional(), boxes: mini.number() });
const order = await extended.findOrFail(1);
expectTypeOf(order.code).toEqualTypeOf<string | undefined>();
expectTypeOf(order.boxes).toEqualTypeOf<number>();

const length = metaField('a', classic.string().transform(Number));
expectTypeOf(length.get(order)).toEqualTypeOf<number | undefined>();
expectTypeOf(length.set).parameter(0).toEqualTypeOf<string>();
expectTypeOf(metaField('a', mini.boolean()).get(order)).toEqualTypeOf<boolean | undefined>();

expectTypeOf(orderSchema().parse({})).toExtend<Order>();
expectTypeOf(classic.object({ all: classic.array(orderSchema()) }).parse({}).all[0]!.total).toEqualTypeOf<string>();
expectTypeOf(mini.array(orderSchema()).parse([])[0]!.id).toEqualTypeOf<number>();
