/** How WooCommerce's replies spell what was written, where the kind of a field does not tell. */
import { asList } from '../../core/schema/readers.js';
import { isRecord } from '../../core/values.js';
import { type Rule, unchecked } from '../../query/compare.js';
import { isUnset, roundsTo, sameJson, sameScalar } from '../../query/same-value.js';
import { compareWithReply, moderation, orUnset, publication, sameSlug } from '../../wordpress/rest/compare.js';
import type { Body } from '../inputs/body.js';
import { allLines, isRemoval, linesOf, rowsIn } from './lines.js';

const zeroIsUnset: Rule = (sent, saved) => (Number(sent) === 0 && Number(saved) === 0) || undefined;
const isStandard = (taxClass: unknown): boolean => taxClass === '' || taxClass === 'standard';
const taxClass: Rule = (sent, saved) => (isStandard(sent) && isStandard(saved)) || undefined;

/** Null removes a field. An entry that was read has an id, and may be a plugin's own to keep up to date. */
const metaEntry: Rule = (entry, list, { wasRead }) => {
  const { id, key, value } = entry as Body;
  const held = rowsIn(list).filter((saved) => saved.key === key);
  if (value === null) return !held.some((saved) => (!id || saved.id === id) && !isUnset(saved.value));
  if (held.length === 0)
    return (wasRead && id !== undefined) || 'the reply lacks that key, which the shop may keep for itself';
  return held.some((saved) => sameJson(value, saved.value)) || 'it has another value';
};

const meta = (prefix = '') => ({ [`${prefix}meta_data[]`]: metaEntry });

/** A new row's empty address is taken from its customer. */
const address = () => ({
  'billing.email': ((sent, saved, { isNew }) =>
    sent !== '' ? undefined : isNew || isUnset(saved) || 'the API cannot clear it') satisfies Rule,
});

/** An image that the shop downloads gets an address of its own, and id 0 removes it. */
const image = (path: string): Record<string, Rule> => ({
  [`${path}.src`]: unchecked,
  [`${path}.name`]: orUnset,
  [`${path}.alt`]: orUnset,
});
const removableImage: Rule = (sent, saved) =>
  (isRecord(sent) && !sent.id && !sent.src) || (isUnset(saved) ? false : undefined);

const stockQuantity: Rule = (sent, saved, place) => {
  const keeper = place.saved.manage_stock;
  if (sent === null) return place.wasRead || keeper !== true || !Number(saved) || 'null does not clear it';
  if (keeper === undefined || keeper === true) return undefined;
  // A variation's row shows its product's stock.
  if (keeper === 'parent')
    return (
      (place.wasRead && sameScalar(sent, saved)) ||
      'its product counts the stock. Write it there, or set manage_stock: true'
    );
  return 'stock is not managed, so it stays on sale. Set manage_stock: true, or stock_status';
};

const sellable = (): Record<string, Rule> => ({
  ...meta(),
  status: publication,
  tax_class: taxClass,
  stock_quantity: stockQuantity,
  // Worked out from the quantity, or from the variations.
  stock_status: (_sent, _saved, { wasRead, saved }) =>
    (wasRead && (saved.manage_stock !== false || saved.type === 'variable')) || undefined,
  manage_stock: (sent, saved) => (sent === false && saved === 'parent') || undefined,
  inventory_delta: (sent, _saved, place) => place.saved.manage_stock === true || stockQuantity(sent, undefined, place),
  global_unique_id: (sent, saved) => sameSlug(sent, saved),
  shipping_class: (sent, saved) => sameSlug(sent, saved),
  // Both mean no limit.
  download_limit: (sent, saved) => (Number(sent) < 0 && Number(saved) < 0) || undefined,
  download_expiry: (sent, saved) => (Number(sent) < 0 && Number(saved) < 0) || undefined,
  'downloads.name': orUnset,
});

const term: Rule = (sent, list) => {
  const { id, name } = sent as Body;
  return id === 0
    ? isUnset(list)
    : rowsIn(list).some((saved) => (id ? saved.id === id : sameScalar(name, saved.name))) || 'it has no such term';
};

