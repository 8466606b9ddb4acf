import { toDecimal } from '../decimal.js';
import { isRecord } from '../values.js';

/** What a conversion returns for a value that fits no known form. */
export const MISFIT: unique symbol = Symbol('misfit');

export function toText(value: unknown): string | typeof MISFIT {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return toDecimal(value) ?? MISFIT;
  return isEmpty(value) ? '' : MISFIT;
}

/** PHP's and XML's many ways to say "nothing". */
export function isEmpty(value: unknown): boolean {
  if (value === undefined || value === null || value === '' || value === false) return true;
  if (typeof value !== 'object') return false;
  for (const _key in value) return false;
  return true;
}

export function asObject(value: unknown): unknown {
  return isRecord(value) || !isEmpty(value) ? value : {};
}

/** PHP writes a list with gaps as an object with number keys. */
export function asList(value: unknown): unknown {
  if (Array.isArray(value)) return value;
  if (isEmpty(value)) return [];
  return isRecord(value) && Object.keys(value).every((key) => /^\d+$/.test(key)) ? Object.values(value) : value;
}
