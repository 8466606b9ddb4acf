import { type Order, type OrderInput, type OrderStatus, type Product, type Variation, WooCommerce } from 'storewire';
import { expectTypeOf } from 'vitest';

declare global {
  interface StorewireOrderStatuses {
    'awaiting-review': true;
  }
}

declare const woo: WooCommerce;
declare const order: Order;
declare const product: Product;
declare const variation: Variation;

// Options
new WooCommerce({ url: '', consumerKey: '', consumerSecret: '', auth: 'oauth1' });
new WooCommerce({ url: '', username: '', appPassword: '' });
// @ts-expect-error the secret is missing
new WooCommerce({ url: '', consumerKey: '' });
// @ts-expect-error two kinds of credentials
new WooCommerce({ url: '', consumerKey: '', consumerSecret: '', username: '', appPassword: '' });
// @ts-expect-error not a resource
woo.invalidate('order');

// where
woo.orders().where('status', ['processing', 'a-shop-of-its-own']).where('customer', 3).after(new Date());
woo.products().inStock().onSale().category('shirts').search('tee').orderBy('price', 'asc').select('id').featured();
// @ts-expect-error not a filter
woo.orders().where('stauts', 'processing');
// @ts-expect-error an id is a number
woo.orders().where('customer', 'me');
// @ts-expect-error undefined would match everything
woo.products().where('sku', undefined);
// @ts-expect-error the shop ignores dates on customers
woo.customers().after('2026-01-01');
// @ts-expect-error orders cannot be sorted by price
woo.orders().orderBy('price');
// @ts-expect-error notes cannot be changed
woo.orders().notes(1).update(1, {});

// A declared status is one of the literals, so it completes.
expectTypeOf<Extract<OrderStatus, 'awaiting-review'>>().toEqualTypeOf<'awaiting-review'>();
expectTypeOf<Extract<Order['status'], 'undeclared'>>().toBeNever();

// select
expectTypeOf(await woo.orders().select('id', 'total').get()).toEqualTypeOf<Pick<Order, 'id' | 'total'>[]>();
expectTypeOf(await woo.products().variations(1).find(2)).toEqualTypeOf<Variation | null>();
expectTypeOf(order.total).toEqualTypeOf<string>();
expectTypeOf(order.line_items[0]?.price).toEqualTypeOf<string | undefined>();
expectTypeOf(variation.manage_stock).toEqualTypeOf<boolean | 'parent'>();
// @ts-expect-error only top-level fields
woo.orders().select('billing.email');
// @ts-expect-error not a field
order.totl;

// Inputs
const input: OrderInput = { line_items: [{ product_id: 1, quantity: 2, total: 9.5 }], set_paid: true };
woo.orders().create(input);
woo.orders().update(order.id, { ...order, status: 'completed' });
woo.products().batch({ create: [{ regular_price: 9.5 }], update: [product], delete: [1] });
woo.products().variations(1).update(variation.id, variation);
woo.customers().update(1, await woo.customers().findOrFail(1));
woo.coupons().update(1, await woo.coupons().findOrFail(1));
woo.categories().update(1, await woo.categories().findOrFail(1));
woo.paymentGateways().update('bacs', await woo.paymentGateways().findOrFail('bacs'));
// @ts-expect-error read-only
woo.products().update(1, { price: '9' });
// @ts-expect-error a typo in a line
woo.orders().create({ line_items: [{ product_id: 1, qty: 2 }] });
// @ts-expect-error a customer needs an email address
woo.customers().create({ first_name: 'Sample' });
// @ts-expect-error an update in a batch needs its id
woo.orders().batch({ update: [{ status: 'completed' }] });
// @ts-expect-error settings cannot be deleted
woo.settings('tax').batch({ delete: ['a'] });
// @ts-expect-error customers have no trash
woo.customers().delete(1, { force: false });
// @ts-expect-error the secret is needed to verify deliveries
woo.webhooks().ensure([{ topic: 'order.created', delivery_url: 'https://app.example' }]);
