/** ShopRenter's orders as entries, in the currency that the buyer paid in. It asks the shop nothing. */
import Big from 'big.js';
import { ResponseError } from '../core/errors.js';
import { unescapeHtml } from '../core/html.js';
import { placesOf } from '../query/same-value.js';
import type {
  ShopRenterOrder,
  ShopRenterOrderAddon,
  ShopRenterOrderProduct,
  ShopRenterOrderTotal,
} from '../shoprenter/schemas/order.js';
import { amountOf, roundMoney, sumOf } from '../unified/money.js';
import { divide, type Entry, isRounding, type Line, roundingLine, sum, type TaxShare, taxOf } from './entry.js';
import type { LedgerKind } from './types.js';

/** Rows of the summary that only add up others. */
const SUMS = ['SUB_TOTAL', 'TAX', 'SUB_TOTAL_WITH_TAX', 'TOTAL'];

/** The shop writes -1 where it has no rate. */
function percentOf(rate: unknown): number | null {
  return (rate ?? '') !== '' && Number(rate) >= 0 ? Number(rate) : null;
}

function percentOn({ type }: ShopRenterOrderTotal, order: ShopRenterOrder): number | null {
  if (type === 'SHIPPING') return percentOf(order.shippingMethodTaxRate);
  if (type === 'PAYMENT') return percentOf(order.paymentMethodTaxRate);
  return type === 'COUPON' ? percentOf(order.couponTaxRate) : null;
}

const factorOf = (percent: number | null): Big => new Big(String(percent ?? 0)).times('0.01').plus('1');

function sharesOf(percent: number | null, tax: Big): TaxShare[] {
  return percent === null ? [] : [{ rate: { key: String(percent), code: `${percent}%`, name: 'VAT', percent }, tax }];
}

export function shopRenterEntry(order: ShopRenterOrder): Entry {
  const subject = `Order ${order.innerId}`;
  const currency = order.currency?.code ?? '';
  const rate = amountOf(order.value, `The exchange rate of order ${order.innerId}`);
  if (rate.lte('0'))
    throw new ResponseError(`${subject} has the exchange rate ${order.value}, so its amounts are unknown.`);
  const shown = (amount: Big): string =>
    roundMoney(amount.times(rate), currency, order.currency?.decimalPlace ?? undefined);
  const charged = (amount: Big): Big => new Big(shown(amount));

  function toLine(kind: LedgerKind, name: string, net: Big, gross: Big, percent: number | null): Line {
    const chargedNet = charged(net);
    const tax = charged(gross).minus(chargedNet);
    return { kind, name: unescapeHtml(name), net: chargedNet, tax, shares: sharesOf(percent, tax) };
  }
  function fromNet(kind: LedgerKind, line: ShopRenterOrderProduct | ShopRenterOrderAddon): Line {
    const [net, percent] = [amountOf(line.total, `A line of order ${order.innerId}`), percentOf(line.taxRate)];
    return toLine(kind, line.name, net, net.times(factorOf(percent)), percent);
  }
  function fromGross(total: ShopRenterOrderTotal): Line {
    const value = new Big(total.value);
    const [gross, percent] = [total.type === 'COUPON' ? value.abs().neg() : value, percentOn(total, order)];
    const kind = total.type === 'SHIPPING' ? 'shipping' : 'fee';
    return toLine(kind, total.name.replace(/:\s*$/, ''), divide(gross, factorOf(percent)), gross, percent);
  }

  const products = order.orderProducts.map((line): Line => {
    const { sku, name, stock1, stock2, stock3, stock4 } = line;
    const quantity = sumOf([stock1, stock2, stock3, stock4]);
    return { ...fromNet('product', line), product: { key: sku ? `sku/${sku}` : `name/${name}`, sku, quantity } };
  });
  const goods = [...products, ...(order.orderProductAddons ?? []).map((addon) => fromNet('fee', addon))];
  // Deposits have lines of their own, so a row of the summary that repeats them is left out.
  const isCharge = ({ type, value }: ShopRenterOrderTotal): boolean =>
    !SUMS.includes(type) && Number(value) !== 0 && !(goods.length > products.length && /ADDON|DEPOSIT/.test(type));
  const lines = [...goods, ...order.orderTotals.filter(isCharge).map(fromGross)];

  const total = shown(amountOf(order.total, subject));
  const texts = [total, ...lines.flatMap(({ net, tax }) => [net.toFixed(), tax.toFixed()])];
  const places = texts.reduce((most, text) => Math.max(most, placesOf(text)), 0);
  // The summary's tax is that of the goods, rounded once.
  const taxRows = order.orderTotals.filter(({ type }) => type === 'TAX');
  const gap = charged(sum(taxRows.map(({ value }) => new Big(value || '0')))).minus(taxOf(goods));
  const totalTax = taxOf(lines).plus(taxRows.length > 0 && isRounding(gap, goods.length, places) ? gap : '0');
  return {
    order,
    order_id: order.innerId,
    order_number: String(order.innerId),
    date: order.dateCreated,
    currency,
    refund_id: null,
    places,
    lines: [...lines, roundingLine(lines, new Big(total), totalTax, places)],
  };
}
