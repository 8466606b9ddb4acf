import { ConfigError } from '../core/errors.js';
import { unescapeHtml } from '../core/html.js';
import { show } from '../core/values.js';
import type { Signal } from '../query/source.js';
import { lookup } from './lookup.js';
import type { ShopRenterOrderStatusDescription } from './schemas/order.js';

/** Turns the names of order statuses, in any of the shop's languages, into their ids. */
export interface StatusNames {
  /** Every status with one of these names. */
  idsOf(names: readonly string[], signal: Signal): Promise<string[]>;
  /** The one status with this name. */
  idOf(name: string, signal: Signal): Promise<string>;
  forget(): void;
}

/** Names compare without regard to case, to HTML escapes, or to how an accent is encoded. */
export function foldName(name: string): string {
  return unescapeHtml(name).normalize('NFC').trim().toLowerCase();
}

export function statusNames(load: () => Promise<ShopRenterOrderStatusDescription[]>): StatusNames {
  const descriptions = lookup(load);

  async function idsOf(names: readonly string[], signal: Signal, isRetry = false): Promise<string[]> {
    const known = await descriptions.get(signal);
    const matching = (name: string): string[] =>
      known.flatMap((row) => (foldName(row.name) === foldName(name) ? (row.orderStatus?.id ?? []) : []));
    const unknown = names.find((name) => matching(name).length === 0);
    if (unknown === undefined) return [...new Set(names.flatMap(matching))];
    if (isRetry) {
      const choices = show([...new Set(known.map((row) => unescapeHtml(row.name)))], 1000);
      throw new ConfigError(`The shop has no order status named ${show(unknown)}. Its statuses are ${choices}.`);
    }
    // The merchant may have added it since.
    descriptions.forget();
    return idsOf(names, signal, true);
  }

  async function idOf(name: string, signal: Signal): Promise<string> {
    const [id, ...others] = await idsOf([name], signal);
    if (others.length === 0) return id as string;
    throw new ConfigError(
      `Several order statuses are named ${show(name)}: ${[id, ...others].join(', ')}. Choose one with orderStatus: { id }.`,
    );
  }

  return { idsOf, idOf, forget: descriptions.forget };
}
