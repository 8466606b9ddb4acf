import { ConfigError, metaField, NotFoundError, reorder, WooCommerce } from 'storewire';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import * as z from 'zod';

/** What the order workflows promise, on any shop that has the status `awaiting-review`. It removes all that it creates. */
export function workflowsSuite(getOptions) {
  const tag = `sw${crypto.randomUUID().slice(0, 8)}`;
  const made = [];
  let woo: any;
  let mug: any;

  const client = (options = {}) => new WooCommerce({ ...getOptions(), rateLimit: false, retries: 0, ...options });
  async function make(resource, input) {
    const row = await woo[resource]().create(input);
    made.push([resource, row.id]);
    return row;
  }
  const order = (input = {}) =>
    make('orders', {
      status: 'on-hold',
      billing: { first_name: 'Sample', email: `${tag}-${made.length}@example.com` },
      line_items: [{ product_id: mug.id, quantity: 2 }],
      ...input,
    });
  const sentTo = async (id) => (await woo.orders().notes(id).where('type', 'customer').get()).map((it) => it.note);

  beforeAll(async () => {
    woo = client();
    mug = await make('products', { name: `${tag} mug`, regular_price: '10', tax_status: 'none' });
  });

  afterAll(async () => {
    for (const [resource, id] of made.reverse()) await woo[resource]().delete(id, { force: true });
  });

  describe('custom fields', () => {
    const guests = metaField('guests', z.number());
    const wrapped = metaField('wrapped', z.boolean());
    const layout = metaField('layout', z.object({ font: z.string(), size: z.number() }));

    it.each(['orders', 'products', 'customers'])('are set, replaced and removed on %s', async (resource) => {
      const input = {
        orders: {},
        products: { name: `${tag} card` },
        customers: { email: `${tag}@example.com`, password: crypto.randomUUID() },
      };
      const { id } = await make(resource, input[resource]);
      const save = async (...meta_data) => {
        await woo[resource]().update(id, { meta_data });
        return woo[resource]().find(id);
      };
      const row = await save(guests.set(3), wrapped.set(true), layout.set({ font: 'serif', size: 9 }));
      expect([guests.get(row), wrapped.get(row), layout.get(row)]).toEqual([3, true, { font: 'serif', size: 9 }]);
      const changed = await save(guests.set(0), wrapped.set(false), layout.remove());
      expect([guests.all(changed), wrapped.get(changed), layout.get(changed)]).toEqual([[0], false, undefined]);
    });

    it('are set on a line', async () => {
      const { id, line_items } = await order();
      const saved = await woo
        .orders()
        .update(id, { line_items: [{ id: line_items[0].id, meta_data: [guests.set(4)] }] });
      expect(saved.line_items.map((line) => [line.quantity, guests.get(line)])).toEqual([[2, 4]]);
    });
  });

  describe('reorder', () => {
    it('keeps an inscription, drops internal fields, and prices anew unless told otherwise', async () => {
      const inscription = metaField('Inscription');
      const text = 'Őz & "Anna" <3 \\o/\n2026';
      const meta_data = [inscription.set(text), { key: '_batch', value: '7' }];
      const old = await order({
        transaction_id: 'sample-1',
        meta_data: [{ key: 'invoice', value: '1' }],
        line_items: [{ product_id: mug.id, quantity: 2, subtotal: '16', total: '12', meta_data }],
        shipping_lines: [{ method_id: 'flat_rate', method_title: 'Post', total: '5' }],
        fee_lines: [{ name: 'Wrapping', total: '1', tax_status: 'none' }],
      });
      const read = await woo.orders().findOrFail(old.id);
      const { id } = await make('orders', reorder(read));
      const again = await woo.orders().findOrFail(id);
      expect(again).toMatchObject({
        status: 'pending',
        transaction_id: '',
        billing: old.billing,
        line_items: [
          { product_id: mug.id, quantity: 2, total: '20.00', meta_data: [{ key: 'Inscription', value: text }] },
        ],
        shipping_lines: [{ method_id: 'flat_rate', total: '5.00' }],
        fee_lines: [{ name: 'Wrapping', total: '1.00' }],
      });
      expect(metaField('invoice').get(again)).toBeUndefined();
      expect((await make('orders', reorder(read, { prices: 'original' }))).line_items[0].total).toBe('16.00');
    });

    it("keeps a variation and the customer's choice for an open attribute", async () => {
      const attributes = [{ name: 'Size', options: ['S', 'M'], variation: true }];
      const shirt = await make('products', { name: `${tag} shirt`, type: 'variable', attributes });
      const any = await woo.products().variations(shirt.id).create({ regular_price: '8' });
      const line = {
        product_id: shirt.id,
        variation_id: any.id,
        quantity: 1,
        meta_data: [{ key: 'size', value: 'M' }],
      };
      const again = await make('orders', reorder(await order({ line_items: [line] })));
      expect(again.line_items).toMatchObject([line]);
    });
  });

  describe('transition', () => {
    const options = { note: 'Tea & "cake" <b>are</b> ready > soon \\o/', notifyCustomer: true, once: true };

    it('refuses a status that the shop does not know, and leaves the order', async () => {
      const { id } = await order();
      await expect(woo.orders().transition([id], `${tag}-none`)).rejects.toThrow(ConfigError);
      expect((await woo.orders().find(id)).status).toBe('on-hold');
    });

    it('reports each order, and notifies nobody twice', async () => {
      const [waiting, there, trashed] = [await order(), await order({ status: 'awaiting-review' }), await order()];
      await woo.orders().delete(trashed.id);
      const run = () =>
        woo
          .orders()
          .transition([waiting.id, 99_999_999, there.id, trashed.id, waiting.id], 'wc-awaiting-review', options);
      expect(await run()).toMatchObject([
        { id: waiting.id, ok: true, moved: true, noted: true, skipped: false, data: { status: 'awaiting-review' } },
        { ok: false, error: expect.any(NotFoundError), input: 99_999_999 },
        { id: there.id, ok: true, moved: false, noted: true },
        { ok: false, error: { message: expect.stringContaining('trash') } },
      ]);
      await woo.orders().update(waiting.id, { status: 'cancelled' });
      const skipped = { ok: true, moved: false, noted: false, skipped: true };
      expect(await run()).toMatchObject([
        { ...skipped, data: { status: 'cancelled' } },
        { ok: false },
        skipped,
        { ok: false },
      ]);
      expect([(await sentTo(waiting.id)).length, (await sentTo(there.id)).length]).toEqual([1, 1]);
    });

    it('adds a private note to the orders of a query, at each run without once', async () => {
      const { id, number } = await order();
      const run = () =>
        woo
          .orders()
          .transition(woo.orders().where('include', id), 'processing', { note: (it) => `${tag} ${it.number}` });
      expect([...(await run()), ...(await run())]).toMatchObject([
        { moved: true, noted: true },
        { moved: false, noted: true },
      ]);
      const notes = (await woo.orders().notes(id).get()).filter((it) => it.note === `${tag} ${number}`);
      expect(notes.map((it) => it.customer_note)).toEqual([false, false]);
    });

    // The three writes are the status, the note and the closing flag.
    const crashes = [1, 2, 3].flatMap((write) => [
      [write, 'before'],
      [write, 'after'],
    ]);
    it.each(crashes)(
      'ends with one note when the connection is lost at write %i, %s the shop gets it',
      async (write, when) => {
        const { id } = await order();
        const { fetch: send = fetch } = getOptions();
        let writes = 0;
        const dying = client({
          async fetch(url, init) {
            if (init.method === 'GET' || ++writes < write) return send(url, init);
            if (writes === write && when === 'after') await (await send(url, init)).text();
            throw new TypeError('fetch failed');
          },
        });
        const run = (shop) =>
          shop.orders().transition(shop.orders().where('include', id).where('status', 'on-hold'), 'awaiting-review', {
            ...options,
            once: tag,
          });
        expect(await run(dying)).toMatchObject([{ id, ok: false, error: { outcomeUnknown: true } }]);
        expect((await run(woo)).filter((result) => !result.ok)).toEqual([]);
        expect(await run(woo)).toEqual([]);
        expect(await sentTo(id)).toHaveLength(1);
        const saved = await woo.orders().find(id);
        expect([saved.status, metaField(`_storewire_once_${tag}`).all(saved)]).toEqual(['awaiting-review', ['done']]);
      },
    );
  });
}
