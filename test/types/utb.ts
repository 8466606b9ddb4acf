import type { Utb, UtbOrder } from 'storewire';
import { expectTypeOf } from 'vitest';

declare const utb: Utb;

expectTypeOf(await utb.orders().where('product_id', 7).after('2026-01-01').get()).toEqualTypeOf<UtbOrder[]>();
expectTypeOf((await utb.orders().findOrFail(1)).order.total).toEqualTypeOf<string>();
expectTypeOf(utb.platform).toEqualTypeOf<'utb'>();

// @ts-expect-error: the API only reads
utb.orders().update(1, {});
// @ts-expect-error: the API has no sort
utb.orders().orderBy('id');
// @ts-expect-error: not a filter
utb.orders().where('customer', 3);
