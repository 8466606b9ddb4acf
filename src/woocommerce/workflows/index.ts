export type { KeyOptions } from './keyed.js';
export { type MetaField, metaField } from './meta.js';
export { type RefundedLine, type RefundOrderOptions, refundOrder } from './refund-order.js';
export { type ReorderOptions, reorder } from './reorder.js';
export type { TransitionOptions, TransitionResult } from './transition.js';
