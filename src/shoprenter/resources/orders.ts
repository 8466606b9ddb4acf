import * as z from 'zod/mini';
import type { CallOptions } from '../../core/options.js';
import { isRecord } from '../../core/values.js';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import { MIN_MAX_BOUNDS } from '../rest/date-bounds.js';
import { defineResource, ownMethods, type ShopRenterId } from '../rest/query.js';
import type { BeforeRead, BeforeWrite, Selection } from '../rest/resource.js';
import { update } from '../rest/writes.js';
import * as filter from '../schemas/filters.js';
import { idInHref } from '../schemas/ids.js';
import { type ShopRenterOrder, shopRenterOrderSchema } from '../schemas/order.js';
import { orderUpdate, type ShopRenterOrderInput, type ShopRenterOrderUpdate } from '../schemas/order-input.js';
import { createOrder } from './create-order.js';

interface OrderMethods {
  /** Creates the order, its totals and its lines, in several requests. See `ShopRenterIncompleteOrderError`. */
  create(input: ShopRenterOrderInput, options?: CallOptions): Promise<ShopRenterOrder>;
  /**
   * `status` is a name in any of the shop's languages, or a status with its `id`. The API takes no comment with it,
   * and has no way to notify the buyer.
   *
   * @example
   * await sr.orders().setStatus(172, 'Teljesítve');
   */
  setStatus(
    id: ShopRenterId,
    status:
      | string
      | {
          /** One of `orderStatuses()`. */
          id: string;
        },
    options?: CallOptions,
  ): Promise<ShopRenterOrder>;
}

const statusNamesToIds: BeforeRead = async (state, { shop, signal }) => {
  const { status, orderStatusId, ...filters } = state.filters as Record<string, string[] | undefined>;
  if (!status) return state;
  const named = await shop.statuses.idsOf(status, signal);
  return {
    ...state,
    filters: { ...filters, orderStatusId: named.filter((id) => orderStatusId?.includes(id) ?? true) },
  };
};

/** The API takes one status. A list for each would miss an order that moves between them meanwhile. */
function oneStatusOrAll({ orderStatusId, ...filters }: Selection['filters']): Selection {
  const ids = orderStatusId as string[] | undefined;
  if (!ids) return { filters };
  if (ids.length === 1) return { filters: { ...filters, orderStatusId: ids[0] } };
  return {
    filters: { ...filters, excludeAbandonedCart: true },
    keep: ({ orderStatus }) =>
      isRecord(orderStatus) && ids.includes(String(orderStatus.id ?? idInHref(orderStatus.href))),
  };
}

const statusNameToLink: BeforeWrite = async (writes, { shop, signal }) => {
  for (const { body } of writes) {
    if (typeof body.status !== 'string') continue;
    body.orderStatus = { id: await shop.statuses.idOf(body.status, signal) };
    delete body.status;
  }
};

const reading = () =>
  ({
    name: 'orders',
    path: 'orderExtend',
    schema: rowType<ShopRenterOrder>(shopRenterOrderSchema),
    filters: () => ({
      /** By name, in any of the shop's languages. It needs the scope `order.status:read`. */
      status: filter.oneOrMany(),
      /** The `id` of a status, not its `innerId`. */
      orderStatusId: filter.oneOrMany(),
      /** The order's number, as the buyer and the admin know it. */
      innerId: filter.innerId(),
      /** Included. */
      innerIdMin: filter.innerId(0),
      /** The address that was given at the checkout. */
      email: z.string(),
      /** Leaves out unfinished carts, which are orders without a status. */
      excludeAbandonedCart: filter.flag(),
      /** Leaves out orders in the status that the shop has chosen for cancelled ones. */
      excludeStorno: filter.flag(),
      /** A day on the shop's clock. */
      createdAt: z.iso.date(),
      /** A day on the shop's clock. */
      updatedAt: z.iso.date(),
      /** The number of the shipping mode that was chosen. */
      shippingModeInnerId: filter.innerId(),
      /** A marketplace's own identifier. */
      externalInfo: z.string(),
    }),
    dateBounds: MIN_MAX_BOUNDS,
    numbered: true,
    beforeRead: [statusNamesToIds],
    narrow: oneStatusOrAll,
  }) as const;

/** As the API has it: without writes. */
export const orderExtend = /* @__PURE__ */ defineResource(reading);

export const orders = /* @__PURE__ */ defineResource(() => ({
  ...reading(),
  writePath: 'orders',
  update: inputType<ShopRenterOrderUpdate>(orderUpdate),
  beforeWrite: [statusNameToLink],
  backLink: 'order',
  computed: [
    'shippingMethodLocalizedName',
    'priceCurrency',
    'grossPriceCurrency',
    'originalPriceCurrency',
    'originalGrossPriceCurrency',
    'grossPrice',
    'originalGrossPrice',
    'productInnerId',
    'parentProduct',
    'orderCreditCards',
    'orderGiftWrappings',
    'orderAddressIdentifications',
  ],
  touches: ['orderHistories', 'products', 'customers', 'coupons'],
  methods: ownMethods<OrderMethods>({
    create: createOrder,
    setStatus(call, id, status, options) {
      const change = typeof status === 'string' ? { status } : { orderStatus: status ?? null };
      return update(call, id, change, options) as Promise<ShopRenterOrder>;
    },
  }),
}));

interface OrderTypes extends TypesOf<typeof orders> {}
/** What `sr.orders()` returns. */
export type ShopRenterOrderQuery = Query<OrderTypes>;
