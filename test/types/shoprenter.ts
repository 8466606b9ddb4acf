import { ShopRenter, type ShopRenterOrder, type ShopRenterProduct } from 'storewire';
import { createFakeShopRenter } from 'storewire/testing';
import { expectTypeOf } from 'vitest';

const sr = new ShopRenter(createFakeShopRenter().options);
new ShopRenter({ shop: 'demo', username: 'user', password: 'sample' });
// @ts-expect-error one kind of credentials
new ShopRenter({ shop: 'demo', clientId: 'a', clientSecret: 'b', username: 'user', password: 'sample' });
expectTypeOf(sr.platform).toEqualTypeOf<'shoprenter'>();
// @ts-expect-error read-only
sr.shop = 'other';

expectTypeOf(
  sr.orders().where('status', ['Pending']).after('2026-01-01').first(),
).resolves.toEqualTypeOf<ShopRenterOrder | null>();
expectTypeOf(sr.orders().select('innerId', 'total').get()).resolves.toEqualTypeOf<
  Pick<ShopRenterOrder, 'innerId' | 'total'>[]
>();
expectTypeOf<ShopRenterOrder['total' | 'paymentCity']>().toEqualTypeOf<string>();
expectTypeOf<ShopRenterOrder['dateCreated']>().toEqualTypeOf<string | null>();
expectTypeOf(sr.products().update(7, { price: 1990, orderable: true })).resolves.toEqualTypeOf<ShopRenterProduct>();
expectTypeOf(sr.coupons().delete('id')).resolves.toBeVoid();

// @ts-expect-error no such filter
sr.orders().where('phone', '1');
// @ts-expect-error orders cannot be deleted
sr.orders().delete(1);
// @ts-expect-error coupons have no dates to filter by
sr.coupons().after('2026-01-01');
// @ts-expect-error categories have no modification filter
sr.categories().modifiedAfter('2026-01-01');
// @ts-expect-error coupons have no innerId
sr.coupons().find(1);
// @ts-expect-error histories are read-only
sr.orderHistories().create({});
// @ts-expect-error a misspelt field
sr.products().update(7, { prise: 1 });
// @ts-expect-error a new product needs its descriptions
sr.products().create({ sku: 'A' });
// @ts-expect-error a new order needs its lines and totals
sr.orders().create({ status: 'Pending', language: { id: 'a' }, currency: { id: 'b' }, value: 1 });
// @ts-expect-error the hash is removed
(await sr.customers().findOrFail(1)).password;
// @ts-expect-error no such event
sr.webhooks().ensure([{ event: 'product_update', url: 'https://app.example', secret: 'sample' }]);
