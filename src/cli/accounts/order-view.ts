/** `storewire orders 42` for a person. Labels are the names of the fields where there is one, to use with `--fields`. */
import { unescapeHtml } from '../../core/html.js';
import { printable } from '../../core/values.js';
import { type Entry, grossOf, type Line, netOf, rowsOf, taxOf } from '../../ledger/entry.js';
import { completedEntries } from '../../ledger/shoprenter.js';
import { withRefunds } from '../../ledger/woocommerce.js';
import { handleOf } from '../../query/builder.js';
import type { ShopRenter } from '../../shoprenter/client.js';
import type { ShopRenterOrder } from '../../shoprenter/schemas/order.js';
import { readStatuses } from '../../shoprenter/status-names.js';
import { namesById } from '../../sync/feeds/shoprenter.js';
import type { ShippingAddress } from '../../woocommerce/schemas/common.js';
import type { LineItem } from '../../woocommerce/schemas/lines.js';
import type { Order } from '../../woocommerce/schemas/order.js';
import type { Client } from '../clients.js';
import { paint } from '../output/color.js';
import { cellText, column } from '../output/columns.js';
import { GAP, type Screen, tableEncoder, widthOf } from '../output/table.js';
import type { AnyQuery, Row } from '../query/any-query.js';

type Facts = Record<string, string | null | undefined>;

interface View {
  readonly title: string;
  readonly facts: Facts;
  /** The sale, and then its refunds. */
  readonly entries: readonly Entry[];
  /** For each of the sale's first lines, what the buyer chose. */
  readonly choices?: readonly string[][];
}

const COLUMNS = [
  column('item'),
  column('sku'),
  ...['quantity', 'net', 'tax', 'gross'].map((name) => column(name, true)),
];

const joined = (separator: string, ...parts: unknown[]): string => parts.filter(Boolean).join(separator);
const clock = (date: string | null): string | undefined => date?.slice(0, 16).replace('T', ' ');

export async function describeOrder(
  client: Client,
  query: AnyQuery,
  row: Row,
  screen: Screen,
  signal: AbortSignal,
): Promise<string> {
  const { title, facts, ...lines } =
    client.platform === 'shoprenter'
      ? await shopRenterView(client, row as unknown as ShopRenterOrder, query, signal)
      : wooView(row as unknown as Order, await withRefunds([row as unknown as Order], handleOf(query), signal));
  const table = tableEncoder(COLUMNS, screen).page(tableRows(lines));
  return `${paint(screen.color, 'bold', printable(title))}\n\n${factList(facts, screen)}\n${table}`;
}

function wooView(order: Order, entries: readonly Entry[]): View {
  const { billing, shipping } = order;
  const address = (to: ShippingAddress): string =>
    joined(
      ', ',
      joined(' ', to.first_name, to.last_name),
      to.company,
      to.address_1,
      to.address_2,
      joined(' ', to.postcode, to.city),
      to.state,
      to.country,
    );
  // A key that starts with an underscore is a plugin's own, and the shop's admin hides it too.
  const isShown = ({ key }: { key: string }): boolean => !key.startsWith('_');
  const choicesOf = ({ meta_data }: LineItem): string[] =>
    meta_data
      .filter(isShown)
      .map((meta) => unescapeHtml(`${meta.display_key || meta.key}: ${cellText(meta.display_value || meta.value)}`));
  return {
    title: joined('  ', `Order ${order.number}`, order.number !== String(order.id) && `(id ${order.id})`, order.status),
    facts: {
      date_created: clock(order.date_created),
      date_paid: clock(order.date_paid),
      date_completed: clock(order.date_completed),
      customer: joined(', ', billing.email, billing.phone, order.customer_id ? `id ${order.customer_id}` : 'guest'),
      billing: address(billing),
      shipping: joined(', ', address(shipping), shipping.phone),
      payment: joined(', ', order.payment_method_title || order.payment_method, order.transaction_id),
      coupons: order.coupon_lines.map(({ code, discount }) => `${code} (${discount} off the net)`).join(', '),
      customer_note: order.customer_note,
      ...Object.fromEntries(order.meta_data.filter(isShown).map(({ key, value }) => [`meta.${key}`, cellText(value)])),
    },
    entries,
    choices: order.line_items.map(choicesOf),
  };
}

