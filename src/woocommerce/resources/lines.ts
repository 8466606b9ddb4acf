import { asList } from '../../core/schema/readers.js';
import { isRecord } from '../../core/values.js';
import type { Body } from '../inputs/body.js';

/** The lists of an order that hold money, and that a write can change line by line. */
export const LINE_LISTS = ['line_items', 'shipping_lines', 'fee_lines'] as const;

export const rowsIn = (list: unknown): Body[] => [asList(list)].flat().filter(isRecord);

export const linesOf = (order: Body, name: string): Body[] => rowsIn(order[name]);

export const allLines = (order: unknown): Body[] =>
  isRecord(order) ? LINE_LISTS.flatMap((list) => linesOf(order, list)) : [];

export const isRemoval = (line: Body): boolean =>
  line.quantity === 0 || line.product_id === null || line.method_id === null || line.name === null;
