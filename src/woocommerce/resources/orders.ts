import * as z from 'zod/mini';
import { postprocess } from '../../core/schema/pipes.js';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import * as filter from '../../wordpress/rest/filters.js';
import { defineResource, ownMethods } from '../../wordpress/rest/query.js';
import { numericId, type ResourceCall } from '../../wordpress/rest/resource.js';
import { TOUCHED_BY } from '../cache-names.js';
import { type DeleteOptions, deleteOptions } from '../inputs/common.js';
import {
  type OrderInput,
  type OrderUpdate,
  orderInputSchema,
  orderUpdateSchema,
  statusInput,
} from '../inputs/order.js';
import { type Order, type OrderStatus, orderSchema } from '../schemas/order.js';
import { createOrderOnce, dropCopiedMark, type KeyOptions, keyOptions } from '../workflows/keyed.js';
import type { TransitionResult } from '../workflows/transition.js';
import { type Transitionable, transition } from '../workflows/transition.js';
import { compareOrder } from './comparisons.js';
import { decimalsFilter, metaFilters, parentFilters, positiveId, postFilters, searchText } from './filters.js';
import { longList } from './long-lists.js';
import { checkNewerFilters } from './newer-filters.js';
import { type OrderActions, orderActions } from './order-actions.js';
import { findByDates, orderDateFilters } from './order-dates.js';
import {
  checkLineCurrencies,
  dropUnchanged,
  restoreExactAmounts,
  warnOfCataloguePrices,
  warnOfChangedTotal,
  warnOfLineCurrencies,
} from './order-money.js';
import { type OrderNoteQuery, orderNotes } from './order-notes.js';
import { checkBatchStatuses, settleSkus, warnOfEmptyLines, warnOfKeptVariations } from './order-writes.js';
import { checkSort, overridesIds, subtractParents } from './prepare.js';
import { type OrderRefundQuery, orderRefunds } from './refunds.js';
import { explainRefusedCoupon, explainRefusedLine } from './refusals.js';

export interface OrderMethods extends Transitionable, OrderActions {
  /**
   * The notes of one order, newest first.
   *
   * @example
   * await woo.orders().notes(1042).create({ note: 'Handed to the courier.', customer_note: true });
   */
  notes(orderId: number): OrderNoteQuery;
  /**
   * The refunds of one order.
   *
   * @example
   * const refunds = await woo.orders().refunds(1042).get();
   */
  refunds(orderId: number): OrderRefundQuery;
}

/** `any` is every status but the trash. */
export type OrderStatusFilter = OrderStatus | 'any' | readonly OrderStatus[];

export const orders = /* @__PURE__ */ defineResource(() => ({
  name: 'orders',
  path: 'orders',
  schema: rowType<Order>(orderSchema),
  filters: () => ({
    ...postFilters(),
    ...metaFilters(),
    ...decimalsFilter(),
    ...parentFilters(),
    ...orderDateFilters(),
    /** Looks in the id, the addresses and the names of the products. */
    search: searchText(),
    /** Any of these. `any` is every status but the trash, and stands alone. */
    status: statusFilter(),
    /** 0 for guests. */
    customer: filter.id(),
    /** A product's id, which covers its variations. A variation's own id finds nothing. */
    product: positiveId(),
    /** Any of these origins, such as `checkout` or your integration's name. */
    created_via: origins(),
    /** Leaves a variation's attributes out of its line's `meta_data`. */
    order_item_display_meta: filter.flag(),
  }),
  sorts: ['id', 'date', 'modified', 'include'],
  gmtFlag: true,
  list: longList,
  beforeRead: [checkSort, checkNewerFilters('orders'), subtractParents, overridesIds('product', 'search'), findByDates],
  create: inputType<OrderInput>(orderInputSchema),
  createOptions: inputType<KeyOptions>(keyOptions),
  update: inputType<OrderUpdate>(orderUpdateSchema),
  delete: inputType<DeleteOptions>(deleteOptions),
  batch: true,
  touches: TOUCHED_BY.order,
  beforeWrite: [
    checkBatchStatuses,
    settleSkus,
    checkLineCurrencies,
    dropUnchanged,
    restoreExactAmounts,
    dropCopiedMark,
  ],
  afterWrite: [
    warnOfEmptyLines,
    warnOfKeptVariations,
    warnOfLineCurrencies,
    warnOfCataloguePrices,
    warnOfChangedTotal,
    compareOrder(),
  ],
  onWriteError: [explainRefusedCoupon, explainRefusedLine],
  aroundCreate: createOrderOnce,
  methods: ownMethods<OrderMethods>({
    ...orderActions,
    transition: transitionOrders,
    notes: ({ connection }, orderId) => orderNotes(connection, numericId('orders', orderId)),
    refunds: ({ connection }, orderId) => orderRefunds(connection, numericId('orders', orderId)),
  }),
}));

interface OrderTypes extends TypesOf<typeof orders> {}
/** What `woo.orders()` returns. */
export type OrderQuery = Query<OrderTypes>;

/** HPOS stores only the first 100 characters of an origin. */
function origins(): filter.Filter<string | readonly string[]> {
  const withCut = (given: unknown): string[] =>
    (given as string[]).flatMap((text) => [text, [...text].slice(0, 100).join('')]);
  return postprocess(filter.many(searchText()), (given) => [...new Set(withCut(given))]);
}

function statusFilter(): filter.Filter<OrderStatusFilter> {
  return filter.many<OrderStatus | 'any'>(statusInput()).check(
    z.refine((statuses) => {
      return (statuses as string[]).length === 1 || !(statuses as string[]).includes('any');
    }, 'The shop ignores other statuses beside any, which leaves out the trash. List each status'),
  );
}

async function transitionOrders(
  { query, connection }: ResourceCall,
  ...args: Parameters<Transitionable['transition']>
): Promise<TransitionResult[]> {
  query.refuseFilters('transition');
  return transition(connection, orders(connection), ...args);
}
