import { createServer } from 'node:http';
import { ConfigError, WooCommerce } from 'storewire';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { failureOf, json } from '../support/http.js';
import { createShopData } from './woocommerce-data.js';

const PIXEL = Buffer.from('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7', 'base64');

/** What an error or a result says has happened is what the shop then shows. */
export function outcomesSuite(getOptions) {
  const warnings = [];
  const client = (options = {}): any =>
    new WooCommerce({ ...getOptions(), retries: 0, onWarning: (warning) => warnings.push(warning), ...options });
  const send = (url, init) => (getOptions().fetch ?? fetch)(url, init);
  const woo = client();
  const data = createShopData(woo);
  const { tag } = data;
  const files = createServer(({ url }, response) => response.end(url.endsWith('.txt') ? 'text' : PIXEL));
  const file = (path) => `http://127.0.0.1:${files.address().port}/${path}`;
  let mug: any;
  const line = () => ({ product_id: mug.id, quantity: 1 });
  const order = (input = {}) => data.order({ line_items: [line()], ...input });
  const badCoupon = [{ code: `${tag}-none` }];

  beforeAll(async () => {
    await new Promise((resolve) => files.listen(0, '127.0.0.1', resolve));
    mug = await data.product({ regular_price: '10', tax_status: 'none', sku: tag });
  });
  afterAll(async () => {
    files.close();
    await data.remove();
  });

  describe('a refusal after a save', () => {
    it('says that the line beside a bad coupon is saved, alone and in a batch', async () => {
      const { id } = await order();
      const change = { line_items: [line()], coupon_lines: badCoupon, status: 'completed' };
      const said = { status: 400, outcomeUnknown: true, message: expect.stringContaining('added again') };
      expect(await failureOf(woo.orders().update(id, change))).toMatchObject(said);
      expect((await woo.orders().batch({ update: [{ id, ...change }] })).update).toMatchObject([{ error: said }]);
      expect(await woo.orders().find(id)).toMatchObject({ status: 'pending', total: '30.00' });
    });

    it('names the order that a refused create leaves, alone and in a batch', async () => {
      const input = (name) => ({
        billing: { email: `${tag}-${name}@example.com` },
        line_items: [line()],
        coupon_lines: badCoupon,
      });
      const errors = {
        single: await failureOf(woo.orders().create(input('single'))),
        batch: (await woo.orders().batch({ create: [input('batch')] })).create[0].error,
      };
      for (const [name, error] of Object.entries(errors)) {
        const left = await data.keep('orders', woo.orders().findOrFail(error.details.new_draft_order_id));
        expect(left.billing.email).toBe(input(name).billing.email);
        expect(error.message).toContain(`delete(${left.id}`);
        expect([left.status, error.outcomeUnknown]).toBeOneOf([
          ['checkout-draft', false],
          ['pending', true],
        ]);
      }
    });

    it('says that lines before a bad line or customer are saved, and not when there are none', async () => {
      const { id, line_items } = await order();
      const outcome = async (change) => [
        (await failureOf(woo.orders().update(id, change))).outcomeUnknown,
        (await woo.orders().find(id)).line_items[0].quantity,
      ];
      const [own, foreign] = [(quantity) => ({ id: line_items[0].id, quantity }), { id: 99_999_999, quantity: 1 }];
      expect(await outcome({ line_items: [foreign] })).toEqual([false, 1]);
      expect(await outcome({ customer_id: 99_999_999 })).toEqual([false, 1]);
      expect(await outcome({ line_items: [own(2), foreign] })).toEqual([true, 2]);
      expect(await outcome({ line_items: [own(3)], customer_id: 99_999_999 })).toEqual([true, 3]);
    });

    it('says that a category is renamed though its image is refused', async () => {
      const { id } = await data.keep('categories', woo.categories().create({ name: tag }));
      const image = { src: file('notes.txt') };
      expect(await failureOf(woo.categories().update(id, { image }))).toMatchObject({ outcomeUnknown: false });
      const error = await failureOf(woo.categories().update(id, { name: `${tag} new`, image }));
      expect([error.outcomeUnknown, (await woo.categories().find(id)).name]).toEqual([true, `${tag} new`]);
    });

    it('tells a product that is untouched from one whose first image was uploaded', async () => {
      const outcome = async (images) =>
        (await failureOf(woo.products().update(mug.id, { name: 'Cup', images }))).outcomeUnknown;
      expect(await outcome([{ src: file('notes.txt') }])).toBe(false);
      expect(await outcome([{ src: file(`${tag}.gif`) }, { src: file('notes.txt') }])).toBe(true);
      expect(await woo.products().find(mug.id)).toMatchObject({ name: tag, images: [] });
    });
  });

  describe('a refusal with status 500', () => {
    it('is final for a refund that is too large, or that the gateway cannot make', async () => {
      const { id } = await order({ status: 'processing', payment_method: 'cod' });
      const refunds = woo.orders().refunds(id);
      await refunds.create({ amount: 4, api_refund: false });
      for (const api_refund of [false, true]) {
        const error = await failureOf(refunds.create({ amount: 7, api_refund }));
        expect(error).toMatchObject({ status: 500, outcomeUnknown: false });
        expect(error.message).toContain('Only 6.00');
        expect(error.message).not.toMatch(/may have|api_refund|overloaded/);
      }
      expect(await failureOf(refunds.create({ amount: 1 }))).toMatchObject({
        outcomeUnknown: false,
        message: expect.stringContaining('api_refund: false'),
      });
      expect(await refunds.count()).toBe(1);
    });

    it('is final for a category whose slug is taken, or whose parent is missing', async () => {
      const make = (slug) => data.keep('categories', woo.categories().create({ name: slug, slug }));
      const [{ id }, { slug }] = [await make(`${tag}-a`), await make(`${tag}-b`)];
      for (const change of [{ slug }, { parent: 99_999_999 }])
        expect(await failureOf(woo.categories().update(id, change))).toMatchObject({
          status: 500,
          outcomeUnknown: false,
        });
    });

    it('is final for the default category, alone and in a batch', async () => {
      const [{ id }] = mug.categories;
      const final = { status: 500, outcomeUnknown: false, message: expect.not.stringContaining('overloaded') };
      expect(await failureOf(woo.categories().delete(id, { force: true }))).toMatchObject(final);
      expect((await woo.categories().batch({ delete: [id] })).delete).toMatchObject([{ error: final }]);
    });
  });

  it('reports reviews that a batch has deleted as deleted', async () => {
    const { id } = await woo
      .reviews()
      .create({ product_id: mug.id, review: tag, reviewer: 'Anna', reviewer_email: `${tag}@example.com`, rating: 5 });
    expect((await woo.reviews().batch({ delete: [id] })).delete).toMatchObject([{ ok: true, data: { id } }]);
    expect(await woo.reviews().find(id)).toBeNull();
  });

  it.each(['?shop[id]=1', '/a[0]?b={c}&d=%0a|^', '?a=1&amp;b=%5b'])(
    'ensures one webhook for the address %s',
    async (end) => {
      const wanted = [{ topic: 'coupon.restored', delivery_url: file(`${tag}${end}`), secret: 'invented' }];
      const { created } = await woo.webhooks().ensure(wanted);
      const { id } = await data.keep('webhooks', created[0]);
      expect(await woo.webhooks().ensure(wanted)).toMatchObject({ created: [], unchanged: [{ id }], deleted: [] });
    },
  );

  describe('transition', () => {
    const statusOf = async ({ id }) => (await woo.orders().find(id)).status;
    const chosen = (shop, orders) =>
      shop.orders().where(
        'include',
        orders.map(({ id }) => id),
      );

    // The reads are the query, the orders, and the notes of each.
    it.each([1, 2, 3])('leaves an order that is paid after read %i', async (reads) => {
      const [paid, unpaid] = [await order(), await order()];
      let count = 0;
      const racing = client({
        async fetch(url, init) {
          const response = await send(url, init);
          if (!`${url}`.includes('modified_after') && ++count === reads)
            await woo.orders().update(paid.id, { set_paid: true });
          return response;
        },
      });
      const query = chosen(racing, [paid, unpaid]).where('status', 'pending').limit(2);
      expect(await racing.orders().transition(query, 'cancelled', { note: 'Unpaid', once: true })).toMatchObject([
        { id: unpaid.id, ok: true, moved: true, noted: true },
        { id: paid.id, ok: true, moved: false, noted: false, skipped: true },
      ]);
      expect([await statusOf(paid), await statusOf(unpaid)]).toEqual(['processing', 'cancelled']);
    });

    it('moves only from the given statuses, and warns when it revives an order without them', async () => {
      const [open, cancelled, named] = [
        await order({ status: 'processing' }),
        await order({ status: 'cancelled' }),
        await order({ status: 'refunded' }),
      ];
      warnings.length = 0;
      expect(
        await woo.orders().transition([open.id, cancelled.id], 'completed', { from: ['wc-processing'] }),
      ).toMatchObject([{ moved: true }, { ok: true, moved: false, skipped: true, data: { status: 'cancelled' } }]);
      await woo.orders().transition(chosen(woo, [named]).where('status', 'refunded'), 'completed');
      expect([await statusOf(cancelled), await statusOf(named), warnings]).toEqual(['cancelled', 'completed', []]);
      await woo.orders().transition([cancelled.id], 'completed');
      expect(warnings).toMatchObject([{ code: 'order_revived', id: cancelled.id }]);
      await expect(woo.orders().transition([open.id], 'completed', { from: ['procesing'] })).rejects.toThrow(
        ConfigError,
      );
    });

    it("leaves an interrupted run's order to that run", async () => {
      const [first, second] = [await order({ status: 'on-hold' }), await order()];
      const dying = client({ fetch: (url, init) => (init.body?.includes('"note"') ? json({}, 503) : send(url, init)) });
      const run = (shop, orders, status, note) =>
        shop.orders().transition(chosen(shop, orders).where('status', status), 'completed', {
          note,
          notifyCustomer: true,
          once: true,
        });
      expect(await run(dying, [first], 'on-hold', 'Ready')).toMatchObject([{ ok: false, moved: true }]);
      warnings.length = 0;
      expect(await run(woo, [second], 'on-hold', 'Ready')).toEqual([]);
      expect(await run(woo, [first, second], 'pending', 'Sent')).toMatchObject([{ id: second.id }]);
      expect(warnings).toMatchObject([{ code: 'note_owed', id: first.id }]);
      expect(await run(woo, [first], 'on-hold', 'Ready')).toMatchObject([{ id: first.id, noted: true }]);
      expect(await woo.orders().notes(first.id).where('type', 'customer').get()).toMatchObject([{ note: 'Ready' }]);
    });
  });

  describe('an image that the row has', () => {
    const idsOf = ({ images }) => images.map(({ id }) => id);

    it("is not uploaded again for a product, by the supplier's address or the shop's", async () => {
      const [a, b, c] = ['a', 'b', 'c'].map((folder) => ({ src: file(`${folder}/${tag}%20kép-ø_%C3%A9.GIF?v=1`) }));
      warnings.length = 0;
      const made = await data.product({ images: [a, b] });
      const [first, second] = idsOf(made);
      const update = async (...images) => idsOf(await client().products().update(made.id, { images }));
      expect(await update(a, b)).toEqual([first, second]);
      expect(await update({ src: made.images[1].src }, { id: first })).toEqual([second, first]);
      const [{ data: batched }] = (await woo.products().batch({ update: [{ id: made.id, images: [a, c, b] }] })).update;
      const third = idsOf(batched)[1];
      expect([idsOf(batched), third > second]).toEqual([[first, third, second], true]);
      expect(await update(c)).toEqual([third]);
      expect(warnings).toEqual([]);
    });

    it('is uploaded again once someone has replaced it', async () => {
      const images = [{ src: file(`${tag}-front.gif`) }];
      const [made, other] = [
        await data.product({ images }),
        await data.product({ images: [{ src: file(`${tag}-back.gif`) }] }),
      ];
      await woo.request('PUT', `products/${made.id}`, { body: { images: [{ id: idsOf(other)[0] }] } });
      expect((await woo.products().update(made.id, { images })).images[0].src).toContain('front');
    });

    it.each([
      ['removed', [1]],
      ['swapped', [1, 0]],
    ])('is not mistaken for one with a like name once someone has %s it', async (change, kept) => {
      const images = ['', '-side'].map((view) => ({ src: file(`${tag}-${change}${view}.gif`) }));
      const made = await data.product({ images });
      await woo.request('PUT', `products/${made.id}`, {
        body: { images: kept.map((at) => ({ id: idsOf(made)[at] })) },
      });
      const updated = await woo.products().update(made.id, { images });
      expect(updated.images.map(({ src }) => src.includes('side'))).toEqual([false, true]);
      expect(idsOf(await woo.products().update(made.id, { images }))).toEqual(idsOf(updated));
    });

    it.each(['variation', 'category'])('is not uploaded again for a %s', async (kind) => {
      const image = { src: file(`${tag}-${kind}.gif`) };
      const rows =
        kind === 'category'
          ? woo.categories()
          : woo.products().variations((await data.product({ type: 'variable' })).id);
      warnings.length = 0;
      const made = await rows.create({ image, ...(kind === 'category' && { name: `${tag} pictured` }) });
      if (kind === 'category') await data.keep('categories', made);
      const update = async (src) => (await rows.update(made.id, { image: { src } })).image.id;
      expect([await update(image.src), await update(made.image.src)]).toEqual([made.image.id, made.image.id]);
      expect(await update(`${image.src}?v=2`)).toBeGreaterThan(made.image.id);
      expect(warnings).toEqual([]);
    });
  });

  describe('a key that may not read', () => {
    const refusal = {
      code: 'woocommerce_rest_authentication_error',
      message: 'No read permissions.',
      data: { status: 401 },
    };
    const writer = client({
      fetch: (url, init) =>
        init.method === 'GET' && `${url}`.includes('/wc/v3') ? json(refusal, 401) : send(url, init),
    });

    it('writes orders and refunds, and is still kept from a status that the shop lacks', async () => {
      const made = await data.keep(
        'orders',
        writer.orders().create({ line_items: [{ variation_id: 0, sku: tag, quantity: 2 }] }),
      );
      expect(made.line_items).toMatchObject([{ product_id: mug.id }]);
      const move = (status) => writer.orders().batch({ update: [{ id: made.id, status, billing: { city: 'Pécs' } }] });
      await expect(move('procesing')).rejects.toThrow(ConfigError);
      expect((await move('checkout-draft')).update).toMatchObject([{ data: { status: 'checkout-draft' } }]);
      const line_items = [{ id: made.line_items[0].id, quantity: 1, refund_total: 10 }];
      expect(await writer.orders().refunds(made.id).create({ line_items, api_refund: false })).toMatchObject({
        amount: '10.00',
      });
      expect(await failureOf(writer.orders().refunds(made.id).create({ amount: 11 }))).toMatchObject({
        outcomeUnknown: false,
      });
    });

    it('warns when it cannot look up the variation that a SKU names', async () => {
      const { id } = await data.product({ type: 'variable' });
      const { sku } = await woo
        .products()
        .variations(id)
        .create({ sku: `${tag}-s`, regular_price: '3' });
      warnings.length = 0;
      await data.keep('orders', writer.orders().create({ line_items: [{ product_id: id, sku, quantity: 1 }] }));
      expect(warnings).toMatchObject([{ code: 'ignored_input', path: 'line_items.0.sku' }]);
    });

    it('writes products and variations', async () => {
      const { slug, id: classId } = await woo.shippingClasses().create({ name: tag });
      try {
        const { id } = await data.product({ type: 'variable' });
        const input = { tax_class: 'reduced-rate', shipping_class: slug };
        expect(await writer.products().update(id, { ...input, images: [{ src: file(`${tag}.gif`) }] })).toMatchObject(
          input,
        );
        const read = await writer
          .products()
          .variations(id)
          .create({ sku: `${tag}-v` });
        expect(
          await writer
            .products()
            .variations(id)
            .update(read.id, { ...read, regular_price: '3' }),
        ).toMatchObject({ sku: `${tag}-v`, regular_price: '3' });
      } finally {
        await woo.shippingClasses().delete(classId, { force: true });
      }
    });

    it('updates an attribute, and warns that it could not keep the slug', async () => {
      const { id } = await woo.attributes().create({ name: tag, slug: `${tag}-x` });
      try {
        warnings.length = 0;
        expect(await writer.attributes().update(id, { name: `${tag}y` })).toMatchObject({ name: `${tag}y` });
        expect(warnings).toMatchObject([{ code: 'unchecked_write', id, path: 'slug' }]);
      } finally {
        await woo.attributes().delete(id, { force: true });
      }
    });
  });
}
