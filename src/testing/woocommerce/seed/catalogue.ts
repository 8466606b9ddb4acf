import type { Random } from '../../shared/random.js';
import type { Row } from '../state.js';
import { money } from '../wc/money.js';

export const CATEGORIES = ['Uncategorized', 'Shirts', 'Mugs', 'Stationery'];
export const TAGS = ['Cotton', 'Gift'];

const GOODS = [
  { name: 'T-shirt', sku: 'SHIRT', category: 'Shirts', tag: 'Cotton', euros: 22, sizes: ['S', 'M', 'L'] },
  { name: 'Mug', sku: 'MUG', category: 'Mugs', tag: 'Gift', euros: 11 },
  { name: 'Notebook', sku: 'NOTE', category: 'Stationery', tag: 'Gift', euros: 7 },
  { name: 'Polo shirt', sku: 'POLO', category: 'Shirts', tag: 'Cotton', euros: 31 },
];
const COLOURS = ['Blue', 'Green', 'Red', 'Black', 'White'];

interface SampleProduct {
  readonly fields: Row;
  readonly category: string;
  readonly tag: string;
  readonly variations: readonly Row[];
}

/** Among any twelve are variable, reduced, featured and sold-out products. */
export function sampleProduct(index: number, random: Random): SampleProduct {
  const { name, sku: kind, category, tag, euros, sizes = [] } = GOODS[index % GOODS.length] as (typeof GOODS)[number];
  const sku = `${kind}-${String(index + 1).padStart(3, '0')}`;
  const whole = euros + random.between(0, 6);
  const prices = { regular_price: `${whole}.90`, sale_price: index % 5 === 1 ? money(whole - 2) : '' };
  const size = { id: 0, name: 'Size', slug: 'Size', position: 0, visible: true, variation: true, options: sizes };
  const fields = {
    name: `${COLOURS[index % COLOURS.length]} ${name}`,
    slug: sku.toLowerCase(),
    sku,
    description: 'A sample product.',
    featured: index % 6 === 2,
    ...(sizes.length > 0
      ? { type: 'variable', attributes: [size] }
      : { ...prices, manage_stock: true, stock_quantity: index % 12 === 7 ? 0 : random.between(20, 200) }),
  };
  const variations = sizes.map((option) => ({
    ...prices,
    sku: `${sku}-${option}`,
    attributes: [{ name: 'Size', option }],
  }));
  return { fields, category, tag, variations };
}

const FIRST_NAMES = ['Alex', 'Bea', 'Chris', 'Dora', 'Emil', 'Flóra', 'Gus', 'Hanna'];
const LAST_NAMES = ['Sample', 'Example', 'Demo', 'Tester', 'Placeholder'];
const PLACES = [
  { city: 'Budapest', postcode: '1011', country: 'HU' },
  { city: 'Berlin', postcode: '10115', country: 'DE' },
  { city: 'Wien', postcode: '1010', country: 'AT' },
];

export function samplePerson(index: number): Row {
  const names = {
    first_name: FIRST_NAMES[index % FIRST_NAMES.length],
    last_name: LAST_NAMES[index % LAST_NAMES.length],
  };
  const email = `customer${index + 1}@example.com`;
  const address = { ...names, address_1: `${index + 1} Sample Street`, ...PLACES[index % PLACES.length] };
  return { ...names, email, username: `customer${index + 1}`, billing: { ...address, email }, shipping: address };
}
