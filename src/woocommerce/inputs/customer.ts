import { once } from '../../core/once.js';
import { customerSchema } from '../schemas/customer.js';
import { fieldsOf, type InputOf, type KeepsName, optional, type Rules, writable } from './body.js';
import { billingInput, metaInput, shippingInput } from './common.js';
import * as value from './values.js';

const customerFields = () =>
  optional({
    /** The account's, which must be unique. It does not set `billing.email`. */
    email: value.email(),
    /** The account's given name, apart from those in the addresses. */
    first_name: value.text(),
    /** The account's family name. */
    last_name: value.text(),
    /** The name to sign in with, which the shop can make up if its settings allow. Cannot be changed later. */
    username: value.text(),
    /** In plain text, and never read back. The shop can make one up if its settings allow. */
    password: value.requiredText(),
    /** Parts that are left out stay. Past orders keep their own address. */
    billing: billingInput(),
    /** Parts that are left out stay. Past orders keep their own address. */
    shipping: shippingInput(),
    /** Custom fields. Those that are left out stay, and the shop ignores keys that start with `_`. */
    meta_data: metaInput(),
  });

const rules = (): Rules => ({
  read: fieldsOf(customerSchema),
  finish(body, refuse) {
    const wasRead = body.id !== undefined || body.avatar_url !== undefined;
    if (!wasRead && body.role !== undefined && body.role !== 'customer') {
      refuse('role', "The shop would ignore it. Change roles through the WordPress client's users()");
    }
  },
});

export const customerInputSchema = once(() =>
  writable(
    {
      ...customerFields(),
      /** Must be unique. The shop sends its welcome email there. */
      email: value.email(),
    },
    rules(),
  ),
);
export const customerUpdateSchema = once(() => writable(customerFields(), rules()));

/** A new account, always with the role `customer`. */
export interface CustomerInput extends InputOf<typeof customerInputSchema>, KeepsName {}
/** The fields of a customer to change. A customer that was read can be passed whole. */
export interface CustomerUpdate extends InputOf<typeof customerUpdateSchema>, KeepsName {}
