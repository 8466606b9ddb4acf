// One report function, two platforms. It runs on fake shops, so it needs no account: npx tsx docs/examples/order-report.ts
import Big from 'big.js';
import { ShopRenter, type UnifiedShop, unified, WooCommerce } from 'storewire';
import { createFakeShop, createFakeShopRenter } from 'storewire/testing';

/** The paid orders of March 2026. Nothing here knows which platform it reads. */
async function report(shop: UnifiedShop): Promise<string> {
  const orders = shop.orders().where('status', ['processing', 'completed']).after('2026-03-01').before('2026-04-01');
  const rows: string[] = [];
  const revenue = new Map<string, Big>();
  for await (const { number, createdAt, status, customer, total, currency, lines } of orders) {
    rows.push(`#${number}  ${createdAt}  ${status}  ${customer.email}  ${total} ${currency}`);
    for (const line of lines)
      rows.push(`    ${line.quantity} x ${line.name}: ${line.netTotal} net, ${line.grossTotal} gross`);
    revenue.set(currency, new Big(total).plus(revenue.get(currency) ?? 0));
  }
  return [...rows, ...[...revenue].map(([currency, sum]) => `Revenue: ${sum} ${currency}`)].join('\n');
}

// The same sample sales go into both shops, each in its platform's own terms.
const mug = { sku: 'MUG', name: 'Salt &amp; pepper mug', net: 2000, tax: 540 };
const shirt = { sku: 'SHIRT', name: 'Shirt', net: 5000, tax: 1350 };
const sales = [
  { number: 101, at: '2026-02-28T23:59:59', woo: 'completed', sr: 'Teljesítve', item: mug, quantity: 1 },
  { number: 102, at: '2026-03-01T00:00:00', woo: 'completed', sr: 'Teljesítve', item: mug, quantity: 3 },
  { number: 103, at: '2026-03-15T12:00:00', woo: 'cancelled', sr: 'Sztornó', item: shirt, quantity: 1 },
  { number: 104, at: '2026-03-30T09:30:00', woo: 'processing', sr: 'Feldolgozás alatt', item: shirt, quantity: 2 },
  { number: 105, at: '2026-04-01T00:00:00', woo: 'processing', sr: 'Feldolgozás alatt', item: mug, quantity: 1 },
];

const wooShop = createFakeShop({ orders: 0, products: 0, currency: 'HUF' });
const srShop = createFakeShopRenter({ orders: 0, products: 0 });
for (const { number, at, woo, sr, item, quantity } of sales) {
  const { sku, name, net, tax } = item;
  const email = `buyer${number}@example.com`;
  wooShop.orders.add({
    id: number,
    status: woo,
    date_created: at,
    billing: { email },
    total: `${(net + tax) * quantity}.00`,
    line_items: [{ id: number, sku, name, quantity, total: `${net * quantity}.00`, total_tax: `${tax * quantity}.00` }],
  });
  srShop.orders.add({
    innerId: number,
    status: sr,
    dateCreated: at,
    email,
    orderProducts: [{ sku, name, stock1: quantity, price: `${net}.0000`, taxRate: '27.0000' }],
  });
}

for (const client of [new WooCommerce(wooShop.options), new ShopRenter(srShop.options)]) {
  console.log(`== ${client.platform}\n${await report(unified(client))}`);
}
