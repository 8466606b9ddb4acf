import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import { defineResource } from '../../wordpress/rest/query.js';
import { type PermanentDeleteOptions, permanentDeleteOptions } from '../inputs/common.js';
import { type RefundInput, refundInputSchema } from '../inputs/order.js';
import { type Refund, refundSchema } from '../schemas/order.js';
import { createRefundOnce, type KeyOptions, keyOptions } from '../workflows/keyed.js';
import { compareRefund } from './comparisons.js';
import { decimalsFilter, metaFilters, postFilters } from './filters.js';
import { longList } from './long-lists.js';
import { checkSort } from './prepare.js';
import { checkRefundedLines } from './refund-writes.js';
import { explainRefusedRefund } from './refusals.js';

const refundList = () =>
  ({
    name: 'refunds',
    schema: rowType<Refund>(refundSchema),
    filters: () => ({ ...postFilters(), ...metaFilters(), ...decimalsFilter() }),
    sorts: ['id', 'date', 'modified', 'include'],
    gmtFlag: true,
    list: longList,
    beforeRead: [checkSort],
  }) as const;

/** Of all orders. */
export const refunds = /* @__PURE__ */ defineResource(() => ({
  ...refundList(),
  path: 'refunds',
  id: 'none',
}));

interface RefundTypes extends TypesOf<typeof refunds> {}
/** What `woo.refunds()` returns. Read only. */
export type RefundQuery = Query<RefundTypes>;

export const orderRefunds = /* @__PURE__ */ defineResource(() => ({
  ...refundList(),
  path: 'orders/{parent}/refunds',
  create: inputType<RefundInput>(refundInputSchema),
  createOptions: inputType<KeyOptions>(keyOptions),
  delete: inputType<PermanentDeleteOptions>(permanentDeleteOptions),
  touches: ['orders', 'notes', 'products', 'variations', 'downloads'],
  beforeWrite: [checkRefundedLines],
  afterWrite: [compareRefund()],
  onWriteError: [explainRefusedRefund],
  aroundCreate: createRefundOnce,
}));

interface OrderRefundTypes extends TypesOf<typeof orderRefunds> {}
/** What `woo.orders().refunds(id)` returns. Deleting a refund takes no money back. */
export type OrderRefundQuery = Query<OrderRefundTypes>;
