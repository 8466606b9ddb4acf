import { ConfigError } from '../core/errors.js';
import { unescapeHtml } from '../core/html.js';
import { lookup } from '../core/lookup.js';
import { show } from '../core/values.js';
import type { Signal } from '../query/source.js';
import type { Rows } from '../query/types.js';
import { adviseOnScope } from './rest/errors.js';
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

type Descriptions = { fresh(): Rows<ShopRenterOrderStatusDescription> };

export function readStatuses(descriptions: Descriptions): Promise<ShopRenterOrderStatusDescription[]> {
  const advice = 'The names of order statuses cannot be read. Add the scope order.status:read.';
  return descriptions.fresh().get().catch(adviseOnScope(advice));
}

function idsNamed(known: readonly ShopRenterOrderStatusDescription[], name: string): string[] {
  return known
    .filter((row) => foldName(row.name) === foldName(name) || row.orderStatus?.id === name)
    .flatMap((row) => row.orderStatus?.id ?? []);
}

export function statusNames(query: () => Descriptions): StatusNames {
  const descriptions = lookup(() => readStatuses(query()));

  async function idsOf(names: readonly string[], signal: Signal): Promise<string[]> {
    const unknownTo = (rows: readonly ShopRenterOrderStatusDescription[]): string | undefined =>
      names.find((name) => idsNamed(rows, name).length === 0);
    const known = await descriptions.get(signal, (rows) => unknownTo(rows) === undefined);
    const unknown = unknownTo(known);
    if (unknown === undefined) return [...new Set(names.flatMap((name) => idsNamed(known, name)))];
    const choices = show([...new Set(known.map((row) => unescapeHtml(row.name)))], 1000);
    throw new ConfigError(`The shop has no order status named ${show(unknown)}. Its statuses are ${choices}.`);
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
