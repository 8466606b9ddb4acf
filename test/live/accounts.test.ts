import { join } from 'node:path';
import { readSheet } from 'read-excel-file/node';
import { ledger, WooCommerce } from 'storewire';
import { expect, onTestFinished, test } from 'vitest';
import { cli, folder, records } from '../cli/support.js';
import { cents, collect, total } from '../ledger/support.js';
import { liveShopOptions } from './shop.js';

const options = liveShopOptions();
const env = { WOO_URL: options.url, WOO_KEY: options.consumerKey, WOO_SECRET: options.consumerSecret };
const woo = new WooCommerce(options);

/** Other suites add orders meanwhile, but none in these currencies or to this country. */
const CURRENCIES = ['NZD', 'FJD'];
const address = { country: 'FJ' };

test("the ledger and the reports add up to the shop's own totals", async () => {
  async function made(query, input) {
    const row = await query.create(input);
    onTestFinished(async () => void (await query.delete(row.id, { force: true })));
    return row;
  }
  const tag = crypto.randomUUID().slice(0, 8);
  const standard = await made(woo.taxRates(), { ...address, name: 'VAT', rate: '27' });
  const reduced = await made(woo.taxRates(), { ...address, name: 'VAT', rate: '5', class: 'reduced-rate' });
  const mug = await made(woo.products(), { name: 'Mug & saucer', sku: `00${tag}`, regular_price: '7.874016' });
  const book = await made(woo.products(), { name: '=1+1', regular_price: '12.333333', tax_class: 'reduced-rate' });
  await made(woo.coupons(), { code: tag, discount_type: 'percent', amount: '13' });
  const place = (fields) =>
    made(woo.orders(), {
      billing: address,
      shipping: address,
      line_items: [mug, book].map(({ id }) => ({ product_id: id, quantity: 3 })),
      shipping_lines: [{ method_id: 'flat_rate', method_title: 'Courier', total: '3.929134' }],
      ...fields,
    });
  const paid = await place({ currency: 'NZD', status: 'completed', coupon_lines: [{ code: tag }] });
  const held = await place({ currency: 'FJD', status: 'on-hold', fee_lines: [{ name: 'Discount', total: '-2.50' }] });
  const cancelled = await place({ currency: 'NZD', status: 'cancelled' });
  const refund_tax = [{ id: standard.id, refund_total: '1.85' }];
  const line_items = [{ id: paid.line_items[0].id, quantity: 1, refund_total: '6.85', refund_tax }];
  await woo.orders().refunds(paid.id).create({ line_items, api_refund: false });
  await woo.orders().refunds(held.id).create({ amount: '1.11', api_refund: false });

  const ours = woo.orders().where('include', [paid.id, held.id, cancelled.id]);
  const rows = await collect(ledger(ours));
  const of = ({ id }) => rows.filter((row) => row.order_id === id);
  expect([paid, held, cancelled].map((order) => total(of(order)))).toEqual([
    cents(paid.total) - 870n,
    cents(held.total) - 111n,
    cents(cancelled.total),
  ]);
  expect(total(of(paid), 'tax')).toBe(cents(paid.total_tax) - 185n);

  const { date_paid } = await woo.orders().findOrFail(paid.id);
  expect(await ours.where('paid_after', date_paid!).get()).toMatchObject([{ id: paid.id }]);
  expect(await ours.where('paid_before', date_paid!).count()).toBe(0);

  const cwd = folder();
  await cli('sync orders --db shop.db --rate-limit off', { env, cwd });
  async function report(name) {
    const read = async (source) => {
      const { out } = await cli(`report ${name} --by year --after ${paid.date_created} ${source}`, { env, cwd });
      return records(out).filter(({ currency }) => CURRENCIES.includes(currency));
    };
    const fromShop = await read('--rate-limit off');
    expect(await read('--db shop.db')).toEqual(fromShop);
    return fromShop;
  }
  expect(await report('revenue')).toMatchObject([
    { currency: 'FJD', orders: 1, sales: held.total, refunds: '-1.11', tax: held.total_tax },
    { currency: 'NZD', orders: 1, sales: paid.total, refunds: '-8.70' },
  ]);
  expect((await report('products')).find((row) => row.currency === 'NZD' && row.sku === mug.sku)?.quantity).toBe(2);
  const taxes = await report('tax');
  const taxAt = (percent) =>
    total(
      taxes.filter((row) => row.currency === 'NZD' && row.percent === percent),
      'tax',
    );
  const declared = ({ id }) => paid.tax_lines.filter(({ rate_id }) => rate_id === id);
  expect(taxAt(5)).toBe(total(declared(reduced), 'tax_total'));
  expect(taxAt(27)).toBe(
    total(declared(standard), 'tax_total') + total(declared(standard), 'shipping_tax_total') - 185n,
  );

  await cli(`orders ${paid.id} --lines --fields name,gross --out order.xlsx`, { env, cwd });
  expect((await readSheet(join(cwd, 'order.xlsx'))).slice(1)).toEqual(
    of(paid).map((row) => [row.name, Number(row.gross)]),
  );
}, 300_000);
