import * as z from 'zod/mini';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import { MIN_MAX_BOUNDS } from '../rest/date-bounds.js';
import { defineResource } from '../rest/query.js';
import { throughPlainRows } from '../rest/updates.js';
import * as customer from '../schemas/customer.js';
import * as filter from '../schemas/filters.js';

export const customers = /* @__PURE__ */ defineResource(() => ({
  name: 'customers',
  path: 'customerExtend',
  schema: rowType<customer.ShopRenterCustomer>(customer.shopRenterCustomerSchema),
  filters: () => ({
    /** The customer's number in the admin. */
    innerId: filter.innerId(),
    /** The account's address. */
    email: z.string(),
  }),
  dateBounds: MIN_MAX_BOUNDS,
  numbered: true,
  create: inputType<customer.ShopRenterCustomerInput>(customer.customerCreate),
  update: inputType<customer.ShopRenterCustomerUpdate>(customer.customerUpdate),
  updateBy: throughPlainRows('customers', (id) => ({ customer: { id } })),
  delete: true,
  collections: ['addresses', 'loyaltyPoints'],
  backLink: 'customer',
  touches: ['addresses', 'orders'],
}));

interface CustomerTypes extends TypesOf<typeof customers> {}
/** What `sr.customers()` returns. */
export type ShopRenterCustomerQuery = Query<CustomerTypes>;

export const addresses = /* @__PURE__ */ defineResource(() => ({
  name: 'addresses',
  path: 'addresses',
  schema: rowType<customer.ShopRenterAddress>(customer.shopRenterAddressSchema),
  filters: () => ({
    /** The address's number. */
    innerId: filter.innerId(),
    /** The customer's `id`, not its `innerId`. */
    customerId: z.string(),
  }),
  numbered: true,
  create: inputType<customer.ShopRenterAddressInput>(customer.addressCreate),
  update: inputType<customer.ShopRenterAddressUpdate>(customer.addressUpdate),
  delete: true,
  touches: ['customers'],
}));

interface AddressTypes extends TypesOf<typeof addresses> {}
/** What `sr.addresses()` returns. */
export type ShopRenterAddressQuery = Query<AddressTypes>;
