/** A cart is priced as the order that it would become. */
import { each } from '../rest/args.js';
import { Refusal } from '../rest/errors.js';
import { omit, pick } from '../rest/render.js';
import { type Row, type State, Table } from '../state.js';
import { amount, sum } from '../wc/money.js';
import { applyCoupons } from '../wc/order-coupons.js';
import { writeLines } from '../wc/order-lines.js';
import { needsPayment } from '../wc/order-status.js';
import { calculateTotals } from '../wc/order-totals.js';
import { blankOrder } from '../wc/orders.js';
import { isVariation } from '../wc/pricing.js';
import { productOfLine, stockStatus } from '../wc/stock.js';
import type { Session } from './sessions.js';
import { asHtml, minor, piecesLeft, prices, quantityLimits, viewGoods, withCurrency } from './views.js';

/** Offered for every address. */
export const RATES = [
  { rate_id: 'flat_rate:1', instance_id: 1, name: 'Post', cost: '4.90' },
  { rate_id: 'flat_rate:2', instance_id: 2, name: 'Courier', cost: '9.00' },
] as const;

type Rate = (typeof RATES)[number];

/** `bacs` leaves an order on hold, and `cod` sends it to processing. */
export const GATEWAYS: Readonly<Record<string, { title: string; status: string }>> = {
  bacs: { title: 'Direct bank transfer', status: 'on-hold' },
  cod: { title: 'Cash on delivery', status: 'processing' },
};

export const needsShipping = (state: State, { items }: Session): boolean =>
  items.some(({ id }) => !state.products.get(id)?.virtual);

const selectedRate = ({ rateId }: Session): Rate => RATES.find((rate) => rate.rate_id === rateId) ?? RATES[0];

/** Pricing uses up no coupon. */
function withCouponsCopied(state: State): State {
  const coupons = new Table(1, () => {});
  for (const coupon of state.coupons.all()) coupons.put(coupon);
  return { ...state, coupons };
}

/** Throws for a coupon that does not apply. Only an order that `isFinal` counts as a use of its coupons. */
export function toOrder(state: State, session: Session, isFinal = false, rate = selectedRate(session)): Row {
  const { items, coupons, billing, shipping } = session;
  const order = { ...blankOrder(state), billing, shipping, created_via: 'store-api', status: 'checkout-draft' };
  const lines = items.map(({ id, quantity }) => ({ product_id: id, quantity }));
  writeLines(state, order, 'line_items', lines);
  if (needsShipping(state, session)) {
    const line = { method_id: 'flat_rate', method_title: rate.name, instance_id: `${rate.instance_id}` };
    writeLines(state, order, 'shipping_lines', [{ ...line, total: rate.cost }]);
  }
  calculateTotals(state, order);
  const codes = coupons.map((code) => ({ code }));
  applyCoupons(isFinal ? state : withCouponsCopied(state), order, codes);
  return order;
}