/** A shop-wide attribute goes by its id. Its option may be given by name and shown by slug, so that is not compared. */
function choice(reason: string): Rule {
  return (sent, list) => {
    const { id, name, option } = sent as Body;
    const isIt = (saved: Body): boolean =>
      id ? saved.id === id : [saved.name, saved.slug].some((known) => sameSlug(name, known));
    const saved = rowsIn(list).find(isIt);
    // Without an option, it stands for any.
    if (isUnset(option)) return isUnset(saved?.option);
    return saved ? Boolean(id) || sameSlug(option, saved.option) : reason;
  };
}

export const compareProduct = () =>
  compareWithReply({
    ...sellable(),
    ...image('images'),
    name: orUnset,
    date_created: orUnset,
    'categories[]': term,
    'tags[]': term,
    'brands[]': term,
    'attributes.name': (_sent, _saved, { sent }) => Boolean(sent.id) || undefined,
    'attributes.slug': unchecked,
    'attributes.options[]': (sent, list) =>
      isUnset(sent) || (list as unknown[]).some((saved) => sameScalar(sent, saved) || sameSlug(sent, saved)),
    'default_attributes[]': choice('the product must be variable, with that attribute set to variation: true'),
  });

/** A variation's row shows its product's value in place of an empty one. */
const inherited = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, orUnset]));

export const compareVariation = () =>
  compareWithReply({
    ...sellable(),
    ...image('image'),
    ...inherited('sku', 'weight', 'dimensions.length', 'dimensions.width', 'dimensions.height'),
    image: removableImage,
    product_id: unchecked,
    tax_class: (sent, saved, place) => sent === 'parent' || taxClass(sent, saved, place),
    shipping_class: (sent, saved) => isUnset(sent) || sameSlug(sent, saved),
    // The reply has its shortcodes expanded.
    description: (sent) => String(sent).includes('[') || undefined,
    'attributes[]': choice('its product needs that attribute, with variation: true'),
  });

/** A line that is left out stays, so only a removal is judged here. */
const line: Rule = (sent, list) =>
  isRemoval(sent as Body) ? !rowsIn(list).some(({ id }) => id === (sent as Body).id) : undefined;

function lineRules(list: string): Record<string, Rule> {
  return { ...meta(`${list}.`), [`${list}[]`]: line, [`${list}.id`]: unchecked, [`${list}.tax_class`]: taxClass };
}

export const compareOrder = () =>
  compareWithReply(
    {
      ...meta(),
      ...address(),
      ...lineRules('line_items'),
      ...lineRules('shipping_lines'),
      ...lineRules('fee_lines'),
      set_paid: (sent, _saved, { saved }) =>
        !sent || saved.date_paid !== null || `it records no payment for an order that is ${saved.status}. Set status`,
      manual_update: unchecked,
      // A payment moves the status on.
      status: (_sent, _saved, { sent }) => sent.set_paid === true || undefined,
      // A copy of an order must cost the same. For an update, total_changed tells.
      total: (sent, saved, { isNew, wasRead }) => (wasRead && !isNew) || roundsTo(sent, saved) || roundsTo(saved, sent),
      // Coupons are taken off it.
      'line_items.total': (sent, _saved, { saved }) =>
        sent === '' && Number(saved.subtotal)
          ? 'an empty one makes the line free'
          : roundsTo(sent, saved.subtotal) || undefined,
      // Either id may name a variation, and 0 names nothing.
      'line_items.product_id': (sent, _saved, { saved }) => !sent || sent === saved.variation_id || undefined,
      'line_items.variation_id': (sent, _saved, { saved }) => !sent || sent === saved.product_id || undefined,
      'shipping_lines.method_title': orUnset,
      'shipping_lines.currency': unchecked,
      'fee_lines.currency': unchecked,
      // Coupons that are applied afresh get new ids.
      'coupon_lines[]': (sent, list) =>
        rowsIn(list).some(({ code }) => sameScalar((sent as Body).code, code)) &&
        (Boolean((sent as Body).id) || undefined),
    },
    true,
  );

