import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { billingAddressSchema, metaSchema, orLiteral, shippingAddressSchema, timestampFields } from './common.js';

export type CustomerRole =
  'customer' | 'subscriber' | 'shop_manager' | 'administrator' | 'editor' | 'author' | 'contributor';

export const customerSchema = once(() =>
  field.row({
    id: field.id(),
    ...timestampFields(),
    email: field.text(),
    first_name: field.text(),
    last_name: field.text(),
    role: field.open<CustomerRole>(),
    username: field.text(),
    billing: billingAddressSchema(),
    shipping: shippingAddressSchema(),
    is_paying_customer: field.boolean(),
    avatar_url: field.text(),
    meta_data: field.list(metaSchema()),
  }),
);

export interface Customer extends field.Infer<typeof customerSchema> {}

const never = (value: unknown): 'never' | undefined => (value === 'never' ? value : undefined);

export const downloadSchema = once(() =>
  field.row({
    download_id: field.key(),
    download_url: field.text(),
    download_name: field.text(),
    product_id: field.reference(),
    product_name: field.text(),
    order_id: field.reference(),
    order_key: field.text(),
    downloads_remaining: orLiteral(field.number(), (value) => (value === 'unlimited' ? 'unlimited' : undefined)),
    /** A date, or `'never'`. */
    access_expires: orLiteral(field.date(), never),
    access_expires_gmt: orLiteral(field.utcDate(), never),
    file: field.object({ name: field.text(), file: field.text() }),
  }),
);

/** A file that a customer may download. */
export interface CustomerDownload extends field.Infer<typeof downloadSchema> {}
