import {
  type Order,
  type ShopRenter,
  type ShopRenterOrder,
  type UnifiedOrder,
  type UnifiedShop,
  unified,
  type WooCommerce,
  type WordPress,
} from 'storewire';
import { expectTypeOf } from 'vitest';

declare const woo: WooCommerce;
declare const sr: ShopRenter;
declare const wp: WordPress;

expectTypeOf((await unified(woo).orders().findOrFail('1')).raw).toEqualTypeOf<Order>();
expectTypeOf((await unified(sr).orders().findOrFail('a')).raw).toEqualTypeOf<ShopRenterOrder>();

const shops: UnifiedShop[] = [unified(woo), unified(sr)];
for (const shop of shops) {
  for await (const order of shop.orders().where('status', ['completed', 'Own status'])) {
    expectTypeOf(order).toEqualTypeOf<UnifiedOrder>();
    if (order.platform === 'shoprenter') expectTypeOf(order.raw.innerId).toBeNumber();
  }
  // @ts-expect-error only products have a SKU filter
  shop.orders().where('sku', 'A');
  // @ts-expect-error ids are text
  shop.orders().find(1);
  // @ts-expect-error the view only reads
  shop.products().update('1', {});
}
// @ts-expect-error not a shop
unified(wp);
