import { choice, each, rowsOf, type Specs } from '../rest/args.js';
import { Refusal } from '../rest/errors.js';
import { mergeMeta, withMetaIds } from '../rest/meta.js';
import { omit, pick } from '../rest/render.js';
import type { Row, State } from '../state.js';
import { fold, slugify } from '../text.js';
import { amount, money, stored } from './money.js';
import { isVariation, priceOf } from './pricing.js';
import { TAX_CLASSES } from './taxes.js';

export const LINE_LISTS = ['line_items', 'shipping_lines', 'fee_lines'] as const;
type LineList = (typeof LINE_LISTS)[number];

/** A null in one of these removes the line. */
const NAMING_FIELDS = ['product_id', 'method_id', 'method_title', 'name'];
/** Checked, but never stored. */
const READ_ONLY = ['id', 'meta_data', 'sku', 'parent_name', 'price', 'image', 'total_tax', 'subtotal_tax'];

export function lineSpecs(): Specs {
  const meta_data = rowsOf({
    id: 'integer',
    key: 'string',
    value: 'any',
    display_key: 'string',
    display_value: 'string',
  });
  const common: Specs = { id: 'integer', total: 'string', total_tax: 'string', meta_data };
  return {
    line_items: rowsOf({
      ...common,
      ...each('any', ['name', 'product_id']),
      ...each('integer', ['variation_id', 'quantity']),
      ...each('string', ['parent_name', 'tax_class', 'subtotal', 'subtotal_tax', 'sku']),
      price: 'number',
      image: { fields: { id: 'integer' } },
    }),
    shipping_lines: rowsOf({ ...common, method_id: 'any', method_title: 'any', instance_id: 'string' }),
    fee_lines: rowsOf({ ...common, name: 'any', tax_class: 'string', tax_status: choice('taxable', 'none') }),
    coupon_lines: rowsOf({ id: 'integer', code: 'any' }),
  };
}

function blankLine(state: State, list: LineList): Row {
  const common = { id: state.nextPartId(), total: '0.00', total_tax: '0.00', taxes: [], meta_data: [] };
  if (list === 'shipping_lines')
    return { ...common, method_title: 'Shipping', method_id: '', instance_id: '', tax_status: 'taxable' };
  if (list === 'fee_lines') return { ...common, name: '', tax_class: '', tax_status: 'taxable', amount: '' };
  return {
    ...common,
    name: '',
    product_id: 0,
    variation_id: 0,
    quantity: 1,
    tax_class: '',
    subtotal: '0.00',
    subtotal_tax: '0.00',
    ...each(null, ['sku', 'global_unique_id', 'parent_name']),
    image: { id: 0, src: '' },
  };
}

/** What a line takes from its product. An unknown product leaves an empty line, and no error. */
function productFields(state: State, given: Row): Row {
  const product = given.sku
    ? (state.products.where('sku', given.sku)[0] ??
      state.products.all().find(({ sku }) => fold(sku) === fold(given.sku)))
    : state.products.get(given.variation_id || given.product_id);
  if (!product) return { product_id: 0, variation_id: 0 };
  const parent = isVariation(product) ? state.products.get(product.parent_id) : undefined;
  const [image] = [...product.images, ...(parent?.images ?? [])];
  const total = stored(amount(priceOf(state, product)).times(given.quantity ?? 1));
  const chosen: Row[] = parent ? product.attributes : [];
  return {
    name: product.name,
    product_id: parent?.id ?? product.id,
    variation_id: parent ? product.id : 0,
    tax_class: product.tax_class === 'parent' ? (parent?.tax_class ?? '') : product.tax_class,
    subtotal: total,
    total,
    sku: product.sku,
    global_unique_id: product.global_unique_id,
    image: image ? { id: String(image.id), src: image.src } : { id: parent ? 0 : '', src: '' },
    parent_name: parent?.name ?? null,
    meta_data: chosen.map(({ id, name, slug, option }) => ({
      id: state.nextPartId(),
      key: slug,
      value: id ? slugify(option) : option,
      display_key: name,
      display_value: option,
    })),
  };
}

