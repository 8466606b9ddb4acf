import type { BatchInput } from '../../query/types.js';

/** The types of a resource with every verb and a batch route. */
export interface Writable<Create, Update, DeleteOptions> {
  id: number;
  create: Create;
  update: Update;
  delete: DeleteOptions;
  batch: BatchInput<Create, Update & { id: number }, number>;
}

export type NoFilters = Record<never, never>;
