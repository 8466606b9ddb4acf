import * as z from 'zod/mini';
import { postprocess } from '../../core/schema/pipes.js';
import { optional, writable } from './body.js';
import * as value from './values.js';

/** Without an `id`, an entry replaces every entry of its key. A null value removes it. */
export const metaInput = () =>
  value.list(
    writable(
      {
        id: z.optional(value.reference()),
        key: value.requiredText(),
        value: z
          .unknown()
          .check(z.refine((given) => given !== undefined, 'Is missing. To remove the field, pass null')),
      },
      { read: ['display_key', 'display_value'] },
    ),
  );

const addressFields = () => ({
  first_name: value.text(),
  last_name: value.text(),
  company: value.text(),
  address_1: value.text(),
  address_2: value.text(),
  city: value.text(),
  state: value.text(),
  postcode: value.text(),
  country: value.text(),
  phone: value.text(),
});

export const shippingInput = () => writable(optional(addressFields()));

export const billingInput = () =>
  writable(optional({ ...addressFields(), email: z.union([z.enum(['']), value.email()]) }), {
    finish(body) {
      // The shop sends an unset address as '', and refuses to take that back.
      if (body.email === '') delete body.email;
    },
  });

/** An image from the media library by `id`, or one for the shop to download from `src`. */
export const imageInput = () =>
  writable(optional({ id: value.reference(), src: value.text(), name: value.text(), alt: value.text() }), {
    read: ['date_created', 'date_created_gmt', 'date_modified', 'date_modified_gmt', 'srcset', 'sizes', 'thumbnail'],
    finish(body, refuse) {
      if (body.id) delete body.src;
      else if (!body.src) refuse('src', 'An image needs an id or a src');
    },
  });

/** The shop ignores null, and removes the image when its id is 0. */
export const removableImageInput = () => postprocess(z.nullable(imageInput()), (image) => image ?? { id: 0 });

export interface DeleteOptions {
  /** Deletes for good. Without it the row goes to the trash. */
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
