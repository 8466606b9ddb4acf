import type { Direction } from './types.js';

export type RowId = number | string;

/** What a scan has delivered so far. */
export interface Trail {
  /** Whether a page with these ids reaches back into what was delivered, so that no row lies between the two. */
  joins(ids: readonly RowId[]): boolean;
  /** Whether the row is new. If it is, it now counts as delivered. */
  claim(id: RowId): boolean;
}

export function isSortedById(ids: readonly RowId[], direction: Direction): boolean {
  const sign = direction === 'asc' ? 1 : -1;
  return ids.every((id, index) => typeof id === 'number' && (index === 0 || sign * (id - Number(ids[index - 1])) >= 0));
}

/** For lists sorted by id. Ids only move one way, so the last one stands for all before it. */
export function idTrail(direction: Direction): Trail {
  const sign = direction === 'asc' ? 1 : -1;
  let last = Number.NEGATIVE_INFINITY;
  return {
    joins: ([first]) => first !== undefined && sign * Number(first) <= last,
    claim(id) {
      if (sign * Number(id) <= last) return false;
      last = sign * Number(id);
      return true;
    },
  };
}

/** For any other order, at the cost of remembering every id. */
export function setTrail(): Trail {
  const seen = new Set<RowId>();
  return {
    joins: ([first]) => first !== undefined && seen.has(first),
    claim: (id) => seen.size < seen.add(id).size,
  };
}
