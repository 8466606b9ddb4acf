import type { Order, Product, ShopRenter, ShopRenterOrder, Variation, WooCommerce, WordPress, WpPage } from 'storewire';
import { type SyncOptions, sync, syncEvery } from 'storewire/sync';
import { expectTypeOf } from 'vitest';

declare const woo: WooCommerce;
declare const wp: WordPress;
declare const sr: ShopRenter;

await sync(woo, {
  db: 'shop.db',
  onChange({ topic, data, previous }) {
    if (topic === 'order.updated') expectTypeOf([data, previous]).toEqualTypeOf<Order[]>();
    if (topic === 'order.created') expectTypeOf(previous).toEqualTypeOf<null>();
    if (topic === 'product.deleted') expectTypeOf(data).toEqualTypeOf<Product | Variation>();
    // @ts-expect-error A shop has no posts.
    if (topic === 'post.created') return;
  },
});

await syncEvery(sr, {
  db: 'shop.db',
  everyMs: 1000,
  onChange({ topic, data }) {
    if (topic === 'order.created') expectTypeOf(data).toEqualTypeOf<ShopRenterOrder>();
  },
});

await sync(wp, {
  db: 'shop.db',
  onChange({ topic, data }) {
    if (topic === 'page.updated') expectTypeOf(data).toEqualTypeOf<WpPage>();
  },
});

declare const forWoo: SyncOptions<WooCommerce>;
expectTypeOf(forWoo).toExtend<SyncOptions>();
