import Big from 'big.js';
import { notModelled, Refusal } from '../rest/errors.js';
import type { Row, State } from '../state.js';
import { findCoupon } from './coupons.js';
import { amount, money, stored, sum } from './money.js';
import { calculateTotals } from './order-totals.js';
import { isOnSale } from './pricing.js';
import { productOfLine } from './stock.js';

const CENT = '0.01';

function invalid(code: string, why: string): Refusal {
  return new Refusal(
    400,
    'woocommerce_rest_invalid_coupon',
    `Coupon &quot;${code}&quot; cannot be applied because ${why}.`,
  );
}

function covers(state: State, coupon: Row, line: Row): boolean {
  const product = productOfLine(state, line);
  const categories: number[] = state.products.get(line.product_id)?.categories.map(({ id }: Row) => id) ?? [];
  const isIn = (products: number[], terms: number[]): boolean =>
    products.some((id) => id === line.product_id || id === line.variation_id) ||
    terms.some((id) => categories.includes(id));
  const isForAll = coupon.product_ids.length + coupon.product_categories.length === 0;
  return (
    (isForAll || isIn(coupon.product_ids, coupon.product_categories)) &&
    !isIn(coupon.excluded_product_ids, coupon.excluded_product_categories) &&
    !(coupon.exclude_sale_items && product && isOnSale(state, product))
  );
}

function usableCoupon(state: State, order: Row, code: string): Row {
  const coupon = findCoupon(state, code);
  if (!coupon) throw invalid(code, 'it does not exist');
  if (order.coupon_lines.some((line: Row) => line.code === coupon.code)) return coupon;
  if (coupon.email_restrictions.length > 0 || coupon.usage_limit_per_user || coupon.limit_usage_to_x_items)
    throw notModelled('applying a coupon that is limited by email, by user or to a number of items');
  const subtotal = sum(order.line_items.map((line: Row) => line.subtotal));
  const maximum = amount(coupon.maximum_amount);
  if (coupon.date_expires_gmt && coupon.date_expires_gmt < state.now()) throw invalid(code, 'it has expired');
  if (coupon.usage_limit && coupon.usage_count >= coupon.usage_limit) throw invalid(code, 'it is used up');
  if (subtotal.lt(coupon.minimum_amount) || (maximum.gt(0) && subtotal.gt(maximum)))
    throw invalid(code, 'the order is too small or too large');
  if (order.line_items.length > 0 && !order.line_items.some((line: Row) => covers(state, coupon, line)))
    throw invalid(code, 'it covers none of the products');
  return coupon;
}

/** Takes a coupon off the lines' totals. Cents lost to rounding go to the dearest items first. */
function discount(coupon: Row, covered: readonly Row[]): void {
  const lines = covered.toSorted((a, b) => amount(b.subtotal).div(b.quantity).cmp(amount(a.subtotal).div(a.quantity)));
  const units = sum(lines.map((line) => line.quantity));
  const value = amount(coupon.amount);
  const shareOf = (line: Row): Big => {
    if (coupon.discount_type === 'percent') return value.times(money(line.subtotal)).div(100);
    return (coupon.discount_type === 'fixed_cart' ? value.div(units) : value).times(line.quantity);
  };
  let left = sum(lines.map(shareOf)).round(2, Big.roundHalfUp);
  function take(line: Row, wanted: Big): void {
    const taken = [wanted, left, amount(line.total)].reduce((least, next) => (next.lt(least) ? next : least));
    line.total = stored(amount(line.total).minus(taken));
    left = left.minus(taken);
  }
  for (const line of lines) {
    const pieces = coupon.discount_type === 'percent' ? 1 : line.quantity;
    take(line, shareOf(line).div(pieces).round(2, Big.roundDown).times(pieces));
  }
  if (coupon.discount_type === 'fixed_product') return;
  for (const line of lines) take(line, amount(CENT).times(line.quantity));
  for (const line of lines) take(line, left);
}

function countUse(state: State, order: Row, code: string, change: 1 | -1): void {
  const coupon = findCoupon(state, code);
  if (!coupon) return;
  const user = String(order.customer_id || order.billing.email);
  const position = coupon.used_by.indexOf(user);
  const others = position < 0 ? coupon.used_by : coupon.used_by.toSpliced(position, 1);
  const used_by = change > 0 ? [...coupon.used_by, user].filter(Boolean) : others;
  state.coupons.put({ ...coupon, usage_count: Math.max(coupon.usage_count + change, 0), used_by });
}

/** The given coupons replace those that a draft has. */
export function applyCoupons(state: State, order: Row, given: readonly Row[]): void {
  if (given.some((line) => line.id))
    throw new Refusal(400, 'woocommerce_rest_coupon_item_id_readonly', 'Coupon item ID is readonly.');
  const chosen = new Set(given.map((line) => usableCoupon(state, order, String(line.code ?? ''))));
  if (chosen.size + order.coupon_lines.length === 0) return;
  for (const { code } of order.coupon_lines) countUse(state, order, code, -1);
  for (const line of order.line_items) line.total = line.subtotal;
  calculateTotals(state, order);

  order.coupon_lines = [...chosen].map((coupon) => {
    const { discount_total, discount_tax } = order;
    discount(
      coupon,
      order.line_items.filter((line: Row) => covers(state, coupon, line)),
    );
    calculateTotals(state, order);
    countUse(state, order, coupon.code, 1);
    const type = coupon.discount_type === 'fixed_cart' ? null : coupon.discount_type;
    const info = JSON.stringify([coupon.id, coupon.code, type, Number(coupon.amount)]);
    return {
      id: state.nextPartId(),
      code: coupon.code,
      discount: amount(order.discount_total).minus(discount_total).toFixed(),
      discount_tax: amount(order.discount_tax).minus(discount_tax).toFixed(),
      meta_data: [{ id: state.nextPartId(), key: 'coupon_info', value: info }],
      discount_type: coupon.discount_type,
      nominal_amount: Number(coupon.amount),
      free_shipping: coupon.free_shipping,
    };
  });
}
