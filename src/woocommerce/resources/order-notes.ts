import * as z from 'zod/mini';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import { defineResource } from '../../wordpress/rest/query.js';
import { type PermanentDeleteOptions, permanentDeleteOptions } from '../inputs/common.js';
import { type OrderNoteInput, orderNoteInputSchema } from '../inputs/order.js';
import { type OrderNote, orderNoteSchema } from '../schemas/order.js';
import { compareNote } from './comparisons.js';
import { contextFilter } from './filters.js';

export const orderNotes = /* @__PURE__ */ defineResource(() => ({
  name: 'notes',
  path: 'orders/{parent}/notes',
  schema: rowType<OrderNote>(orderNoteSchema),
  filters: () => ({
    ...contextFilter(),
    /** `customer` is the notes that the buyer can see, and `internal` the rest. */
    type: z.enum(['any', 'customer', 'internal']),
  }),
  paged: false,
  create: inputType<OrderNoteInput>(orderNoteInputSchema),
  delete: inputType<PermanentDeleteOptions>(permanentDeleteOptions),
  afterWrite: [compareNote()],
}));

interface OrderNoteTypes extends TypesOf<typeof orderNotes> {}
/** What `woo.orders().notes(id)` returns. Notes can be added and deleted, but not changed. */
export type OrderNoteQuery = Query<OrderNoteTypes>;
