import { ShopRenter, type ShopRenterOrder, type ShopRenterProduct, type ShopRenterRow } from 'storewire';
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

const brand = await sr.resource('manufacturers').findOrFail(7);
expectTypeOf(brand).toEqualTypeOf<{
  id: string;
  innerId: number;
  name: string;
  picture: string;
  robotsMetaTag: string;
  sortOrder: number;
  dateCreated: string | null;
  dateUpdated: string | null;
}>();
expectTypeOf<ShopRenterRow<'productSpecials'>['price' | 'isLimitedDiscount']>().toEqualTypeOf<string | boolean>();
expectTypeOf<ShopRenterRow<'shippingModeExtend'>['shippingLanes'][number]['costNet']>().toEqualTypeOf<string>();
expectTypeOf<ShopRenterRow<'geoZones'>['countries'][number]['isoCode2']>().toEqualTypeOf<string>();
expectTypeOf(sr.resource('productExtend').first()).resolves.toEqualTypeOf<ShopRenterProduct | null>();
sr.resource('productImages').create({ imagePath: 'product/a.jpg', product: brand, sortOrder: 1 });
sr.resource('productImages').where('productId', 'id').select('imagePath');
sr.resource('shippingModeExtend').create({ shippingModeDescriptions: [{ language: brand }], shippingLanes: [] });
sr.resource('cmsContentExtend').after('2026-01-01').orderBy('innerId');
sr.products().update({ sku: 'A' }, { stock1: 3 });
sr.products().batch({
  update: [
    { sku: 'A', stock1: 3 },
    { id: 'b', stock1: 1 },
  ],
  delete: [{ sku: 'C' }, 'd'],
});
for (const result of (await sr.products().batch({ update: [{ id: 'a', stock1: 1 }] })).update)
  if (!result.ok) expectTypeOf(result.input.id).toEqualTypeOf<string>();
// @ts-expect-error no such resource
sr.resource('manufacturer');
// @ts-expect-error no such filter
sr.resource('zones').where('name', 'Pest');
// @ts-expect-error zones are read-only
sr.resource('zones').create({});
// @ts-expect-error so is this form of orders
sr.resource('orderExtend').update(1, {});
// @ts-expect-error a relation has nothing to update
sr.resource('productCategoryRelations').update('id', {});
// @ts-expect-error nor in a batch
sr.resource('productCategoryRelations').batch({ update: [] });
// @ts-expect-error an image needs its product
sr.resource('productImages').create({ imagePath: 'product/a.jpg' });
// @ts-expect-error only the shop writes this
sr.resource('manufacturers').update(7, { dateCreated: '2026-01-01' });
// @ts-expect-error images have no innerId
sr.resource('productImages').find(7);
// @ts-expect-error nor dates to filter by
sr.resource('productImages').after('2026-01-01');
// @ts-expect-error files cannot be listed
sr.resource('files').get();
// @ts-expect-error the hash is removed here too
(await sr.resource('customers').findOrFail(1)).password;
// @ts-expect-error only products have a SKU
sr.coupons().delete({ sku: 'A' });
// @ts-expect-error an update needs an id or a SKU
sr.products().batch({ update: [{ stock1: 3 }] });
