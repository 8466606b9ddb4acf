import * as z from 'zod/mini';
import { once } from '../core/once.js';
import type { CallOptions } from '../core/options.js';
import { isRecord } from '../core/values.js';
import type { Call } from '../query/methods.js';
import type { Query } from '../query/types.js';
import { createOrderMethod } from './create-order.js';
import { type FiltersOf, MIN_MAX_BOUNDS, type ShopRenterId } from './resources.js';
import { restQuery, type ShopRenterBatchResult } from './rest/query.js';
import type { Resource, Shop } from './rest/resource.js';
import { idInHref } from './schemas/fields.js';
import * as filter from './schemas/filters.js';
import { type ShopRenterOrder, shopRenterOrderSchema } from './schemas/order.js';
import { orderUpdate, type ShopRenterOrderInput, type ShopRenterOrderUpdate } from './schemas/order-input.js';
import type { StatusNames } from './status-names.js';

const orderFilters = once(() => ({
  /** By name, in any of the shop's languages. */
  status: filter.oneOrMany(),
  orderStatusId: filter.oneOrMany(),
  innerId: filter.innerId(),
  /** Included. */
  innerIdMin: filter.innerId(0),
  email: z.string(),
  /** Leaves out unfinished carts, which are orders without a status. */
  excludeAbandonedCart: filter.flag(),
  excludeStorno: filter.flag(),
  createdAt: z.iso.date(),
  updatedAt: z.iso.date(),
  shippingModeInnerId: filter.innerId(),
  externalInfo: z.string(),
}));

interface OrderMethods {
  /** Creates the order, its totals and its lines, in several requests. See `ShopRenterIncompleteOrderError`. */
  create(input: ShopRenterOrderInput, options?: CallOptions): Promise<ShopRenterOrder>;
  /** Changes the given fields. An id that does not exist is a `NotFoundError`, never a new order. */
  update(id: ShopRenterId, input: ShopRenterOrderUpdate, options?: CallOptions): Promise<ShopRenterOrder>;
  /** `status` is a name in any of the shop's languages, or a status with its `id`. */
  setStatus(id: ShopRenterId, status: string | { id: string }, options?: CallOptions): Promise<ShopRenterOrder>;
  /** Any number of updates, checked first and then sent 200 at a time, in turn. Look at each result's `ok`. */
  batch(
    input: { update: readonly (ShopRenterOrderUpdate & { id: string })[] },
    options?: CallOptions,
  ): Promise<ShopRenterBatchResult<ShopRenterOrder, never, ShopRenterOrderUpdate>>;
}

export type ShopRenterOrderQuery = Query<{
  row: ShopRenterOrder;
  filters: FiltersOf<typeof orderFilters, typeof MIN_MAX_BOUNDS>;
  id: ShopRenterId;
  sort: 'innerId';
  dates: 'created' | 'modified';
  methods: OrderMethods;
}>;

function ordersResource(statuses: StatusNames): Resource {
  return {
    name: 'orders',
    path: 'orderExtend',
    writePath: 'orders',
    schema: shopRenterOrderSchema,
    filters: orderFilters,
    dateBounds: MIN_MAX_BOUNDS,
    numbered: true,
    update: orderUpdate,
    touches: ['orderHistories', 'products', 'customers', 'coupons'],

    async select({ status, orderStatusId, ...filters }, signal) {
      const given = orderStatusId as string[] | undefined;
      const named = status ? await statuses.idsOf(status as string[], signal) : undefined;
      const ids = named && given ? named.filter((id) => given.includes(id)) : (named ?? given);
      if (!ids) return { filters };
      if (ids.length === 1) return { filters: { ...filters, orderStatusId: ids[0] } };
      // The API takes one status. A list for each would miss an order that moves between them meanwhile.
      return {
        filters: { ...filters, excludeAbandonedCart: true },
        keep: ({ orderStatus }) =>
          isRecord(orderStatus) && ids.includes(String(orderStatus.id ?? idInHref(orderStatus.href))),
      };
    },

    async resolve({ status, ...body }, signal) {
      return typeof status === 'string' ? { ...body, orderStatus: { id: await statuses.idOf(status, signal) } } : body;
    },
  };
}

export function ordersQuery(shop: Shop, statuses: StatusNames): ShopRenterOrderQuery {
  const resource = ordersResource(statuses);
  return restQuery(shop, resource, {
    create: createOrderMethod(shop, resource),
    setStatus({ query }: Call, id: ShopRenterId, status: string | { id: string }, options?: CallOptions) {
      return (query.with({}) as ShopRenterOrderQuery).update(
        id,
        typeof status === 'string' ? { status } : { orderStatus: status ?? null },
        options,
      );
    },
  });
}
