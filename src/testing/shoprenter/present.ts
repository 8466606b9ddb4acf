import { isRecord } from '../../core/values.js';
import type { RawRow } from '../../shoprenter/rest/replies.js';
import type { ShopRenterQuirks } from './quirks.js';

export interface Presentation {
  /** The legacy host, which links point to even in api2's replies. */
  readonly linkRoot: string;
  readonly quirks: ShopRenterQuirks;
}

const EMPTY = { text: '', null: null, object: {}, array: [] } as const;

/** The path that a link under a field's name points into, where it is not that name with an s. */
const LINK_PATHS: Readonly<Record<string, string>> = {
  orderStatus: 'orderStatuses',
  category: 'categories',
  parentCategory: 'categories',
  country: 'countries',
  shippingCountry: 'countries',
  paymentCountry: 'countries',
  currency: 'currencies',
  defaultAddress: 'addresses',
  parentProduct: 'products',
};

export function hrefOf({ linkRoot }: Presentation, path: string, id: unknown): string {
  return `${linkRoot}/${path}/${encodeURIComponent(String(id)).replaceAll('%3D', '=')}`;
}

/** A DTO as the API writes it. Unless `extended`, nested and related rows are only linked to. */
export function present(view: Presentation, path: string, row: RawRow, extended: boolean): RawRow {
  const empty = EMPTY[view.quirks.empty];

  function write(key: string, value: unknown): unknown {
    if (typeof value === 'boolean' || typeof value === 'number') return String(Number(value));
    if (value === null && /^date|Date$/.test(key)) return '0000-00-00 00:00:00';
    if (value === null || value === '') return empty;
    if (Array.isArray(value)) {
      if (!extended) return { href: `${view.linkRoot}/${key}?parentId=${row.id}` };
      const items = value.map((item) => (isRecord(item) ? present(view, key, item, true) : item));
      return items.length === 1 && isRecord(items[0]) && view.quirks.oneItem === 'object' ? items[0] : items;
    }
    if (!isRecord(value) || !value.id) return value;
    const target = LINK_PATHS[key] ?? `${key}s`;
    const isLink = Object.keys(value).every((name) => name === 'id' || name === 'href');
    return isLink || !extended ? { href: hrefOf(view, target, value.id) } : present(view, target, value, true);
  }

  const fields = Object.fromEntries(Object.entries(row).map(([key, value]) => [key, write(key, value)]));
  return row.id ? { href: hrefOf(view, path, row.id), ...fields } : fields;
}
