/** The shop counts an order's totals in hundredths whatever unit it states, so 5641 forints come as 564100. */
import { isRecord } from '../core/values.js';
import type { Warn } from '../core/warnings.js';
import { decimalsOf } from './amounts.js';

const AMOUNT = /^(?:subtotal|total_\w+|price)$/;

function scaled(amounts: unknown, factor: number): unknown {
  if (Array.isArray(amounts)) return amounts.map((one) => scaled(one, factor));
  if (!isRecord(amounts)) return amounts;
  const entries = Object.entries(amounts).map(([name, value]) => {
    const isAmount = AMOUNT.test(name) && /^-?\d+$/.test(String(value));
    return [name, isAmount ? String(Math.round(Number(value) * factor)) : scaled(value, factor)];
  });
  return Object.fromEntries(entries);
}

/** A raw order whose totals are in the unit that they state. */
export function withTotalsInStatedUnit(order: unknown, warn: Warn): unknown {
  if (!isRecord(order) || !isRecord(order.totals)) return order;
  const decimals = decimalsOf(order.totals) ?? 2;
  if (decimals === 2) return order;
  const factor = 10 ** (decimals - 2);
  // The lines are always in the stated unit, so they show whether this shop has the fault.
  const lines = [order.items].flat().filter(isRecord);
  const sum = lines.reduce((all, { totals }) => all + (isRecord(totals) ? Number(totals.line_subtotal) : 0), 0);
  const subtotal = Number(order.totals.subtotal);
  if (Math.abs(subtotal - sum) < Math.abs(subtotal * factor - sum)) return order;
  if (decimals > 2) {
    const message = "The shop rounds an order's totals to two decimals. The lines' totals are exact.";
    warn({ code: 'invalid_value', message, path: 'totals' });
  }
  return { ...order, totals: scaled(order.totals, factor) };
}
