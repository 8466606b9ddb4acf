import type { Warn } from '../core/warnings.js';
import { decimalsOf } from '../unified/money.js';
import type { Entry } from './entry.js';

/**
 * WooCommerce rounds every currency to the decimals of the shop's own, so a shop in forints gives 12.49 euros as 12.
 * A shop with one currency charges as it rounds, so only a second one is cause for a warning.
 */
export function watchDecimals(warn: Warn): (entries: readonly Entry[]) => void {
  const usual = new Map<string, number>();
  const rounded = new Set<string>();
  let hasWarned = false;
  return (entries) => {
    for (const { currency, places } of entries) {
      if (!usual.has(currency)) usual.set(currency, decimalsOf(currency));
      if (places < (usual.get(currency) ?? 0)) rounded.add(currency);
    }
    if (hasWarned || usual.size < 2 || rounded.size === 0) return;
    hasWarned = true;
    const dp = Math.max(...usual.values());
    warn({
      code: 'rounded_amounts',
      message: `Amounts in ${[...rounded].join(', ')} may be rounded, since the shop gives every currency the decimals of its own. Give the connection "params": { "dp": ${dp} }, and sync any copy again in full.`,
    });
  };
}
