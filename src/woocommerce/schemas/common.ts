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

const metaFields = () => ({ id: field.reference(), key: field.text(), value: field.json() });

export const metaSchema = once(() => field.object(metaFields()));

/** A custom field. A key may repeat. */
export interface MetaData extends field.Infer<typeof metaSchema> {}

export const lineMetaSchema = once(() =>
  field.object({
    ...metaFields(),
    display_key: field.optional(field.text()),
    display_value: field.optional(field.json()),
  }),
);

/** A custom field of an order's line, with what the shop shows for it. */
export interface LineMetaData extends field.Infer<typeof lineMetaSchema> {}

const addressFields = () => ({
  first_name: field.text(),
  last_name: field.text(),
  company: field.text(),
  address_1: field.text(),
  address_2: field.text(),
  city: field.text(),
  state: field.text(),
  postcode: field.text(),
  country: field.text(),
  phone: field.text(),
});

export const shippingAddressSchema = once(() => field.object(addressFields()));
export interface ShippingAddress extends field.Infer<typeof shippingAddressSchema> {}

export const billingAddressSchema = once(() => field.object({ ...addressFields(), email: field.text() }));
export interface BillingAddress extends field.Infer<typeof billingAddressSchema> {}

export const createdFields = () => ({ date_created: field.date(), date_created_gmt: field.utcDate() });

export const timestampFields = () => ({
  ...createdFields(),
  date_modified: field.date(),
  date_modified_gmt: field.utcDate(),
});

export const imageSchema = once(() =>
  field.object({
    id: field.reference(),
    ...timestampFields(),
    src: field.text(),
    name: field.text(),
    alt: field.text(),
    srcset: field.optional(field.text()),
    sizes: field.optional(field.text()),
    thumbnail: field.optional(field.text()),
  }),
);

export interface ProductImage extends field.Infer<typeof imageSchema> {}
