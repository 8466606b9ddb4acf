import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { internalsOf, refuseRowFilters } from '../../query/internals.js';
import type { Query } from '../../query/types.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import * as filter from '../../wordpress/rest/filters.js';
import { restQuery } from '../../wordpress/rest/query.js';
import { numericId } from '../../wordpress/rest/resource.js';
import { TOUCHED_BY } from '../cache-names.js';
import { type DeleteOptions, deleteOptions, type PermanentDeleteOptions } from '../inputs/common.js';
import {
  type OrderInput,
  type OrderNoteInput,
  type OrderUpdate,
  orderInputSchema,
  orderNoteInputSchema,
  orderUpdateSchema,
  type RefundInput,
  refundInputSchema,
  statusInput,
} from '../inputs/order.js';
import {
  type Order,
  type OrderNote,
  type OrderStatus,
  orderNoteSchema,
  orderSchema,
  type Refund,
  refundSchema,
} from '../schemas/order.js';
import { type Transitionable, transition } from '../workflows/transition.js';
import { contextFilter, metaFilters, parentFilters, positiveId, postFilters, searchText } from './filters.js';
import { checkOrderWrites, observedVerbs } from './order-writes.js';
import { overridesIds, subtractParents, withSteps } from './prepare.js';
import type { Writable } from './types.js';

const SORTS = ['id', 'date', 'modified', 'include'] as const;

const refundFilters = once(() => ({
  ...postFilters(),
  ...metaFilters(),
  /** Decimal places of the amounts. */
  dp: z.int().check(z.minimum(0), z.maximum(20)),
}));

const orderFilters = once(() => ({
  ...refundFilters(),
  ...parentFilters(),
  search: searchText(),
  status: filter.many<OrderStatus | 'any'>(statusInput()).check(
    z.refine((statuses) => {
      return (statuses as string[]).length === 1 || !(statuses as string[]).includes('any');
    }, 'The shop ignores other statuses beside any, which leaves out the trash. List each status'),
  ),
  /** 0 for guests. */
  customer: filter.id(),
  /** A product's id, which covers its variations. A variation's own id finds nothing. */
  product: positiveId(),
  created_via: filter.many(searchText()),
  /** Leaves a variation's attributes out of its line's `meta_data`. */
  order_item_display_meta: filter.flag(),
}));

interface OrderMethods extends Transitionable {
  notes(orderId: number): OrderNoteQuery;
  refunds(orderId: number): OrderRefundQuery;
}

interface OrderTypes extends Writable<OrderInput, OrderUpdate, DeleteOptions> {
  row: Order;
  filters: Omit<filter.FiltersOf<typeof orderFilters>, 'status'> & {
    status: OrderStatus | 'any' | readonly OrderStatus[];
  };
  sort: (typeof SORTS)[number];
  dates: 'created' | 'modified';
  methods: OrderMethods;
}

export type OrderQuery = Query<OrderTypes>;

export function orders(connection: Connection): OrderQuery {
  const resource = withSteps(
    {
      name: 'orders',
      path: 'orders',
      schema: orderSchema,
      filters: orderFilters,
      sorts: SORTS,
      gmtFlag: true,
      create: orderInputSchema,
      update: orderUpdateSchema,
      delete: deleteOptions,
      batch: true,
      touches: TOUCHED_BY.order,
      checkWrites: checkOrderWrites,
    },
    subtractParents,
    overridesIds('product', 'search'),
  );
  return restQuery<OrderTypes>(connection, resource, {
    ...observedVerbs(connection, resource),
    async transition(...args) {
      refuseRowFilters(internalsOf(this), 'transition');
      return transition(connection, orders(connection), ...args);
    },
    notes: (orderId) => notes(connection, numericId('orders', orderId)),
    refunds: (orderId) => orderRefunds(connection, numericId('orders', orderId)),
  });
}

const noteFilters = once(() => ({ ...contextFilter(), type: z.enum(['any', 'customer', 'internal']) }));

interface OrderNoteTypes {
  row: OrderNote;
  filters: filter.FiltersOf<typeof noteFilters>;
  id: number;
  create: OrderNoteInput;
  delete: PermanentDeleteOptions;
}

export type OrderNoteQuery = Query<OrderNoteTypes>;

function notes(connection: Connection, orderId: number): OrderNoteQuery {
  return restQuery<OrderNoteTypes>(connection, {
    name: 'notes',
    path: `orders/${orderId}/notes`,
    schema: orderNoteSchema,
    filters: noteFilters,
    paged: false,
    create: orderNoteInputSchema,
    delete: deleteOptions,
  });
}

interface RefundTypes {
  row: Refund;
  filters: filter.FiltersOf<typeof refundFilters>;
  sort: (typeof SORTS)[number];
  dates: 'created' | 'modified';
}

export type RefundQuery = Query<RefundTypes>;

interface OrderRefundTypes extends RefundTypes {
  id: number;
  create: RefundInput;
  delete: PermanentDeleteOptions;
}

export type OrderRefundQuery = Query<OrderRefundTypes>;

const REFUNDS = { name: 'refunds', schema: refundSchema, filters: refundFilters, sorts: SORTS, gmtFlag: true };

function orderRefunds(connection: Connection, orderId: number): OrderRefundQuery {
  const resource = withSteps({
    ...REFUNDS,
    path: `orders/${orderId}/refunds`,
    create: refundInputSchema,
    delete: deleteOptions,
    touches: ['orders', 'notes', 'products', 'variations', 'downloads'],
  });
  return restQuery<OrderRefundTypes>(connection, resource);
}

export function refunds(connection: Connection): RefundQuery {
  return restQuery<RefundTypes>(connection, withSteps({ ...REFUNDS, path: 'refunds', id: 'none' }));
}
