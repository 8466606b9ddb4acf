import type * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { descriptionOf } from '../../core/schema/description.js';
import * as field from '../../core/schema/fields.js';
import { fromMinorUnits } from '../amounts.js';
import { plainText, typedText } from '../text.js';

const decoded = (decode: (html: string) => string): field.Field<string> =>
  field.converted((value) => (typeof value === 'string' ? decode(value) : value), field.text());

/** Text for people to read. */
export const plain: () => field.Field<string> = once(() => decoded(plainText));

/** Text that may be compared, or sent back to the shop. */
export const typed: () => field.Field<string> = once(() => decoded(typedText));

const currencyFields = () => ({
  /** Such as `EUR`. */
  currency_code: field.text(),
  /** Plain text, such as `€`. */
  currency_symbol: plain(),
  /** The shop's setting for decimals, which need not be the currency's own. */
  currency_minor_unit: field.number(),
  /** For display. The amounts here always have a point. */
  currency_decimal_separator: plain(),
  /** For display. The amounts here have none. */
  currency_thousand_separator: plain(),
  /** What the shop prints before an amount. */
  currency_prefix: plain(),
  /** What the shop prints after an amount. */
  currency_suffix: plain(),
});

/** An object of amounts beside their currency. The amounts become decimal text. */
export function priced<Fields extends field.Shape>(
  fields: Fields,
): field.Field<z.output<z.ZodMiniObject<Fields & ReturnType<typeof currencyFields>>>> {
  const inner = field.object({ ...fields, ...currencyFields() });
  return field.converted((value) => fromMinorUnits(value, descriptionOf(inner)), inner);
}

export const priceFields = () => ({
  /** What one piece costs now, with or without tax as the shop displays it. The lowest, if there is a range. */
  price: field.money(),
  /** Without a sale, with or without tax as `price` is. */
  regular_price: field.money(),
  /** Equals `regular_price` when there is no sale. */
  sale_price: field.money(),
  /** Null unless the variations or grouped products differ in price. */
  price_range: field.nullable(
    field.object({
      /** The lowest price, as decimal text. */
      min_amount: field.money(),
      /** The highest price, as decimal text. */
      max_amount: field.money(),
    }),
  ),
});

export const imageSchema = once(() =>
  field.object({
    /** In the media library. */
    id: field.reference(),
    /** The address of the full size. */
    src: field.text(),
    /** The address of the shop's catalogue size. */
    thumbnail: field.text(),
    /** The sizes that exist, for the attribute of an `<img>`. */
    srcset: field.text(),
    /** Goes with `srcset` on an `<img>`. */
    sizes: field.text(),
    /** Its title in the media library. */
    name: plain(),
    /** The text for readers who cannot see it. Often empty. */
    alt: plain(),
  }),
);

/** A picture of a product, a category or a brand. */
export interface StoreImage extends field.Infer<typeof imageSchema> {}

export const image = (): field.Field<StoreImage> => imageSchema();

/** What products, and their lines in carts and orders, have in common. */
export const goodsFields = () => ({
  /** Plain text. */
  name: plain(),
  /** Empty when it has none. */
  sku: typed(),
  /** HTML. */
  short_description: field.text(),
  /** HTML. */
  description: field.text(),
  /** The product's page on the shop's own site. */
  permalink: field.text(),
  /** The main picture first. */
  images: field.list(image()),
  /** Null unless stock is low and the shop shows that. */
  low_stock_remaining: field.nullable(field.number()),
  /** A cart may hold only one piece. */
  sold_individually: field.boolean(),
});

/** What plugins add, by their namespace. Amounts in it stay as the plugin sent them. */
export const extensions = (): field.Field<Record<string, unknown>> => field.record(field.json());
