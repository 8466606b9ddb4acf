import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { described, descriptionOf } from '../../core/schema/description.js';
import * as field from '../../core/schema/fields.js';
import { preprocess } from '../../core/schema/pipes.js';

/** A field that holds either a value of its kind or a marker, such as `'parent'`. `markerOf` gives undefined for the former. */
export function orLiteral<Value, const Marker>(
  inner: field.Field<Value>,
  markerOf: (value: unknown) => Marker | undefined,
): field.Field<Value | Marker> {
  const description = descriptionOf(inner);
  const marker = z.transform((value: unknown, context) => {
    if (markerOf(value) === undefined) context.issues.push({ code: 'custom', input: value });
    return markerOf(value) as Marker;
  });
  return described(
    preprocess((value) => value, z.union([marker, inner])),
    {
      ...description,
      read(value, reading) {
        const found = markerOf(value);
        return found === undefined ? description.read(value, reading) : found;
      },
    },
  );
}

const metaFields = () => ({
  /** Of this entry, which tells apart entries that share a key. */
  id: field.reference(),
  /** One that starts with `_` is hidden in the admin, and usually a plugin's own. */
  key: field.text(),
  /** Any JSON. Numbers and flags usually come back as text. `metaField()` reads it checked and typed. */
  value: field.json(),
});

const metaSchema = once(() => field.object(metaFields()));

/** A custom field. A key may repeat. */
export interface MetaData extends field.Infer<typeof metaSchema> {}

const lineMetaSchema = once(() =>
  field.object({
    ...metaFields(),
    /** The label that the shop prints, such as `Colour` for `pa_colour`. */
    display_key: field.optional(field.text()),
    /** The value that the shop prints, such as a term's name for its slug. May hold HTML. */
    display_value: field.optional(field.json()),
  }),
);

/** A custom field of an order's line, with what the shop shows for it. */
export interface LineMetaData extends field.Infer<typeof lineMetaSchema> {}

const addressFields = () => ({
  /** The given name. Like every part of an address, `''` when it was not filled in. */
  first_name: field.text(),
  /** The family name. */
  last_name: field.text(),
  /** Empty for a private person. */
  company: field.text(),
  /** Street and house number. */
  address_1: field.text(),
  /** Floor, door or the like. */
  address_2: field.text(),
  /** Free text, as it was typed. */
  city: field.text(),
  /** A code such as `CA` where the shop has a list for the country, else free text. `countries()` has the names. */
  state: field.text(),
  /** Text, so that a leading zero stays. */
  postcode: field.text(),
  /** Two capitals, such as `HU`. */
  country: field.text(),
  /** As it was typed, in no fixed format. */
  phone: field.text(),
});

const shippingAddressSchema = once(() => field.object(addressFields()));
/** Where the goods go. All of it may be empty on an order that needs no delivery. */
export interface ShippingAddress extends field.Infer<typeof shippingAddressSchema> {}

const billingAddressSchema = once(() =>
  field.object({
    ...addressFields(),
    /** Where an order's emails go. It may differ from the account's, and is all that identifies a guest. */
    email: field.text(),
  }),
);
/** Who pays, and how to reach them. */
export interface BillingAddress extends field.Infer<typeof billingAddressSchema> {}

export const createdFields = () => ({
  /** On the shop's clock, without a zone: `2026-01-31T14:30:00`. For a `Date`, use `date_created_gmt`. */
  date_created: field.date(),
  /** In UTC, with its `Z`, so `new Date()` reads it rightly. */
  date_created_gmt: field.utcDate(),
});

export const timestampFields = () => ({
  ...createdFields(),
  /** The last save, on the shop's clock and without a zone. Null if the shop has recorded none. */
  date_modified: field.date(),
  /** The last save, in UTC with its `Z`. A plugin that writes to the database itself may not move it. */
  date_modified_gmt: field.utcDate(),
});

const imageSchema = once(() =>
  field.object({
    /** In the media library. Write it to use the image again without a second upload. */
    id: field.reference(),
    ...timestampFields(),
    /** The URL of the full size. */
    src: field.text(),
    /** Its title in the media library. */
    name: field.text(),
    /** The text for readers who cannot see it. Often empty. */
    alt: field.text(),
    /** The sizes that exist, for the attribute of an `<img>`. Left out by older shops. */
    srcset: field.optional(field.text()),
    /** Goes with `srcset` on an `<img>`. Left out by older shops. */
    sizes: field.optional(field.text()),
    /** The URL of the size that the catalogue shows. Left out by older shops. */
    thumbnail: field.optional(field.text()),
  }),
);

/** A picture of a product, a variation or a category. */
export interface ProductImage extends field.Infer<typeof imageSchema> {}

// Annotated, so that the rows which hold these show their names.
export const metaData = (): field.Field<field.Plain<MetaData>[]> => field.list(metaSchema());
export const lineMetaData = (): field.Field<field.Plain<LineMetaData>[]> => field.list(lineMetaSchema());
export const shippingAddress = (): field.Field<field.Plain<ShippingAddress>> => shippingAddressSchema();
export const billingAddress = (): field.Field<field.Plain<BillingAddress>> => billingAddressSchema();
export const image = (): field.Field<field.Plain<ProductImage>> => imageSchema();
