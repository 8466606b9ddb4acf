import { NetworkError, NotFoundError, StorewireError } from '../../core/errors.js';
import { rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import { defineResource } from '../../wordpress/rest/query.js';
import { isOutage } from '../../wordpress/rest/read-before.js';
import type { HookContext } from '../../wordpress/rest/resource.js';
import { type OrderStatusInfo, orderStatusSchema, STANDARD_STATUSES } from '../schemas/order.js';
import { orChoicesAt, refuseUnknown, slugsAt } from './choices.js';

const PATH = 'orders/statuses';

export const orderStatuses = /* @__PURE__ */ defineResource(() => ({
  name: 'orderStatuses',
  path: PATH,
  schema: rowType<OrderStatusInfo>(orderStatusSchema),
  id: 'none',
  paged: false,
}));

interface OrderStatusTypes extends TypesOf<typeof orderStatuses> {}
// An alias would collapse into `Listing`, which a user's declarations cannot name.
/** What `woo.orderStatuses()` returns. Read only. */
export interface OrderStatusQuery extends Query<OrderStatusTypes> {}

const standard: readonly string[] = STANDARD_STATUSES;
const isCustom = (status: string): boolean => !standard.includes(status);

function knownStatuses(context: HookContext): Promise<string[]> {
  return slugsAt(PATH, context).catch((error: unknown) => {
    // Older shops lack the route, and name every status in this report.
    if (error instanceof NotFoundError) return slugsAt('reports/orders/totals', context);
    return orChoicesAt('orders', 'status', context)(error);
  });
}

/**
 * Those that plugins have added, or none if the shop refuses to say. On the older order storage, a list of `any` status
 * leaves out one that is hidden from searches.
 */
export async function customStatuses(context: HookContext): Promise<string[]> {
  try {
    return (await knownStatuses(context)).filter(isCustom);
  } catch (error) {
    if (!(error instanceof StorewireError) || error instanceof NetworkError || isOutage(error)) throw error;
    return [];
  }
}

/**
 * Refuses a status, given without `wc-`, that the shop does not know: a batch would set those orders to pending.
 * Standard statuses cost no request.
 */
export async function checkStatuses(statuses: readonly string[], context: HookContext): Promise<void> {
  const custom = statuses.filter(isCustom);
  if (custom.length > 0) refuseUnknown('order status', custom, await knownStatuses(context));
}
