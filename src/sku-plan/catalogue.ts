import type { Result } from '../core/errors.js';
import { unescapeHtml } from '../core/html.js';
import type { RawRow } from '../query/hooks.js';
import type { Signal } from '../query/source.js';
import type { FieldChange } from './types.js';

export type Changes = Record<string, FieldChange>;

/** What a plan needs of a platform. Every read goes past the cache. */
export interface Catalogue {
  /** At least the products that have these SKUs, each with at least these fields. */
  find(skus: readonly string[], fields: readonly string[], signal: Signal): Promise<RawRow[]>;
  /** Those of these products that still exist. Without `fields`, whole. */
  reread(products: readonly RawRow[], fields: readonly string[] | undefined, signal: Signal): Promise<RawRow[]>;
  /** Why `find` cannot tell whether the shop has this SKU, if that is so. */
  whyUnsearchable?(sku: string): string | undefined;
  /** How a row differs from its product. Throws a `ConfigError` that says why, if the shop would not take it. */
  changesOf(row: RawRow, product: RawRow, signal: Signal): Promise<Changes>;
  /** Products that share a parent are written together. 0 for those without one. */
  parentOf(product: RawRow): number;
  write(parent: number, updates: RawRow[], signal: Signal): Promise<Result<unknown>[]>;
}

/** Shops ignore a SKU's case and may store it escaped. Zeros and accents count. */
export function skuKey(sku: unknown): string {
  return unescapeHtml(String(sku)).trim().normalize().toLowerCase();
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** `date_created` and `date_created_gmt` are one value. */
export const withoutGmt = (field: string): string => field.replace(/_gmt$/, '');
