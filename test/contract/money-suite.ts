import { ConfigError, reorder, WooCommerce } from 'storewire';
import { beforeAll, describe, expect, it } from 'vitest';
import { undoAfterAll } from '../support/undo.js';

/** 10.00 with 27% of tax. */
const NET = '7.874016';
const ADDRESS = { country: 'AQ', postcode: '1000', phone: '1' };

/** Money never moves unasked, on any shop in euros that has taxes on and no rate for Antarctica. It removes all that it creates. */
export function moneySuite(getOptions) {
  const { make } = undoAfterAll();
  const warnings: any[] = [];
  let woo: any;
  let mug: any;
  let rate: any;

  const line = (amounts = {}) => ({ product_id: mug.id, subtotal: NET, total: NET, ...amounts });
  const order = (input) => make(woo.orders(), { billing: ADDRESS, shipping: ADDRESS, set_paid: true, ...input });
  /** Costs 50.00. */
  const fullOrder = () =>
    order({
      line_items: [line(), line(), line()],
      shipping_lines: [{ method_id: 'flat_rate', total: NET }],
      fee_lines: [{ name: 'Box', total: NET }],
    });
  const told = () => warnings.splice(0).map(({ code, path }) => `${code} ${path}`);

  beforeAll(async () => {
    woo = new WooCommerce({ ...getOptions(), rateLimit: false, onWarning: (warning) => warnings.push(warning) });
    rate = await make(woo.taxRates(), { country: 'AQ', rate: 27, name: 'VAT' });
    mug = await make(woo.products(), { name: 'Mug', regular_price: NET });
  });

  describe('an order that is written back', () => {
    it('keeps its total, whole or with an edit, singly or in a batch', async () => {
      const paid = await fullOrder();
      const orders = woo.orders();
      const [first, ...others] = paid.line_items;
      const precise = await orders.where('dp', 4).findOrFail(paid.id);
      const totals = [
        paid,
        await orders.update(paid.id, { ...paid, customer_note: 'x' }),
        await orders.update(paid.id, { ...paid, line_items: [{ ...first, name: 'Cup' }, ...others] }),
        await orders.update(paid.id, { ...precise, billing: { ...paid.billing, phone: '2' } }),
        (await orders.batch({ update: [{ ...paid, status: 'completed' }] })).update[0].data,
      ].map(({ total }) => total);
      expect(totals).toEqual(Array(5).fill('50.00'));
      expect(told()).toEqual([]);
    });

    it('changes only the amount that was edited', async () => {
      const paid = await fullOrder();
      const [first, ...others] = paid.line_items;
      const saved = await woo.orders().update(paid.id, { ...paid, line_items: [{ ...first, total: 0 }, ...others] });
      expect([saved.total, told()]).toEqual(['40.00', []]);
    });

    it('is not taxed at a newer rate, and says so when a new address causes that', async () => {
      const paid = await order({ line_items: [line({ subtotal: 10, total: 10 })] });
      await woo.taxRates().update(rate.id, { rate: 10 });
      try {
        const same = await woo.orders().update(paid.id, { ...paid, customer_note: 'x' });
        expect([same.total, told()]).toEqual(['12.70', []]);
        const moved = await woo.orders().update(paid.id, { billing: { phone: '2' } });
        expect(moved.total).toBe('11.00');
        expect(warnings.splice(0)).toMatchObject([
          { code: 'total_changed', id: paid.id, original: '12.70', message: expect.stringMatching(/12\.70.*11\.00/) },
        ]);
      } finally {
        await woo.taxRates().update(rate.id, { rate: 27 });
      }
      const { update } = await woo.orders().batch({ update: [{ id: paid.id, shipping: { postcode: '2000' } }] });
      expect(update).toMatchObject([{ data: { total: '12.70' }, warnings: warnings.splice(0) }]);
      expect(update[0].warnings).toMatchObject([{ code: 'total_changed', original: '11.00' }]);
    });
  });

  describe('an order that is placed again', () => {
    it('costs the same at its original prices, and as a copy', async () => {
      const old = await fullOrder();
      const { status: _status, ...copy } = old;
      const again = [await make(woo.orders(), reorder(old, { prices: 'original' })), await make(woo.orders(), copy)];
      expect([...again.map(({ total }) => total), ...told()]).toEqual(['50.00', '50.00']);
    });

    it('costs its price before a discount', async () => {
      const old = await order({ line_items: [line({ total: 5 })] });
      expect((await make(woo.orders(), reorder(old, { prices: 'original' }))).total).toBe('10.00');
    });

    it("never has another currency's figure for shipping", async () => {
      const shipping_lines = [{ method_id: 'flat_rate', total: 1990 }];
      const old = await order({ currency: 'HUF', line_items: [line()], shipping_lines });
      const refused = woo.orders().create(reorder(old));
      await expect(refused).rejects.toThrow(ConfigError);
      await expect(refused).rejects.toThrow(/1990.*"HUF".*"EUR"/);
      const kept = await make(woo.orders(), reorder(old, { prices: 'original' }));
      expect(kept).toMatchObject({ currency: 'HUF', shipping_total: '1990.00' });
      const without = await make(woo.orders(), { ...reorder(old), shipping_lines: [] });
      expect([without.currency, without.total, told()]).toEqual(['EUR', '10.00', []]);
    });
  });

  describe('a line', () => {
    it('keeps its amounts when it gets another product', async () => {
      const pen = await make(woo.products(), { name: 'Pen', regular_price: 100 });
      const paid = await order({ line_items: [line()] });
      const saved = await woo
        .orders()
        .update(paid.id, { line_items: [{ id: paid.line_items[0].id, product_id: pen.id }] });
      expect([saved.line_items[0].name, saved.total, told()]).toEqual(['Pen', '10.00', []]);
    });

    it('says that it loses its own discount to a coupon', async () => {
      const { code } = await make(woo.coupons(), { code: crypto.randomUUID(), amount: 5 });
      const paid = await order({ line_items: [line({ subtotal: 100, total: 50 })] });
      const saved = await woo.orders().update(paid.id, { coupon_lines: [{ code }] });
      expect(saved.total).toBe('120.65');
      expect(warnings.splice(0)).toMatchObject([{ code: 'total_changed', original: '63.50' }]);
      const without = await woo.orders().update(paid.id, { coupon_lines: [] });
      expect([without.total, told()]).toEqual(['127.00', []]);
    });

    it('says that an empty total makes it free', async () => {
      const free = await order({ line_items: [{ product_id: mug.id, total: '' }] });
      expect([free.total, told()]).toEqual(['0.00', ['ignored_input line_items.0.total']]);
    });

    it("says that it has the catalogue's figure in another currency", async () => {
      const unpriced = { product_id: mug.id };
      await order({ currency: 'EUR', line_items: [unpriced] });
      const foreign = await order({ currency: 'HUF', line_items: [line()] });
      expect(told()).toEqual([]);
      await order({ currency: 'HUF', line_items: [line(), unpriced] });
      await woo.orders().update(foreign.id, { line_items: [unpriced] });
      expect(told()).toEqual(['unconverted_price line_items.1.total', 'unconverted_price line_items.0.total']);
    });

    it('takes the standard tax class by its slug, and a country in lower case', async () => {
      const paid = await order({
        shipping: { country: 'aq' },
        line_items: [line({ tax_class: 'standard' })],
        fee_lines: [{ name: 'Box', total: NET, tax_class: 'standard' }],
      });
      expect([paid.total, told()]).toEqual(['20.00', []]);
      await expect(order({ line_items: [line({ tax_class: 'no-such' })] })).rejects.toMatchObject({
        code: 'order_item_product_invalid_tax_class',
      });
    });
  });

  it('an order that a batch changes and changes back ends as it began', async () => {
    const { id } = await order({ line_items: [line()] });
    const update = ['2000', ADDRESS.postcode].map((postcode) => ({ id, billing: { postcode } }));
    await woo.orders().batch({ update });
    expect([(await woo.orders().findOrFail(id)).billing.postcode, told()]).toEqual([ADDRESS.postcode, []]);
  });

  it('the status refunded records a refund of what is left', async () => {
    const { id } = await order({ line_items: [line()] });
    await woo.orders().refunds(id).create({ amount: 4, api_refund: false });
    const { refunds } = await woo.orders().update(id, { status: 'refunded' });
    expect(refunds.map(({ total }) => total).sort()).toEqual(['-4.00', '-6.00']);
  });

  it('a coupon that is written back keeps the places that its row hides', async () => {
    const code = crypto.randomUUID();
    const coupon = await make(woo.coupons(), { code, discount_type: 'percent', amount: '33.334' });
    await woo.coupons().update(coupon.id, { ...coupon, description: 'A third' });
    const discounted = await order({ line_items: [line({ subtotal: 3000, total: 3000 })], coupon_lines: [{ code }] });
    expect([coupon.amount, discounted.discount_total]).toEqual(['33.33', '1000.02']);
    expect(told()).toEqual([]);
  });
}