/** A refund's lines are of three kinds, and each names the order's line in a custom field. */
const refundedLine: Rule = (sent, _list, { saved }) => {
  const { id, quantity, refund_total: total, refund_tax: taxes } = sent as Body;
  const lines = allLines(saved);
  const isIt = ({ key, value }: Body): boolean => key === '_refunded_item_id' && sameScalar(id, value);
  const isEmpty = !quantity && !Number(total) && isUnset(taxes);
  const held = lines.find((one) => linesOf(one, 'meta_data').some(isIt));
  if (!held) return isEmpty || 'the order has no such line, so none was recorded';
  return !quantity || !('quantity' in held) || sameScalar(-quantity, held.quantity) || 'it has another quantity';
};

export const compareRefund = () =>
  compareWithReply(
    { ...meta(), api_refund: unchecked, api_restock: unchecked, order_id: unchecked, 'line_items[]': refundedLine },
    true,
  );

export const compareNote = () => compareWithReply({ added_by_user: unchecked, order_id: unchecked });

export const compareCustomer = () =>
  compareWithReply({ ...meta(), ...address(), password: unchecked, username: orUnset });

export const compareCoupon = () => {
  const limits = [
    'amount',
    'usage_limit',
    'usage_limit_per_user',
    'limit_usage_to_x_items',
    'minimum_amount',
    'maximum_amount',
  ];
  const ids = ['product_ids', 'excluded_product_ids', 'product_categories', 'excluded_product_categories'];
  return compareWithReply(
    {
      ...meta(),
      ...Object.fromEntries(limits.map((name) => [name, zeroIsUnset])),
      ...Object.fromEntries(ids.map((name) => [name, (sent: unknown) => String(sent) === '0' || undefined])),
    },
    true,
  );
};

/** Of categories, tags, brands, shipping classes and the terms of attributes. */
export const compareTerm = () =>
  compareWithReply({ ...image('image'), image: removableImage, attribute_id: unchecked });

export const compareAttribute = () =>
  compareWithReply({ slug: (sent, saved) => isUnset(sent) || sameSlug(sent, saved) || sameSlug(`pa_${sent}`, saved) });

export const compareReview = () => compareWithReply({ status: moderation });

export const compareWebhook = () =>
  compareWithReply({
    secret: unchecked,
    name: orUnset,
    delivery_url: (sent, saved) => String(sent).replace(/[[\]]/g, encodeURI) === saved || undefined,
  });

/** `*` stands for anywhere, and is shown as nothing. */
const place: Rule = (sent, saved) => (sent === '*' && isUnset(saved)) || undefined;
const amongPlaces =
  (list: string): Rule =>
  (sent, _saved, { saved }) =>
    String(sent)
      .split(';')
      .every(
        (one) =>
          one === '*' ||
          one.trim() === '' ||
          sameAsAny(one, saved[list] ?? saved[list === 'cities' ? 'city' : 'postcode']),
      );
const sameAsAny = (sent: string, list: unknown): boolean =>
  [asList(list)].flat().some((saved) => sameSlug(sent, saved));

export const compareTaxRate = () =>
  compareWithReply(
    {
      country: place,
      state: place,
      postcode: amongPlaces('postcodes'),
      city: amongPlaces('cities'),
      'postcodes[]': amongPlaces('postcodes'),
      'cities[]': amongPlaces('cities'),
      class: taxClass,
      rate: zeroIsUnset,
      name: orUnset,
    },
    true,
  );

/** Settings are written as values, and read as descriptions that hold one. */
const settingValue: Rule = (sent, saved) => (isRecord(saved) ? sameJson(sent, saved.value) : 'it has no such setting');

/** Of payment gateways and a zone's shipping methods. */
export const compareMethod = () =>
  compareWithReply({
    'settings.*': settingValue,
    // Replies show these two as fields, and not among the settings.
    'settings.enabled': unchecked,
    'settings.description': unchecked,
    zone_id: unchecked,
    order: zeroIsUnset,
  });