function newLine(state: State, list: LineList, given: Row): Row {
  if (list === 'shipping_lines' && !given.method_id)
    throw new Refusal(400, 'woocommerce_rest_invalid_shipping_item', 'Shipping method ID is required.');
  if (list === 'fee_lines' && !given.name)
    throw new Refusal(400, 'woocommerce_rest_invalid_fee_item', 'Fee name is required.');
  if (list !== 'line_items') return blankLine(state, list);
  if (!given.product_id && !given.variation_id && !given.sku)
    throw new Refusal(400, 'woocommerce_rest_required_product_reference', 'Product ID or SKU is required.');
  return { ...blankLine(state, list), ...productFields(state, given) };
}

/** The line keeps its amounts and its custom fields, and even its variation unless it is given another. */
function changeProduct(state: State, line: Row, given: Row): void {
  const { meta_data: chosen, ...fields } = omit(productFields(state, given), ['subtotal', 'total']);
  if (!fields.product_id) return;
  const keepsVariation = line.variation_id && !fields.variation_id;
  Object.assign(line, keepsVariation ? pick(fields, ['name', 'product_id', 'tax_class']) : fields);
  line.meta_data = mergeMeta(state, line.meta_data, chosen);
}

/** A line without an id is appended, so sending the same update twice doubles it. */
export function writeLines(state: State, order: Row, list: LineList, changes: readonly Row[]): void {
  for (const given of changes) {
    const held = order[list].find((line: Row) => line.id === given.id);
    const isRemoval = given.quantity === 0 || NAMING_FIELDS.some((name) => given[name] === null);
    if (!held && (given.id || isRemoval))
      throw new Refusal(
        400,
        'woocommerce_rest_invalid_item_id',
        'Order item ID provided is not associated with order.',
      );
    if (isRemoval) {
      order[list] = order[list].filter((line: Row) => line !== held);
      continue;
    }
    const line = held ?? newLine(state, list, given);
    if (held && list === 'line_items') changeProduct(state, line, given);
    if (given.tax_class && (given.tax_class === 'standard' || !Object.hasOwn(TAX_CLASSES, given.tax_class))) {
      const kind = list === 'fee_lines' ? 'fee' : 'product';
      throw new Refusal(400, `order_item_${kind}_invalid_tax_class`, 'Invalid tax class.');
    }
    Object.assign(line, omit(given, [...READ_ONLY, 'product_id', 'variation_id']));
    line.total = stored(line.total);
    if (list === 'line_items')
      line.subtotal = stored(amount(line.total).gt(amount(line.subtotal)) ? line.total : line.subtotal);
    line.meta_data = mergeMeta(state, line.meta_data, given.meta_data ?? []);
    if (!held) order[list] = [...order[list], line];
  }
}

/** A line that was put in directly. What it leaves out comes from its `price`, or from its product. */
export function completeLine(state: State, list: LineList, given: Row): Row {
  const id = state.nextPartId(given.id);
  const line: Row = { ...blankLine(state, list), id, ...(list === 'line_items' && productFields(state, given)) };
  const total = given.total ?? given.subtotal ?? (given.price && money(amount(given.price).times(given.quantity ?? 1)));
  if (total) Object.assign(line, { total }, list === 'line_items' && { subtotal: total });
  return { ...line, ...given, meta_data: withMetaIds(state, given.meta_data ?? line.meta_data) };
}

/** Lines outlive their product, without its id, SKU and image. */
export function forgetProduct(state: State, productId: number): void {
  const isSold = (line: Row): boolean => line.product_id === productId;
  const gone = { product_id: 0, variation_id: 0, sku: null, global_unique_id: null, image: { id: 0, src: '' } };
  for (const order of state.orders.all()) {
    if (!order.line_items.some(isSold)) continue;
    state.orders.put({
      ...order,
      line_items: order.line_items.map((line: Row) => (isSold(line) ? { ...line, ...gone } : line)),
    });
  }
}

export function viewLine(line: Row): Row {
  return {
    ...line,
    ...('quantity' in line && { price: line.quantity ? amount(line.total).div(line.quantity).toNumber() : 0 }),
    meta_data: line.meta_data?.map((entry: Row) => ({
      ...entry,
      display_key: entry.display_key ?? entry.key,
      display_value: entry.display_value ?? entry.value,
    })),
  };
}
