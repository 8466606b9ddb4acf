import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { billingAddress, metaData, orLiteral, shippingAddress, timestampFields } from './common.js';

/** The roles that WordPress and WooCommerce come with. Plugins add more. */
export type CustomerRole =
  'customer' | 'subscriber' | 'shop_manager' | 'administrator' | 'editor' | 'author' | 'contributor';

/** Reads a customer from raw JSON that reached you another way: `customerSchema().parse(json)`. */
export const customerSchema = once(() =>
  field.row({
    /** The WordPress user's id, which orders have as `customer_id`. */
    id: field.id(),
    ...timestampFields(),
    /** The account's, unique in the shop. `billing.email` may differ. */
    email: field.text(),
    /** The account's given name, apart from those in the addresses. Often empty. */
    first_name: field.text(),
    /** The account's family name. Often empty. */
    last_name: field.text(),
    /** The first of the user's roles. Lists hold only `customer` unless you filter by role. */
    role: field.open<CustomerRole>(),
    /** The name to sign in with. */
    username: field.text(),
    /** What the checkout fills in next time. Past orders keep their own. */
    billing: billingAddress(),
    /** What the checkout fills in next time. Often empty. */
    shipping: shippingAddress(),
    /** At least one of their orders has been paid. */
    is_paying_customer: field.boolean(),
    /** Usually a Gravatar address, whether or not they have a picture there. */
    avatar_url: field.text(),
    /** Custom fields. The shop may hold back keys that start with `_`. */
    meta_data: metaData(),
  }),
);

/** A user with an account. Guests have none, and appear only in their orders' `billing`. */
export interface Customer extends field.Infer<typeof customerSchema> {}

const never = (value: unknown): 'never' | undefined => (value === 'never' ? value : undefined);

export const downloadSchema = once(() =>
  field.row({
    /** The `id` in the product's `downloads`. It repeats when the product was bought twice. */
    download_id: field.key(),
    /** The buyer's own link. It needs no key, and each use counts against the limit. */
    download_url: field.text(),
    /** What the buyer sees. */
    download_name: field.text(),
    /** The product or the variation that was bought. */
    product_id: field.reference(),
    /** As it is today. */
    product_name: field.text(),
    /** The order that gave the access. */
    order_id: field.reference(),
    /** That order's secret, which is part of `download_url`. */
    order_key: field.text(),
    /** A count, or `'unlimited'`. */
    downloads_remaining: orLiteral(field.number(), (value) => (value === 'unlimited' ? 'unlimited' : undefined)),
    /** On the shop's clock, or `'never'`. */
    access_expires: orLiteral(field.date(), never),
    /** In UTC with its `Z`, or `'never'`. */
    access_expires_gmt: orLiteral(field.utcDate(), never),
    /** The file behind the link. */
    file: field.object({
      /** As the product has it. */
      name: field.text(),
      /** The file's own URL or path, which buyers are not meant to see. */
      file: field.text(),
    }),
  }),
);

/** A file that a customer may download. */
export interface CustomerDownload extends field.Infer<typeof downloadSchema> {}
