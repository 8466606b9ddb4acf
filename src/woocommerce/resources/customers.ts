import * as z from 'zod/mini';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import * as filter from '../../wordpress/rest/filters.js';
import { defineResource, ownMethods } from '../../wordpress/rest/query.js';
import { numericId } from '../../wordpress/rest/resource.js';
import { TOUCHED_BY } from '../cache-names.js';
import { type PermanentDeleteOptions, permanentDeleteOptions } from '../inputs/common.js';
import {
  type CustomerInput,
  type CustomerUpdate,
  customerInputSchema,
  customerUpdateSchema,
} from '../inputs/customer.js';
import { email } from '../inputs/values.js';
import {
  type Customer,
  type CustomerDownload,
  type CustomerRole,
  customerSchema,
  downloadSchema,
} from '../schemas/customer.js';
import { compareCustomer } from './comparisons.js';
import { contextFilter, idFilters, positiveId, searchText } from './filters.js';
import { ignoredOnCustomers, warnOfIgnored } from './ignored-input.js';
import { longList } from './long-lists.js';
import { checkSort, overrides } from './prepare.js';

export interface CustomerDeleteOptions extends PermanentDeleteOptions {
  /** The user who takes over the customer's posts. */
  reassign?: number | undefined;
}

export interface CustomerMethods {
  /** The files that one customer may download. */
  downloads(customerId: number): CustomerDownloadQuery;
}

export const customers = /* @__PURE__ */ defineResource(() => ({
  name: 'customers',
  path: 'customers',
  schema: rowType<Customer>(customerSchema),
  filters: () => ({
    ...contextFilter(),
    ...idFilters(),
    /** Part of a username, a display name or an email address. */
    search: searchText(),
    /** The account's whole address, not the billing one. */
    email: email().check(
      z.refine((address) => !/^\*|\*$/.test(String(address)), 'The shop would take * as a wildcard'),
    ),
    /** Default `customer`, which leaves out buyers who are also subscribers or staff. */
    role: filter.open<CustomerRole | 'all'>(),
  }),
  sorts: ['id', 'name', 'registered_date', 'include'],
  list: longList,
  beforeRead: [checkSort, overrides('email', 'search')],
  create: inputType<CustomerInput>(customerInputSchema),
  update: inputType<CustomerUpdate>(customerUpdateSchema),
  delete: inputType<CustomerDeleteOptions>(() =>
    z.strictObject({ ...permanentDeleteOptions().shape, reassign: z.optional(positiveId()) }),
  ),
  batch: true,
  touches: TOUCHED_BY.customer,
  beforeWrite: [warnOfIgnored(ignoredOnCustomers)],
  afterWrite: [compareCustomer()],
  methods: ownMethods<CustomerMethods>({
    downloads: ({ connection }, customerId) => downloads(connection, numericId('customers', customerId)),
  }),
}));

interface CustomerTypes extends TypesOf<typeof customers> {}
/** What `woo.customers()` returns. */
export type CustomerQuery = Query<CustomerTypes>;

export const downloads = /* @__PURE__ */ defineResource(() => ({
  name: 'downloads',
  path: 'customers/{parent}/downloads',
  schema: rowType<CustomerDownload>(downloadSchema),
  id: 'none',
  paged: false,
}));

interface CustomerDownloadTypes extends TypesOf<typeof downloads> {}
// An alias would collapse into `Listing`, which a user's declarations cannot name.
/** The files that one customer may download. Read only. */
export interface CustomerDownloadQuery extends Query<CustomerDownloadTypes> {}