/** Drops the products that are gone and the coupons that no longer apply, and lowers quantities to the stock. */
export function tidy(state: State, session: Session): void {
  session.items = session.items.filter(({ id }) => state.products.get(id)?.status === 'publish');
  for (const item of session.items)
    item.quantity = Math.min(item.quantity, quantityLimits(state, state.products.get(item.id) as Row).maximum);
  session.coupons = session.coupons.filter((code) => {
    try {
      return toOrder(state, { ...session, coupons: [code] });
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  });
}

/** What would stop a checkout. */
export function stockErrors(state: State, { items }: Session): Row[] {
  return items.flatMap(({ id, quantity }) => {
    const product = state.products.get(id) as Row;
    const isOut = stockStatus(state, product) === 'outofstock';
    if (!isOut && quantity <= (piecesLeft(state, product) ?? quantity)) return [];
    const code = `woocommerce_rest_product_${isOut ? '' : 'partially_'}out_of_stock`;
    return { code, message: `Too few of &quot;${product.name}&quot; are left in stock.` };
  });
}

const amountsOf = (amounts: Row): Row =>
  Object.fromEntries(Object.entries(amounts).map(([name, value]) => [name, minor(value)]));
const total = (lines: readonly Row[], name: string) => sum(lines.map((line) => line[name]));

export function viewAddresses({ billing, shipping }: Row): Row {
  const show = (address: Row): Row =>
    Object.fromEntries(Object.entries(address).map(([name, text]) => [name, asHtml(text)]));
  return { shipping_address: show(shipping), billing_address: show(billing) };
}

function viewLine(state: State, line: Row, home: string): Row {
  const product = productOfLine(state, line);
  const { subtotal, subtotal_tax, total, total_tax } = line;
  const totals = {
    line_subtotal: subtotal,
    line_subtotal_tax: subtotal_tax,
    line_total: total,
    line_total_tax: total_tax,
  };
  const chosen: Row[] = product && isVariation(product) ? product.attributes : [];
  return {
    ...(product && viewGoods(state, product, home)),
    quantity: line.quantity,
    ...each(false, ['backorders_allowed', 'show_backorder_badge']),
    variation: chosen.map(({ name, slug, option }) => ({
      raw_attribute: `attribute_${slug}`,
      attribute: name,
      value: asHtml(option),
    })),
    item_data: [],
    prices: withCurrency(state, {
      ...(product && { ...prices(state, product), raw_prices: { precision: 6, ...prices(state, product, 6) } }),
      price_range: null,
    }),
    totals: withCurrency(state, amountsOf(totals)),
    catalog_visibility: product?.catalog_visibility ?? 'hidden',
  };
}

/** `own` holds the totals that a cart and an order each work out in their own way. */
function viewPurchase(state: State, order: Row, own: Row): Row {
  const totals = {
    total_fees: total(order.fee_lines, 'total'),
    total_fees_tax: total(order.fee_lines, 'total_tax'),
    total_discount: order.discount_total,
    total_discount_tax: order.discount_tax,
    total_shipping: order.shipping_total,
    total_shipping_tax: order.shipping_tax,
    total_price: order.total,
    total_tax: order.total_tax,
  };
  return {
    coupons: order.coupon_lines.map(({ code, discount_type, discount, discount_tax }: Row) => ({
      code,
      discount_type,
      totals: withCurrency(state, amountsOf({ total_discount: discount, total_discount_tax: discount_tax })),
    })),
    fees: [],
    totals: withCurrency(state, { ...amountsOf(totals), ...own }),
    ...viewAddresses(order),
    needs_shipping: order.shipping_lines.length > 0,
    payment_requirements: ['products'],
  };
}

function viewPackage(state: State, session: Session, items: readonly Row[]): Row {
  return {
    package_id: 0,
    name: 'Shipment 1',
    destination: omit(session.shipping, ['first_name', 'last_name', 'company', 'phone']),
    items: items.map((item) => pick(item, ['key', 'name', 'quantity'])),
    shipping_rates: RATES.map((rate) =>
      withCurrency(state, {
        ...omit(rate, ['cost']),
        ...each('', ['description', 'delivery_time']),
        ...amountsOf({ price: rate.cost, taxes: toOrder(state, session, false, rate).shipping_tax }),
        method_id: 'flat_rate',
        meta_data: [],
        selected: rate === selectedRate(session),
      }),
    ),
  };
}

export function viewCart(state: State, session: Session, home: string): Row {
  const order = toOrder(state, session);
  const isShipped = needsShipping(state, session);
  const items = session.items.map(({ key, id }, index) => {
    const product = state.products.get(id) as Row;
    const quantity_limits = { ...quantityLimits(state, product), editable: true };
    const line = viewLine(state, order.line_items[index], home);
    return { key, id, type: product.type, quantity_limits, ...line, extensions: {} };
  });
  const totals = {
    total_items: minor(total(order.line_items, 'subtotal')),
    total_items_tax: minor(total(order.line_items, 'subtotal_tax')),
    ...(!isShipped && each(null, ['total_shipping', 'total_shipping_tax'])),
    tax_lines: order.tax_lines.map((line: Row) => ({
      name: line.label,
      price: minor(sum([line.tax_total, line.shipping_tax_total])),
      rate: `${line.rate_percent}%`,
    })),
  };
  return {
    items,
    ...viewPurchase(state, order, totals),
    needs_payment: amount(order.total).gt(0),
    has_calculated_shipping: isShipped,
    shipping_rates: isShipped ? [viewPackage(state, session, items)] : [],
    items_count: total(items, 'quantity').toNumber(),
    items_weight: 0,
    cross_sells: [],
    errors: stockErrors(state, session),
    payment_methods: Object.keys(GATEWAYS),
    extensions: {},
  };
}

export function viewPlacedOrder(state: State, order: Row, key: string, home: string): Row {
  const totals = {
    ...amountsOf({
      subtotal: total(order.line_items, 'subtotal'),
      total_refund: total(state.refunds.where('parent_id', order.id), 'amount'),
      total_items: total(order.line_items, 'total'),
      total_items_tax: total(order.tax_lines, 'tax_total'),
    }),
    tax_lines: order.tax_lines.map((line: Row) => ({
      name: line.label,
      price: minor(line.tax_total),
      rate: `${line.rate_percent}`,
    })),
  };
  return {
    ...pick(order, ['id', 'status']),
    items: order.line_items.map((line: Row) => ({
      key,
      ...viewLine(state, line, home),
      ...pick(line, ['id', 'name']),
      quantity_limits: { minimum: line.quantity, maximum: line.quantity, multiple_of: 1, editable: false },
    })),
    ...viewPurchase(state, order, totals),
    needs_payment: needsPayment(order),
    errors: [],
  };
}
