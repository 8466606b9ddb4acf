import fc from 'fast-check';
import { ConfigError, ledger, WooCommerce } from 'storewire';
import { buildOrder, createFakeShop } from 'storewire/testing';
import { describe, expect, test } from 'vitest';
import { cents, collect, mayShop, total } from './support.js';

const open = (shop, options = {}) => new WooCommerce({ ...shop.options, rateLimit: false, retries: 0, ...options });

describe('the ledger of WooCommerce', () => {
  test('has a row for each line, and each refund under its own date', async () => {
    const { shop, april } = await mayShop();
    const rows = await collect(ledger(open(shop).orders().where('include', april.id)));
    const head = { order_id: april.id, order_number: String(april.id), currency: 'EUR' };
    const row = (date, kind, sku, name, quantity, net, tax, gross, refund_id: any = null) => ({
      ...{ ...head, date, kind, sku, name, quantity, net, tax, gross, refund_id },
    });
    const [sold, id] = ['2026-04-30T23:59:59', expect.any(Number)];
    expect(rows).toEqual([
      row(sold, 'product', '007', 'Mug & saucer', 2, '20.00', '5.40', '25.40'),
      row(sold, 'shipping', '', 'Courier', 0, '5.00', '1.35', '6.35'),
      row(sold, 'fee', '', 'Wrapping', 0, '1.00', '0.27', '1.27'),
      row('2026-05-10T12:00:00', 'refund', '007', 'Mug & saucer', -1, '-10.00', '-2.70', '-12.70', id),
      row('2026-06-02T12:00:00', 'refund', '', 'Late', 0, '-3.00', '0.00', '-3.00', id),
    ]);
  });

  test('of refunds has those of a period, with the currency of their orders', async () => {
    const { shop, april, dollars } = await mayShop();
    const woo = open(shop);
    const june = await collect(ledger(woo.refunds().after('2026-06-01').orderBy('id')));
    expect(june.map((row) => [row.order_id, row.gross, row.currency])).toEqual([
      [april.id, '-3.00', 'EUR'],
      [dollars.id, '-1.00', 'USD'],
    ]);
    expect(total(await collect(ledger(woo.orders().refunds(april.id))))).toBe(-1570n);
    await woo.orders().delete(dollars.id);
    expect(await collect(ledger(woo.refunds().after('2026-06-01')))).toMatchObject([{ order_id: april.id }]);
  });

  test('reads refunds once a page, and no further than it is read', async () => {
    const shop = createFakeShop({ orders: 60, statuses: [] });
    const woo = open(shop, { pageSize: 20, concurrency: 1 });
    for (const id of shop.orders.ids().filter((id) => id % 2))
      await woo.orders().refunds(id).create({ amount: '1.00', api_refund: false });
    const asked = (path) => shop.requests.filter((request) => request.path.endsWith(path)).length;

    shop.requests.length = 0;
    const rows = await collect(ledger(woo.orders()));
    expect(rows.filter(({ kind }) => kind === 'refund')).toHaveLength(30);
    expect(asked('/refunds')).toBe(asked('/orders'));
    expect(asked('/refunds')).toBeLessThanOrEqual(4);

    shop.requests.length = 0;
    for await (const _ of ledger(woo.orders())) break;
    expect(asked('/refunds')).toBe(1);
  });

  test('is the same on a shop without the list of all refunds', async () => {
    const { shop, oldFetch } = await mayShop();
    const rows = await collect(ledger(open(shop).orders()));
    expect(await collect(ledger(open(shop, { fetch: oldFetch }).orders()))).toEqual(rows);
  });

  test("has the orders in a plugin's status that a list of any status leaves out, once each", async () => {
    const shop = createFakeShop({
      statuses: ['packed', 'shipped'],
      orders: ['processing', 'packed', 'shipped'].map((status, index) => buildOrder({ id: index + 1, status })),
    });
    const whole = await collect(ledger(open(shop).orders().orderBy('id')));
    const idsOf = (rows) => [...new Set(rows.map((row) => row.order_id))];
    const fetch = async (url, init) => {
      const asked = new URL(url);
      // Order 1 is packed after the first list has shown it.
      if (asked.pathname.endsWith('/statuses')) await open(shop).orders().update(1, { status: 'packed' });
      else if (!asked.searchParams.has('status')) asked.searchParams.set('status', 'processing,shipped');
      return shop.options.fetch(asked.href, init);
    };
    const rows = await collect(ledger(open(shop, { fetch }).orders().orderBy('id')));
    expect([idsOf(rows), total(rows)]).toEqual([[1, 3, 2], total(whole)]);
  });

  test('keeps limit and dp, and needs no field of select', async () => {
    const { shop, april } = await mayShop();
    const first = open(shop).orders().orderBy('id').limit(1).where('dp', 3).select('id');
    const rows = await collect(ledger(first as any));
    expect(rows.map((row) => [row.order_id, row.gross])).toEqual(
      ['25.400', '6.350', '1.270', '-12.700', '-3.000'].map((gross) => [april.id, gross]),
    );
  });

  test('warns once when a second currency has fewer decimals than it is paid in', async () => {
    const { shop } = await mayShop();
    async function warningsOf(narrow) {
      const warnings: string[] = [];
      const woo = new WooCommerce({ ...shop.options, pageSize: 2, onWarning: ({ code }) => warnings.push(code) });
      await collect(ledger(narrow(woo.orders())));
      return warnings;
    }
    expect(await warningsOf((orders) => orders.where('dp', 0))).toEqual(['rounded_amounts']);
    expect(await warningsOf((orders) => orders.where('dp', 0).before('2026-05-02'))).toEqual([]);
    expect(await warningsOf((orders) => orders)).toEqual([]);
  });

  test('leaves out drafts unless they are asked for', async () => {
    const shop = createFakeShop({ orders: [{ status: 'checkout-draft', line_items: [{ name: 'A', total: '5' }] }] });
    const orders = open(shop).orders();
    expect(await collect(ledger(orders))).toEqual([]);
    expect(await collect(ledger(orders.where('status', 'checkout-draft')))).not.toEqual([]);
  });

  test('stops at an abort, and refuses what is no query of orders', async () => {
    const woo = open(createFakeShop());
    const stop = new AbortController();
    const rows = ledger(woo.orders(), { signal: stop.signal });
    await rows.next();
    stop.abort(new Error('enough'));
    await expect(rows.next()).rejects.toThrow('enough');
    for (const wrong of [woo.products(), woo, [], undefined, woo.orders().get()])
      await expect(ledger(wrong as any).next()).rejects.toThrow(ConfigError);
  });

  test('adds up to the total, the tax and each refund, whatever the lines say', async () => {
    const units = fc.bigInt(-(10n ** 18n), 10n ** 18n).chain((large) => fc.constantFrom(large, large % 1000n, 0n));
    const line = fc.record({ total: units, total_tax: units });
    const lists = {
      line_items: fc.array(line, { maxLength: 4 }),
      shipping_lines: fc.array(line, { maxLength: 2 }),
      fee_lines: fc.array(line, { maxLength: 2 }),
    };
    const refund = fc.record({ ...lists, amount: fc.bigInt(0n, 10n ** 9n) });
    const order = fc.record({ ...lists, total: units, total_tax: units, refunds: fc.array(refund, { maxLength: 3 }) });
    const base = buildOrder();
    const shop = createFakeShop({ orders: 0, products: 0, customers: 0 });

    const property = fc.asyncProperty(order, fc.constantFrom(0, 2, 3), async (given, places) => {
      const text = (amount: bigint) => {
        const digits = String(amount < 0 ? -amount : amount).padStart(places + 1, '0');
        return (amount < 0 ? '-' : '') + (places ? `${digits.slice(0, -places)}.${digits.slice(-places)}` : digits);
      };
      const asSent = (value) =>
        JSON.parse(JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? text(item) : item)));
      const refunds = given.refunds.map((one, index) => ({ ...asSent(one), id: 900 - index, parent_id: base.id }));
      const summaries = given.refunds.map(({ amount }, index) => ({ id: 900 - index, total: text(-amount) }));
      const fetch = async (input) =>
        Response.json(
          `${input.url ?? input}`.includes('/refunds') ? refunds : [{ ...base, ...asSent(given), refunds: summaries }],
        );
      const woo = open(shop, { fetch, onWarning() {} });

      const rows = await collect(ledger(woo.orders()));
      const of = (refund_id) => rows.filter((row) => row.refund_id === refund_id);
      expect(total(rows)).toBe(given.refunds.reduce((left, { amount }) => left - amount, given.total));
      expect(total(of(null), 'tax')).toBe(given.total_tax);
      for (const [index, { amount }] of given.refunds.entries()) expect(total(of(900 - index))).toBe(-amount);
      for (const row of rows) {
        expect(cents(row.net) + cents(row.tax)).toBe(cents(row.gross));
        expect(row.gross).toBe(text(cents(row.gross)));
      }
    });
    await fc.assert(property, { seed: 20260531, numRuns: 120 });
  });
});

