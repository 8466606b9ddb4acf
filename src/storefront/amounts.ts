/** The Store API counts money in minor units: `999` beside `currency_minor_unit: 2` is 9.99. */
import { toDecimal } from '../core/decimal.js';
import type { FieldDescription } from '../core/schema/description.js';
import { asList, MISFIT } from '../core/schema/readers.js';
import { isRecord } from '../core/values.js';

/** The number of decimals that an object of amounts states, or undefined. */
export function decimalsOf(amounts: unknown): number | undefined {
  const stated = isRecord(amounts) ? String(amounts.precision ?? amounts.currency_minor_unit) : '';
  return /^\d\d?$/.test(stated) ? Number(stated) : undefined;
}

/** A copy in which each amount that `field` declares is decimal text. MISFIT for an amount whose unit is not stated. */
export function fromMinorUnits(value: unknown, field: FieldDescription, outer?: number): unknown {
  const { kind, item, fields } = field;
  if (kind === 'money') {
    if (!/^-?\d+$/.test(String(value))) return value;
    return outer === undefined ? MISFIT : toDecimal(`${value}e-${outer}`);
  }
  const items = item && asList(value);
  if (item && Array.isArray(items)) return items.map((one) => fromMinorUnits(one, item, outer));
  if (!fields || !isRecord(value)) return value;
  const decimals = decimalsOf(value) ?? outer;
  const copy = { ...value };
  for (const [name, part] of fields) if (name in copy) copy[name] = fromMinorUnits(copy[name], part, decimals);
  return Object.values(copy).includes(MISFIT) ? MISFIT : copy;
}

/** Decimal text that is not negative, as whole minor units. */
export function toMinorUnits(amount: string, decimals: number, rounding: 'up' | 'down'): string {
  const [whole = '', fraction = ''] = amount.split('.');
  const cut = BigInt(whole + fraction.slice(0, decimals).padEnd(decimals, '0'));
  return String(rounding === 'up' && /[1-9]/.test(fraction.slice(decimals)) ? cut + 1n : cut);
}
