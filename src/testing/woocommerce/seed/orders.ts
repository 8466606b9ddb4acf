import { toDigits } from '../../../core/dates.js';
import type { Random } from '../../shared/random.js';
import type { Row, State } from '../state.js';
import { completeLine } from '../wc/order-lines.js';
import { calculateTotals } from '../wc/order-totals.js';
import { blankOrder } from '../wc/orders.js';
import { samplePerson } from './catalogue.js';

const MINUTE = 60_000;
const YEAR = 365 * 24 * 60 * MINUTE;
const USUAL_GAP = 9 * 60 * MINUTE;
/** Pricing is the slow part, so a large shop repeats this many baskets. */
const MAX_BASKETS = 250;
const FEW_GUESTS = 20;
/** From the newest order backwards, and round again. */
const STATUSES = [
  'processing',
  'processing',
  'pending',
  'processing',
  'on-hold',
  'completed',
  'completed',
  'cancelled',
  'completed',
  'completed',
];
const PAYMENTS = [
  { payment_method: 'bacs', payment_method_title: 'Bank transfer' },
  { payment_method: 'cod', payment_method_title: 'Cash on delivery' },
];

function basket(state: State, random: Random, buyers: readonly Row[], goods: readonly Row[]): Row {
  const isGuest = buyers.length === 0 || random.between(1, 5) === 1;
  const buyer = isGuest ? samplePerson(buyers.length + random.between(0, FEW_GUESTS)) : random.pick(buyers);
  const chosen = new Set(Array.from({ length: random.between(1, 3) }, () => random.pick(goods)));
  const order = {
    ...blankOrder(state),
    ...random.pick(PAYMENTS),
    created_via: 'checkout',
    customer_id: buyer.id ?? 0,
  } as Row;
  Object.assign(order.billing, buyer.billing);
  Object.assign(order.shipping, buyer.shipping);
  order.line_items = [...chosen].map((product) =>
    completeLine(state, 'line_items', {
      ...(product
        ? { [product.parent_id ? 'variation_id' : 'product_id']: product.id }
        : { name: 'Sample item', price: '19.90' }),
      quantity: random.between(1, 3),
    }),
  );
  order.shipping_lines = [
    completeLine(state, 'shipping_lines', { method_id: 'flat_rate', method_title: 'Flat rate', total: '4.90' }),
  ];
  calculateTotals(state, order);
  return order;
}

/** Orders whose ids and dates rise together, the newest shortly before now and the oldest at most a year ago. */
export function seedOrders(state: State, count: number, random: Random): void {
  const buyers = state.users.where('role', 'customer');
  const goods = state.products.all().filter((product) => product.regular_price !== '');
  const baskets = Array.from({ length: Math.min(count, MAX_BASKETS) }, () => basket(state, random, buyers, goods));
  const renumbered = (parts: readonly Row[]): Row[] =>
    parts.map((part) => ({
      ...part,
      id: state.nextPartId(),
      ...(part.meta_data?.length && { meta_data: renumbered(part.meta_data) }),
    }));
  const gap = Math.floor(Math.min(USUAL_GAP, YEAR / count));
  const now = state.clock();

  for (let age = count - 1; age >= 0; age--) {
    const template = baskets[age] ?? random.pick(baskets);
    const status = STATUSES[age % STATUSES.length];
    const placed = toDigits(now - (age + 1) * gap + random.between(0, gap >> 1));
    state.orders.put({
      id: state.orders.nextId,
      ...template,
      status,
      date_created_gmt: placed,
      date_modified_gmt: placed,
      date_paid_gmt: status === 'processing' || status === 'completed' ? placed : null,
      date_completed_gmt: status === 'completed' ? placed : null,
      line_items: renumbered(template.line_items),
      shipping_lines: renumbered(template.shipping_lines),
      tax_lines: renumbered(template.tax_lines),
    });
  }
}