async function shopRenterView(
  sr: ShopRenter,
  order: ShopRenterOrder,
  query: AnyQuery,
  signal: AbortSignal,
): Promise<View> {
  // The order is worth showing without the scope for its status's name.
  const statuses = namesById(await readStatuses(sr.orderStatusDescriptions()).catch(() => []));
  const address = (side: 'payment' | 'shipping'): string =>
    joined(
      ', ',
      joined(' ', order[`${side}Firstname`], order[`${side}Lastname`]),
      order[`${side}Company`],
      order[`${side}Address1`],
      order[`${side}Address2`],
      joined(' ', order[`${side}Postcode`], order[`${side}City`]),
      order[`${side}CountryName`],
    );
  return {
    title: joined(
      '  ',
      `Order ${order.innerId}`,
      order.orderStatus ? statuses.get(order.orderStatus.id) : 'unfinished cart',
    ),
    facts: {
      dateCreated: clock(order.dateCreated),
      customer: joined(', ', joined(' ', order.firstname, order.lastname), order.email, order.phone),
      billing: address('payment'),
      taxNumber: order.taxNumber,
      shipping: joined(', ', address('shipping'), order.shippingMethodName),
      payment: order.paymentMethodName,
      invoice: order.invoiceId && order.invoicePrefix + order.invoiceId,
      coupon: order.coupon?.code,
      comment: order.comment,
    },
    entries: await completedEntries([order], query, signal),
  };
}

function factList(facts: Facts, { width, color }: Screen): string {
  const filled = Object.entries(facts).flatMap(([label, text]) => (text ? [[printable(label), text] as const] : []));
  const labelWidth = Math.max(...filled.map(([label]) => widthOf(label)));
  const room = (width ?? Number.POSITIVE_INFINITY) - labelWidth - GAP.length;
  return filled
    .map(([label, text]) => {
      const lines = unescapeHtml(text)
        .split(/\r?\n/)
        .flatMap((line) => wrap(printable(line), room));
      const padding = ' '.repeat(labelWidth - widthOf(label));
      return `${paint(color, 'bold', label)}${padding}${GAP}${lines.join(`\n${' '.repeat(labelWidth)}${GAP}`)}\n`;
    })
    .join('');
}

function wrap(text: string, room: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && widthOf(`${last} ${word}`) <= room) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

function tableRows({ entries, choices = [] }: Pick<View, 'entries' | 'choices'>): Row[] {
  const [sale, ...refunds] = entries as [Entry, ...Entry[]];
  const places = Math.max(...entries.map((entry) => entry.places));
  const totalRow = (item: string, lines: readonly Line[]): Row => ({
    item: `${item} (${sale.currency})`,
    net: netOf(lines).toFixed(places),
    tax: taxOf(lines).toFixed(places),
    gross: grossOf(lines).toFixed(places),
  });
  const lineRows = (entry: Entry, indent = ''): Row[] =>
    rowsOf(entry).map((row) => ({ ...row, item: indent + row.name, quantity: row.quantity || '' }));

  const sold = lineRows(sale).flatMap((row, index) => [
    row,
    ...(choices[index] ?? []).map((text) => ({ item: GAP + text })),
  ]);
  const rows = [...sold, totalRow('Total', sale.lines)];
  if (refunds.length === 0) return rows;
  const refunded = refunds.flatMap((refund) => [
    { item: joined(', ', `Refund ${refund.refund_id}`, clock(refund.date)) },
    ...lineRows(refund, GAP),
  ]);
  return [
    ...rows,
    {},
    ...refunded,
    totalRow(
      'After refunds',
      entries.flatMap(({ lines }) => lines),
    ),
  ];
}
