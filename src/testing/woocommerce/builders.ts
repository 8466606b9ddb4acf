import type * as z from 'zod/mini';
import { ConfigError } from '../../core/errors.js';
import { parseInput } from '../../core/schema/input.js';
import { isRecord, show } from '../../core/values.js';
import { type Coupon, couponSchema } from '../../woocommerce/schemas/coupon.js';
import { type Customer, customerSchema } from '../../woocommerce/schemas/customer.js';
import { type Order, orderSchema } from '../../woocommerce/schemas/order.js';
import { type Product, productSchema } from '../../woocommerce/schemas/product.js';
import { readOptions } from './options.js';
import type { Collection } from './rest/collection.js';
import { dateFieldOf } from './rest/dates.js';
import { addRow, showRow } from './rows.js';
import { samplePerson } from './seed/catalogue.js';
import { createState, type Row, type State } from './state.js';
import { coupons } from './wc/coupons.js';
import { customers } from './wc/customers.js';
import { orders } from './wc/orders.js';
import { products } from './wc/products.js';

/** Any of a DTO's fields, at any depth. */
export type Overrides<Value> = Value extends readonly (infer Item)[]
  ? readonly Overrides<Item>[]
  : Value extends object
    ? { [Key in keyof Value]?: Overrides<Value[Key]> }
    : Value;

const NOW = '2026-01-15T10:00:00Z';
const MUG = { id: 101, name: 'Sample mug', sku: 'MUG-001', regular_price: '12.50' };

/** Makes the row in an empty shop without taxes, so that its fields agree with each other. */
function build<Dto>(
  name: string,
  declare: (state: State) => Collection,
  schema: z.ZodMiniType<Dto>,
  defaults: Row,
  overrides: unknown,
): Dto {
  if (!isRecord(overrides)) throw new ConfigError(`${name}() takes an object of fields, but got ${show(overrides)}.`);
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  const fields = { ...defaults };
  for (const [field, value] of given) fields[field] = isRecord(value) ? { ...defaults[field], ...value } : value;

  const state = createState(readOptions({ now: NOW }).settings);
  const collection = declare(state);
  const row = addRow(state, collection, fields);
  // The shop works some fields out for itself, such as `on_sale`, but here the caller has the last word.
  const forced = given.filter(
    ([field, value]) => !dateFieldOf(row, field) && [value].flat().every((item) => !isRecord(item)),
  );
  return parseInput(schema, { ...showRow(state, collection, row), ...Object.fromEntries(forced) }, `${name}()`);
}

/** A processing order of two mugs. Totals follow from the lines unless they are given. */
export function buildOrder(overrides: Overrides<Order> = {}): Order {
  const { billing, shipping } = samplePerson(0);
  const line_items = [{ product_id: MUG.id, quantity: 2 }];
  const order = {
    status: 'processing',
    billing,
    shipping,
    line_items,
    payment_method: 'bacs',
    created_via: 'checkout',
  };
  const withMug = (state: State): Collection => {
    addRow(state, products(state), MUG);
    return orders(state);
  };
  return build('buildOrder', withMug, orderSchema(), order, overrides);
}

/** A published, simple product. */
export function buildProduct(overrides: Overrides<Product> = {}): Product {
  const categories = [{ id: 13, name: 'Mugs', slug: 'mugs' }];
  const product = { ...MUG, categories, regular_price: overrides?.price ?? MUG.regular_price };
  return build('buildProduct', products, productSchema(), product, overrides);
}

/** A whole customer with invented values, but for those that you pass. */
export function buildCustomer(overrides: Overrides<Customer> = {}): Customer {
  return build('buildCustomer', customers, customerSchema(), { id: 2, ...samplePerson(0) }, overrides);
}

/** A coupon for ten percent off. */
export function buildCoupon(overrides: Overrides<Coupon> = {}): Coupon {
  return build(
    'buildCoupon',
    coupons,
    couponSchema(),
    { code: 'welcome10', discount_type: 'percent', amount: '10.00' },
    overrides,
  );
}
