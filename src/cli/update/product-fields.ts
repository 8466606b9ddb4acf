/** The columns that a supplier's list, or WooCommerce's own export, may have. */
import * as cell from '../table/cells.js';
import type { Field } from '../table/header.js';

/** A supplier's names and texts are not the shop's, so only WooCommerce's export has them written without `--map`. */
const isWooExport = (headings: readonly string[]): boolean =>
  ['id', 'type', 'published'].every((heading) => headings.includes(heading));
const inExport = { isMeant: isWooExport };
const onlyMapped = { isMeant: () => false };

const sku: Field = {
  name: 'sku',
  read: cell.code,
  isKey: true,
  headings: ['item number', 'item no', 'article number', 'article no', 'product code', 'cikkszám', 'artikelnummer'],
};
const STOCK = ['stock', 'quantity', 'qty', 'készlet', 'raktárkészlet', 'mennyiség', 'bestand', 'lagerbestand'];
const PRICE = ['price', 'ár', 'preis'];
const SIDES = ['length', 'width', 'height'];

const money = { read: cell.decimal, measure: 'currency' } as const;
const pieces = { read: cell.count, measure: 'pieces' } as const;
const same = (...words: string[]) => Object.fromEntries(words.map((word) => [word, word]));

export const WOO_FIELDS: readonly Field[] = [
  sku,
  { name: 'regular_price', ...money, headings: [...PRICE, 'normál ár', 'regulärer preis'] },
  { name: 'sale_price', ...money, headings: ['akciós ár', 'angebotspreis'] },
  { name: 'date_on_sale_from', read: cell.date('00:00:00'), headings: ['date sale price starts'] },
  { name: 'date_on_sale_to', read: cell.date('23:59:59'), headings: ['date sale price ends'] },
  {
    name: 'stock_quantity',
    measure: 'pieces',
    read: (given, reading) => (given === 'parent' ? undefined : cell.count(given, reading)),
    headings: STOCK,
  },
  {
    name: 'stock_status',
    read: cell.oneOf(
      {
        ...same('instock', 'outofstock', 'onbackorder'),
        yes: 'instock',
        no: 'outofstock',
        backorder: 'onbackorder',
      },
      "If the column holds quantities, add --map 'HEADING=stock'",
    ),
    headings: ['in stock?'],
  },
  { name: 'manage_stock', read: cell.oneOf({ yes: true, no: false, parent: 'parent' }) },
  { name: 'backorders', read: cell.oneOf(same('yes', 'no', 'notify')), headings: ['backorders allowed?'] },
  { name: 'low_stock_amount', ...pieces },
  { name: 'weight', read: cell.decimal, measure: 'weight', headings: ['tömeg', 'súly', 'gewicht'] },
  ...SIDES.map(
    (side): Field => ({ name: `dimensions.${side}`, read: cell.decimal, measure: 'length', headings: [side] }),
  ),
  { name: 'status', read: cell.oneOf(same('publish', 'draft', 'pending', 'private', 'future')) },
  { name: 'published', read: cell.oneOf({ yes: 'publish', no: 'private', '-1': 'draft' }) },
  { name: 'tax_status', read: cell.oneOf(same('taxable', 'shipping', 'none')) },
  { name: 'tax_class', read: cell.text },
  { name: 'global_unique_id', read: cell.code, headings: ['GTIN, UPC, EAN, or ISBN'] },
  { name: 'featured', read: cell.flag, headings: ['is featured?'] },
  {
    name: 'catalog_visibility',
    read: cell.oneOf(same('visible', 'catalog', 'search', 'hidden')),
    headings: ['visibility in catalog'],
  },
  { name: 'sold_individually', read: cell.flag },
  { name: 'reviews_allowed', read: cell.flag, headings: ['allow customer reviews?'] },
  { name: 'name', read: cell.text, ...inExport },
  { name: 'description', read: cell.text, ...inExport },
  { name: 'short_description', read: cell.text, ...inExport },
  { name: 'purchase_note', read: cell.text, ...inExport },
  { name: 'menu_order', read: cell.count, headings: ['position'], ...inExport },
  { name: 'type', read: cell.text, ...inExport },
  // The export has a class's name, and the API takes its slug.
  { name: 'shipping_class', read: cell.text, ...onlyMapped },
];

export const SHOPRENTER_FIELDS: readonly Field[] = [
  sku,
  { name: 'price', ...money, headings: [...PRICE, 'net price', 'nettó ár', 'alapár'] },
  { name: 'cost', ...money, headings: ['beszerzési ár'] },
  { name: 'stock1', ...pieces, headings: [...STOCK, 'raktárkészlet 1'] },
  ...[2, 3, 4].map((at): Field => ({ name: `stock${at}`, ...pieces, headings: [`raktárkészlet ${at}`] })),
  { name: 'status', read: cell.oneOf({ 0: 0, 1: 1, 2: 2 }) },
  { name: 'orderable', read: cell.flag },
  { name: 'gtin', read: cell.code },
  { name: 'modelNumber', read: cell.code },
  // Each product has units of its own.
  ...['weight', ...SIDES].map((name): Field => ({ name, read: cell.decimal, ...onlyMapped })),
];

/** What the export repeats on a variation's line from its product. */
const INHERITED = [
  'name',
  'featured',
  'catalog_visibility',
  'short_description',
  'purchase_note',
  'tax_status',
  'sold_individually',
  'reviews_allowed',
];

/** The export spells a line feed `\n`, after any carriage return, and those two characters `\\n`. */
const withLineBreaks = (text: string): string =>
  text.replace(/\\\\n|\n?\\n/g, (found) => (found === '\\\\n' ? '\\n' : '\n'));

/** A line's values as a row for `planBySku()`. */
export function toWooRow({ type, published, ...values }: Record<string, unknown>): Record<string, unknown> {
  const row = { status: published, ...values } as Record<string, unknown>;
  if (/\bvariation\b/.test(String(type))) {
    for (const name of INHERITED) delete row[name];
    if (published === 'draft') delete row.status;
  }
  for (const name of type === undefined ? [] : ['description', 'short_description'])
    if (name in row) row[name] = withLineBreaks(String(row[name]));
  // The shop works the status out from the quantity, and a file that was edited still has the old one.
  if ('stock_quantity' in row) delete row.stock_status;
  for (const side of SIDES.filter((name) => `dimensions.${name}` in row)) {
    row.dimensions = { ...(row.dimensions as object), [side]: row[`dimensions.${side}`] };
    delete row[`dimensions.${side}`];
  }
  return row;
}
