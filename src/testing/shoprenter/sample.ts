import Big from 'big.js';
import { toDigits } from '../../core/dates.js';
import { ConfigError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import type { RawRow } from '../../shoprenter/rest/replies.js';
import { foldName } from '../../shoprenter/status-names.js';
import type { Random } from '../shared/random.js';
import type { Database } from './database.js';
import { STATUSES, VAT } from './furnish.js';
import type { Row } from './tables.js';

const FIRST_ORDER_MS = 1_767_258_000_000; // 2026-01-01T09:00:00
const HOUR = 3_600_000;

function firstOf(database: Database, name: string): { id: string } | null {
  const [row] = database.rows(name);
  return row ? { id: row.id } : null;
}

const withTax = (net: Big, rate: unknown): Big => net.times(new Big(String(rate)).plus('100')).times('0.01');

/** The fields, with a status's name turned into its link. */
export function withStatus(database: Database, { status, ...fields }: RawRow): RawRow {
  if (status === undefined) return fields;
  const named = database
    .rows('orderStatusDescriptions')
    .find((row) => foldName(String(row.name)) === foldName(String(status)));
  if (named) return { orderStatus: named.orderStatus, ...fields };
  throw new ConfigError(`The fake has no order status ${show(status)}. It has ${STATUSES.flat().join(', ')}.`);
}

/** An order whose amounts add up, from as few fields as the caller cares about. */
export function addOrder(database: Database, draft: RawRow): Row {
  const fields = withStatus(database, { status: 'Pending', ...draft });
  let [net, gross] = [new Big('0'), new Big('0')];
  const orderProducts = ((fields.orderProducts ?? [{}]) as RawRow[]).map((given) => {
    const line: RawRow = {
      name: 'Sample product',
      sku: 'SAMPLE',
      price: '1000.0000',
      taxRate: VAT,
      stock1: 1,
      ...given,
    };
    const quantity = [1, 2, 3, 4].reduce((sum, index) => sum.plus(String(line[`stock${index}`] ?? 0)), new Big('0'));
    const total = new Big(String(line.total ?? quantity.times(String(line.price))));
    net = net.plus(total);
    gross = gross.plus(withTax(total, line.taxRate));
    return { ...line, total: total.toFixed(4) };
  });
  const total = new Big(String(fields.total ?? gross));
  const amounts = {
    SUB_TOTAL: net,
    TAX: gross.minus(net),
    SUB_TOTAL_WITH_TAX: gross,
    SHIPPING: total.minus(gross),
    TOTAL: total,
  };
  const contact = { firstname: 'Sample', lastname: 'Buyer', email: 'buyer@example.com', phone: '+3615550100' };
  const address = (side: string): RawRow => ({
    [`${side}Firstname`]: fields.firstname ?? contact.firstname,
    [`${side}Lastname`]: fields.lastname ?? contact.lastname,
    [`${side}Address1`]: 'Minta utca 1.',
    [`${side}City`]: 'Budapest',
    [`${side}Postcode`]: '1011',
    [`${side}Country`]: firstOf(database, 'countries'),
  });
  return database.insert('orders', {
    ...contact,
    ...address('shipping'),
    ...address('payment'),
    language: firstOf(database, 'languages'),
    currency: firstOf(database, 'currencies'),
    value: '1.00000000',
    orderTotals: Object.entries(amounts).map(([type, value]) => ({ type, name: type, value: value.toFixed(4) })),
    ...fields,
    total: total.toFixed(4),
    orderProducts,
  });
}

export function addProduct(database: Database, fields: RawRow): Row {
  const number = database.rows('products').length + 1;
  const net = new Big(String(fields.price || '1000'));
  const gross = withTax(net, VAT).toFixed(0);
  const prices = { net: net.toFixed(0), netOriginal: net.toFixed(0), gross, grossOriginal: gross };
  return database.insert('products', {
    sku: `SAMPLE-${number}`,
    price: net.toFixed(4),
    status: 1,
    orderable: true,
    subtractStock: true,
    productPrices: [{ customerGroup: { innerId: 1, default: true }, ...prices, currencyCode: 'HUF' }],
    productDescriptions: database.rows('languages').map(({ id, code }) => ({
      name: `${code === 'hu' ? 'Mintatermék' : 'Sample product'} ${number}`,
      language: { id },
    })),
    ...fields,
  });
}

export function addCustomer(database: Database, fields: RawRow): Row {
  const number = database.rows('customers').length + 1;
  const name = { firstname: 'Sample', lastname: `Customer ${number}` };
  const place = {
    address1: 'Minta utca 1.',
    postcode: '1011',
    city: 'Budapest',
    country: firstOf(database, 'countries'),
  };
  return database.insert('customers', {
    ...name,
    email: `customer${number}@example.com`,
    telephone: '+3615550100',
    // Shaped like the hash that the real API sends along, but of no password.
    password: `$2y$10$${'x'.repeat(53)}`,
    status: true,
    approved: true,
    addresses: [{ ...name, ...place }],
    ...fields,
  });
}

export function addSamples(
  database: Database,
  counts: Record<'orders' | 'products' | 'customers', number>,
  random: Random,
): void {
  const stamp = (hours: number): string => toDigits(FIRST_ORDER_MS + hours * HOUR);
  const products = Array.from({ length: counts.products }, (_, index) =>
    addProduct(database, {
      price: random.between(5, 200) * 100,
      stock1: random.between(0, 30),
      dateCreated: stamp(index - counts.products),
    }),
  );
  const customers = Array.from({ length: counts.customers }, (_, index) =>
    addCustomer(database, { dateCreated: stamp(index - counts.customers) }),
  );
  const line = (): RawRow => {
    const stock1 = random.between(1, 3);
    if (products.length === 0) return { stock1 };
    const { id, sku, price, productDescriptions } = random.pick(products);
    return { product: { id }, sku, price, stock1, name: (productDescriptions as RawRow[])[0]?.name };
  };
  for (let index = 0; index < counts.orders; index++) {
    const buyer = customers.length > 0 && random.pick(customers);
    addOrder(database, {
      ...(buyer && {
        customer: { id: buyer.id },
        firstname: buyer.firstname,
        lastname: buyer.lastname,
        email: buyer.email,
      }),
      status: random.pick(STATUSES)[1],
      dateCreated: stamp(index),
      orderProducts: Array.from({ length: random.between(1, 3) }, line),
    });
  }
}
