import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import type { Query } from '../../query/types.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import * as filter from '../../wordpress/rest/filters.js';
import { restQuery } from '../../wordpress/rest/query.js';
import { numericId } from '../../wordpress/rest/resource.js';
import { TOUCHED_BY } from '../cache-names.js';
import { deleteOptions, type PermanentDeleteOptions } from '../inputs/common.js';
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
import { contextFilter, idFilters, positiveId, searchText } from './filters.js';
import { ignoredOnCustomers, warnOfIgnored } from './ignored-input.js';
import { overrides, withSteps } from './prepare.js';
import type { NoFilters, Writable } from './types.js';

const SORTS = ['id', 'name', 'registered_date', 'include'] as const;

const customerFilters = once(() => ({
  ...contextFilter(),
  ...idFilters(),
  search: searchText(),
  email: email().check(z.refine((address) => !/^\*|\*$/.test(String(address)), 'The shop would take * as a wildcard')),
  /** Default `customer`, which leaves out buyers who are also subscribers or staff. */
  role: filter.open<CustomerRole | 'all'>(),
}));

interface CustomerDeleteOptions extends PermanentDeleteOptions {
  /** The user who takes over the customer's posts. */
  reassign?: number | undefined;
}

interface DownloadTypes {
  row: CustomerDownload;
  filters: NoFilters;
}

// An alias would collapse into `Listing`, which a user's declarations cannot name.
export interface CustomerDownloadQuery extends Query<DownloadTypes> {}

interface CustomerTypes extends Writable<CustomerInput, CustomerUpdate, CustomerDeleteOptions> {
  row: Customer;
  filters: filter.FiltersOf<typeof customerFilters>;
  sort: (typeof SORTS)[number];
  methods: { downloads(customerId: number): CustomerDownloadQuery };
}

export type CustomerQuery = Query<CustomerTypes>;

export function customers(connection: Connection): CustomerQuery {
  const resource = withSteps(
    {
      name: 'customers',
      path: 'customers',
      schema: customerSchema,
      filters: customerFilters,
      sorts: SORTS,
      create: customerInputSchema,
      update: customerUpdateSchema,
      delete: () => z.strictObject({ ...deleteOptions().shape, reassign: z.optional(positiveId()) }),
      batch: true,
      touches: TOUCHED_BY.customer,
      checkWrites: async (bodies, _verb, context) => warnOfIgnored(ignoredOnCustomers, bodies, context),
    },
    overrides('email', 'search'),
  );
  return restQuery<CustomerTypes>(connection, resource, {
    downloads(customerId) {
      const path = `customers/${numericId('customers', customerId)}/downloads`;
      return restQuery(connection, { name: 'downloads', path, schema: downloadSchema, id: 'none', paged: false });
    },
  });
}
