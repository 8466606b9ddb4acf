import { ApiError, AuthError, ConfigError, NotFoundError, WooCommerce } from 'storewire';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createShopData, ids, isBefore10, type ShopData } from './woocommerce-data.js';
import { describeTraps } from './woocommerce-traps.js';

/** What must hold on the fake shop and on a real one alike. It writes, and removes what it wrote. */
export function describeWooCommerce(title: string, connect: () => any) {
  describe(title, () => {
    let options: any;
    let woo: WooCommerce;
    let data: ShopData;

    beforeAll(async () => {
      options = await connect();
      woo = new WooCommerce({ ...options, validation: 'strict' });
      data = createShopData(woo);
      await data.fill();
    });
    afterAll(() => data?.remove());

    const ourOrders = () => woo.orders().where('customer', data.customer.id);
    const ourProducts = () => woo.products().category(data.category.slug);

    describe('queries', () => {
      it('lists orders newest first, by one status or several', async () => {
        const [pending, processing, onHold] = ids(data.orders);
        expect(ids(await ourOrders().get())).toEqual([onHold, processing, pending]);
        expect(ids(await ourOrders().where('status', 'processing').get())).toEqual([processing]);
        expect(ids(await ourOrders().where('status', ['pending', 'on-hold']).orderBy('id', 'asc').get())).toEqual([
          pending,
          onHold,
        ]);
        expect(await ourOrders().where('status', 'failed').first()).toBeNull();
        expect(await woo.orders().where('include', []).get()).toEqual([]);
        expect(ids(await woo.orders().where('product', data.mug.id).get())).toEqual([processing, pending]);
        expect(ids(await woo.orders().search(data.customer.email).get())).toEqual([onHold, processing, pending]);
      });

      it('takes more ids and SKUs than a URL holds', async () => {
        const absent = Array.from({ length: 1100 }, (_, index) => 90_000_000 + index);
        const [pending, processing, onHold] = ids(data.orders);
        const listed = ourOrders().where('include', [pending, ...absent, onHold]);
        expect(ids(await listed.get())).toEqual([onHold, pending]);
        expect(ids(await listed.orderBy('date', 'asc').get())).toEqual([pending, onHold]);
        expect(
          ids(
            await ourOrders()
              .where('exclude', [...absent, onHold])
              .get(),
          ),
        ).toEqual([processing, pending]);
        const skus = [
          data.mug.sku,
          ...absent.slice(0, 300).map((id) => `${data.tag}-absent-${id}`),
          data.variation.sku,
        ];
        expect(ids(await woo.products().sku(skus).get())).toEqual([data.variation.id, data.mug.id]);
      });

      it('applies a search and a product together', async () => {
        const both = woo.orders().search(data.customer.email).where('product', data.pen.id);
        expect(ids(await both.get())).toEqual([data.orders[2].id]);
      });

      it('counts, limits and paginates, also past the end', async () => {
        expect(await ourOrders().count()).toBe(3);
        expect(await ourOrders().limit(2).get()).toHaveLength(2);
        expect(await ourOrders().paginate(2, 1)).toMatchObject({ total: 3, totalPages: 2, hasNext: true });
        expect(await ourOrders().paginate(2, 2)).toMatchObject({ data: [{ id: data.orders[0].id }], hasNext: false });
        expect(await ourOrders().paginate(2, 9)).toMatchObject({ data: [], total: 3 });
      });

      it('selects fields', async () => {
        const { id, total } = data.orders[2];
        expect(await ourOrders().select('id', 'total').first()).toEqual({ id, total });
      });

      it.each(['order', 'product'])('includes the start of a date range and excludes its end: %s', async (kind) => {
        const row =
          kind === 'order'
            ? await woo.orders().findOrFail(data.orders[0].id)
            : await woo.products().findOrFail(data.pen.id);
        const only: any =
          kind === 'order' ? woo.orders().where('include', [row.id]) : woo.products().where('include', [row.id]);
        const created = new Date(row.date_created_gmt!);
        const modified = new Date(row.date_modified_gmt!);
        const later = (date: Date, ms = 1000) => new Date(date.getTime() + ms);
        const counts = (...queries: any[]) => Promise.all(queries.map((query) => query.count()));

        expect(await counts(only.after(created), only.after(later(created)), only.after(later(created, 1)))).toEqual([
          1, 0, 0,
        ]);
        expect(await counts(only.before(created), only.before(later(created)))).toEqual([0, 1]);
        expect(await counts(only.after(row.date_created), only.before(row.date_created))).toEqual([1, 0]);
        expect(
          await counts(only.after(row.date_created).before(later(created)), only.after(row.date_created!.slice(0, 10))),
        ).toEqual([1, 1]);
        expect(
          await counts(
            only.modifiedAfter(modified),
            only.modifiedAfter(later(modified)),
            only.modifiedBefore(modified),
          ),
        ).toEqual([1, 0, 0]);
      });

      it('filters and sorts the catalogue', async () => {
        const { mug, pen, shirt, variation } = data;
        expect(ids(await ourProducts().orderBy('price', 'asc').get())).toEqual([pen.id, mug.id, shirt.id]);
        expect(ids(await ourProducts().onSale().get())).toEqual([mug.id]);
        expect(ids(await ourProducts().inStock().get())).toEqual([shirt.id, mug.id]);
        expect(ids(await ourProducts().where('min_price', '5').where('max_price', '15').get())).toEqual([mug.id]);
        expect(ids(await ourProducts().search('pen').get())).toEqual([pen.id]);
        expect(ids(await woo.products().onSale().where('include', [pen.id, mug.id]).get())).toEqual([mug.id]);
        expect(await woo.products().where('sku', variation.sku).get()).toMatchObject([
          { id: variation.id, type: 'variation', parent_id: shirt.id },
        ]);
        expect(await woo.products().variations(shirt.id).get()).toMatchObject([
          { id: variation.id, price: '30', attributes: [{ name: 'Size', option: 'M' }] },
        ]);
        await expect(woo.products().category(`${data.tag}-none`).get()).rejects.toThrow(ConfigError);
      });

      it('finds a customer by email, and gives null for a missing row', async () => {
        expect(ids(await woo.customers().where('email', data.customer.email).get())).toEqual([data.customer.id]);
        for (const query of [woo.orders(), woo.products(), woo.customers(), woo.coupons(), woo.tags(), woo.webhooks()])
          expect(await query.find(99_999_999)).toBeNull();
      });
    });

    describe('writes', () => {
      it('prices an order with a coupon, a fee, shipping and tax', async () => {
        await data.keep('taxRates', woo.taxRates().create({ country: data.taxCountry, rate: '27', name: data.tag }));
        const coupon = await data.keep(
          'coupons',
          woo.coupons().create({ code: `${data.tag}-TEN`, discount_type: 'percent', amount: 10 }),
        );
        const order = await data.order({
          billing: { country: data.taxCountry },
          shipping: { country: data.taxCountry },
          line_items: [
            { product_id: data.mug.id, quantity: 3 },
            { variation_id: data.variation.id, quantity: 1 },
          ],
          shipping_lines: [{ method_id: 'flat_rate', total: 10 }],
          fee_lines: [{ name: 'Wrapping', total: '1.5' }],
          coupon_lines: [{ code: coupon.code }],
        });
        expect(order).toMatchObject({
          discount_total: '5.97',
          shipping_tax: '2.70',
          total_tax: '17.62',
          total: '82.85',
        });
        expect(order.line_items).toMatchObject([
          { name: data.mug.name, subtotal: '29.70', total: '26.73', total_tax: '7.22' },
          { product_id: data.shirt.id, total: '27.00', total_tax: '7.29', parent_name: data.shirt.name },
        ]);
        expect(await woo.coupons().find(coupon.id)).toMatchObject({
          code: `${data.tag}-${(await isBefore10(woo)) ? 'TEN' : 'ten'}`,
          amount: '10.00',
          usage_count: 1,
        });
      });

      it('takes stock when an order is paid, and returns it on cancelling', async () => {
        const product = await data.product({ regular_price: 4, manage_stock: true, stock_quantity: 2 });
        const order = await data.order({ set_paid: true, line_items: [{ product_id: product.id, quantity: 2 }] });
        expect(order).toMatchObject({ status: 'processing', date_paid_gmt: expect.stringMatching(/Z$/) });
        expect(await woo.products().find(product.id)).toMatchObject({ stock_quantity: 0, stock_status: 'outofstock' });
        await woo.orders().update(order.id, { line_items: [{ id: order.line_items[0].id, quantity: 1 }] });
        expect(await woo.products().find(product.id)).toMatchObject({ stock_quantity: 1 });
        await woo.orders().update(order.id, { status: 'cancelled' });
        expect(await woo.products().find(product.id)).toMatchObject({ stock_quantity: 2, stock_status: 'instock' });
      });

      it('writes back an order that was read and edited', async () => {
        const order = await data.order({
          line_items: [{ product_id: data.mug.id, quantity: 1, meta_data: [{ key: 'text', value: { a: 'ő & "b"' } }] }],
        });
        const saved = await woo.orders().update(order.id, { ...order, customer_note: 'Ring twice' });
        expect(saved).toMatchObject({ customer_note: 'Ring twice', total: order.total, line_items: order.line_items });
      });

      it('sets meta by key and by id, and deletes it with null', async () => {
        const order = await data.order({
          meta_data: [
            { key: 'a', value: 1 },
            { key: 'b', value: [true] },
            { key: 'c', value: 'x' },
          ],
        });
        const b = order.meta_data.find(({ key }: any) => key === 'b');
        const changes = [
          { key: 'a', value: 'one' },
          { id: b.id, key: 'b', value: { n: 2 } },
          { key: 'c', value: null },
        ];
        const { meta_data } = await woo.orders().update(order.id, { meta_data: changes });
        expect(meta_data).toMatchObject(changes.slice(0, 2));
      });

      it('adds notes and refunds', async () => {
        const order = await data.order({
          status: 'processing',
          line_items: [{ product_id: data.mug.id, quantity: 2 }],
        });
        const note = await woo.orders().notes(order.id).create({ note: 'Packed', customer_note: true });
        expect(await woo.orders().notes(order.id).where('type', 'customer').get()).toMatchObject([
          { id: note.id, note: 'Packed' },
        ]);

        const refunds = woo.orders().refunds(order.id);
        const refund = await refunds.create({ amount: 5, reason: 'Late', api_refund: false });
        expect(await woo.orders().find(order.id)).toMatchObject({
          status: 'processing',
          refunds: [{ id: refund.id, total: '-5.00' }],
        });
        await expect(refunds.create({ amount: order.total, api_refund: false })).rejects.toMatchObject({
          code: 'woocommerce_rest_cannot_create_order_refund',
        });
        await refunds.create({ amount: (Number(order.total) - 5).toFixed(2), api_refund: false });
        expect(await woo.orders().find(order.id)).toMatchObject({ status: 'refunded' });
        expect(await refunds.count()).toBe(2);
      });

      it('trashes once, then deletes for good', async () => {
        const { id } = await data.order({});
        const only = woo.orders().where('include', [id]);
        await woo.orders().delete(id);
        expect([await only.count(), await only.where('status', 'trash').count()]).toEqual([0, 1]);
        await expect(woo.orders().delete(id)).rejects.toMatchObject({
          status: 410,
          code: 'woocommerce_rest_already_trashed',
        });
        await woo.orders().delete(id, { force: true });
        expect(await woo.orders().find(id)).toBeNull();
      });

      it('keeps a webhook', async () => {
        // A shop pings a new webhook, so it is pointed at the shop itself.
        const input = { name: data.tag, topic: 'coupon.restored', delivery_url: `${woo.url}/wp-json/` } as const;
        const { id } = await data.keep('webhooks', woo.webhooks().create({ ...input, secret: data.tag }));
        await woo.webhooks().update(id, { status: 'paused' });
        expect(await woo.webhooks().search(data.tag).get()).toMatchObject([
          { id, ...input, status: 'paused', resource: 'coupon', event: 'restored' },
        ]);
      });

      it('reports each item of a batch', async () => {
        const result = await woo.products().batch({
          create: [{ name: data.tag }, { name: data.tag, sku: data.mug.sku }],
          update: [{ id: 99_999_999, name: 'x' }],
          delete: [99_999_999],
        });
        data.track('products', result.create);
        expect(result).toMatchObject({
          create: [
            { ok: true },
            { ok: false, error: { code: 'product_invalid_sku', details: { resource_id: data.mug.id } } },
          ],
          update: [{ ok: false, error: { code: 'woocommerce_rest_product_invalid_id', status: 400 } }],
          delete: [{ ok: false, error: { code: 'woocommerce_rest_product_invalid_id', status: 404 } }],
        });
      });

      it('creates 230 orders in one call, and sees each once while its loop moves them out of the filter', async () => {
        const { id: customer_id } = await data.keep(
          'customers',
          woo.customers().create({ email: `${data.tag}-bulk@example.com` }),
        );
        const inputs = Array.from({ length: 230 }, (_, index) => ({ customer_id, customer_note: `#${index}` }));
        const { create } = await woo.orders().batch({ create: inputs });
        const created = data.track('orders', create);
        expect(created.map((order) => order.customer_note)).toEqual(inputs.map((input) => input.customer_note));

        // With one request at a time, each page is read after the one before it has left the filter.
        const serial = new WooCommerce({ ...options, concurrency: 1 });
        const pending = serial.orders().where('customer', customer_id).where('status', 'pending').select('id');
        const seen: number[] = [];
        for await (const page of pending.pages()) {
          seen.push(...ids(page));
          await serial.orders().batch({ update: page.map(({ id }) => ({ id, status: 'cancelled' })) });
        }
        expect(seen).toEqual(ids(created).reverse());
        expect(await pending.count()).toBe(0);
      }, 300_000);
    });

    describe('errors', () => {
      it('tells a missing row from a refusal', async () => {
        await expect(woo.orders().findOrFail(99_999_999)).rejects.toThrow(NotFoundError);
        const error = await woo
          .customers()
          .create({ email: data.customer.email })
          .catch((thrown) => thrown);
        expect(error).toBeInstanceOf(ApiError);
        expect(error).toMatchObject({ status: 400, code: 'registration-error-email-exists', outcomeUnknown: false });
      });

      it('refuses a wrong secret without repeating it', async () => {
        const consumerSecret = `cs_wrong_${data.tag}`;
        const error = await new WooCommerce({ ...options, consumerSecret })
          .orders()
          .count()
          .catch((thrown) => thrown);
        expect(error).toBeInstanceOf(AuthError);
        expect(error.code).toBe('woocommerce_rest_authentication_error');
        expect(error.message).not.toContain(consumerSecret);
      });

      it('keeps an unknown status out of a batch', async () => {
        const { id } = data.orders[1];
        await expect(woo.orders().batch({ update: [{ id, status: 'no-such-status' }] })).rejects.toThrow(ConfigError);
        expect(await woo.orders().find(id)).toMatchObject({ status: 'processing' });
      });

      it('keeps an unknown product type out of a batch', async () => {
        await expect(woo.products().batch({ update: [{ id: data.pen.id, type: 'no-such-type' }] })).rejects.toThrow(
          ConfigError,
        );
      });

      it.each(['HMAC-SHA1', 'HMAC-SHA256'])(
        'signs awkward text with %s, and overrides the method',
        async (signatureMethod) => {
          const signed = new WooCommerce({ ...options, auth: 'oauth1', signatureMethod, methodOverride: true });
          const product = await data.product({ sku: `${data.tag} 1+2/ő*(%41)!` });
          expect(ids(await signed.products().where('sku', product.sku).get())).toEqual([product.id]);
          await signed.products().delete(product.id, { force: true });
          expect(await woo.products().find(product.id)).toBeNull();
        },
      );
    });

    describeTraps(() => ({ woo, data }));
  });
}
