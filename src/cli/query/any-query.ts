import type { Query } from '../../query/types.js';

export type Row = Record<string, unknown>;

/** A query whose resource is known only at run time. Its source says which of these methods it really has. */
export type AnyQuery = Query<{ row: Row; filters: Row; id: string | number; sort: string }>;
