/** The API's three ways to name the bounds of a date. */

export const MIN_MAX_BOUNDS = {
  createdAtMin: 'after',
  createdAtMax: 'before',
  updatedAtMin: 'modifiedAfter',
  updatedAtMax: 'modifiedBefore',
} as const;

export const CREATED_BOUNDS = { createdAfter: 'after', createdBefore: 'before' } as const;

export const PRODUCT_BOUNDS = {
  createdAfter: 'after',
  createdBefore: 'before',
  updatedAfter: 'modifiedAfter',
  updatedBefore: 'modifiedBefore',
} as const;
