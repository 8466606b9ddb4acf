import * as z from 'zod/mini';
import { postprocess } from '../../core/schema/pipes.js';
import { type Body, optional, type PartOf, writable } from './body.js';
import * as value from './values.js';

const metaEntry = () =>
  writable(
    {
      /** Changes this one entry. Without it, every entry of the key is replaced. */
      id: z.optional(value.reference()),
      /** One that starts with `_` is hidden in the admin. */
      key: value.requiredText(),
      /** Any JSON. Null removes the field. */
      value: z.unknown().check(z.refine((given) => given !== undefined, 'Is missing. To remove the field, pass null')),
    },
    { read: ['display_key', 'display_value'] },
  );

/** A custom field to write. Without an `id`, it replaces every entry of its key. */
export type MetaDataInput = PartOf<typeof metaEntry>;

export const metaInput = () => value.list<MetaDataInput>(metaEntry());

const addressFields = () => ({
  /** The given name. */
  first_name: value.text(),
  /** The family name. */
  last_name: value.text(),
  /** `''` clears it, as it does the other parts. */
  company: value.text(),
  /** Street and house number. */
  address_1: value.text(),
  /** Floor, door or the like. */
  address_2: value.text(),
  /** Free text. Tax rates may match on it. */
  city: value.text(),
  /** The code, such as `CA`, where the shop has a list for the country: see `countries()`. */
  state: value.text(),
  /** Text, so that a leading zero stays. */
  postcode: value.text(),
  /** Two capitals, such as `HU`. Tax rates match on it. */
  country: value.text(),
  /** Free text. */
  phone: value.text(),
});

const shipping = () => writable(optional(addressFields()));

/** The parts of a delivery address to write. */
export type ShippingAddressInput = PartOf<typeof shipping>;
export const shippingInput = (): z.ZodMiniType<Body, ShippingAddressInput> => shipping();

const billing = () =>
  writable(
    optional({
      ...addressFields(),
      /** Where an order's emails go. Once set, the API cannot clear it. */
      email: z.union([z.enum(['']), value.email()]),
    }),
    {
      finish(body) {
        // The shop sends an unset address as '', and refuses to take that back.
        if (body.email === '') delete body.email;
      },
    },
  );

/** The parts of a billing address to write. */
export type BillingAddressInput = PartOf<typeof billing>;
export const billingInput = (): z.ZodMiniType<Body, BillingAddressInput> => billing();

const image = () =>
  writable(
    optional({
      /** An image in the media library. It wins over `src`. */
      id: value.reference(),
      /** A URL that the shop downloads into its media library, anew on every write. */
      src: value.text(),
      /** Its title in the media library, wherever it is used. */
      name: value.text(),
      /** The text for readers who cannot see it, wherever it is used. */
      alt: value.text(),
    }),
    {
      read: ['date_created', 'date_created_gmt', 'date_modified', 'date_modified_gmt', 'srcset', 'sizes', 'thumbnail'],
      finish(body, refuse) {
        if (body.id) delete body.src;
        else if (!body.src) refuse('src', 'An image needs an id or a src');
      },
    },
  );

/** An image from the media library by `id`, or one for the shop to download from `src`. */
export type ProductImageInput = PartOf<typeof image>;
export const imageInput = (): z.ZodMiniType<Body, ProductImageInput> => image();

/** The shop ignores null, and removes the image when its id is 0. */
export const removableImageInput = () => postprocess(z.nullable(imageInput()), (image) => image ?? { id: 0 });

export interface DeleteOptions {
  /**
   * Deletes for good. Without it the row goes to the trash.
   * @default false
   */
  force?: boolean | undefined;
}

export interface PermanentDeleteOptions {
  /** Needed, because this resource has no trash. */
  force: true;
}

export const deleteOptions = () => z.strictObject({ force: z.optional(z.boolean()) });

/** The type asks for `force`. At run time that is left to the shop, whose refusal says so. */
export const permanentDeleteOptions = () =>
  deleteOptions() as unknown as z.ZodMiniObject<{ force: z.ZodMiniLiteral<true> }, z.core.$strict>;
