import { once } from '../../core/once.js';
import { customerSchema } from '../schemas/customer.js';
import { fieldsOf, type InputOf, optional, type Rules, writable } from './body.js';
import { billingInput, metaInput, shippingInput } from './common.js';
import * as value from './values.js';

const customerFields = () =>
  optional({
    email: value.email(),
    first_name: value.text(),
    last_name: value.text(),
    /** Cannot be changed later. */
    username: value.text(),
    password: value.requiredText(),
    billing: billingInput(),
    shipping: shippingInput(),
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

export const customerInputSchema = once(() => writable({ ...customerFields(), email: value.email() }, rules()));
export const customerUpdateSchema = once(() => writable(customerFields(), rules()));

export interface CustomerInput extends InputOf<typeof customerInputSchema> {}
export interface CustomerUpdate extends InputOf<typeof customerUpdateSchema> {}