describe('the dates of payment and completion', () => {
  test('filter on the clock of the shop, or by an instant', async () => {
    const { shop, april, first, last, dollars } = await mayShop();
    const orders = open(shop).orders().orderBy('id');
    const ids = async (query) => (await query.get()).map(({ id }) => id);
    const inMay = orders.where('paid_after', '2026-05-01').where('paid_before', '2026-06-01');
    expect(await ids(inMay)).toEqual([april.id, first.id, dollars.id]);
    expect(await inMay.count()).toBe(3);
    expect((await inMay.paginate(2, 2)).data).toMatchObject([{ id: dollars.id }]);
    expect(await ids(inMay.after('2026-05-01').where('exclude', first.id))).toEqual([dollars.id]);
    expect(await ids(inMay.search('dollar@'))).toEqual([dollars.id]);
    expect(await ids(orders.where('paid_after', new Date('2026-05-31T22:00:00Z')))).toEqual([last.id]);
    expect(await ids(orders.where('paid_after', '2026-05-31T22:00:01Z'))).toEqual([]);
    expect(await ids(orders.where('completed_before', '2026-05-04'))).toEqual([april.id]);
  });

  test('refuse what is no date, and a call by id', async () => {
    const orders = open(createFakeShop()).orders();
    expect(() => orders.where('paid_after', '31/05/2026')).toThrow(/paid_after cannot read/);
    await expect(orders.where('paid_after', '2026-05-01').find(1)).rejects.toThrow('would ignore');
  });
});
