import { ConfigError, NotFoundError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import { groupBy } from '../../sku-plan/catalogue.js';
import type { WooCommerce } from '../../woocommerce/client.js';
import { openClient } from '../clients.js';
import type { Context } from '../context.js';
import * as cell from '../table/cells.js';
import type { Field } from '../table/header.js';
import { readTable, refuseProblems, type Table, type TableRow } from '../table/table.js';
import { type FoundOrder, findOrders, MAX_SEARCHED, numberKey } from './find-orders.js';
import { type Outcome, Report, type UpdateOptions } from './outcome.js';
import { checkTemplate, noteOf } from './parcel-notes.js';
import { applyParcels, type Parcel, planParcels } from './parcels.js';

interface OrderOptions extends UpdateOptions {
  status?: string;
  from?: string[];
  note?: string;
  privateNote?: boolean;
}

const NUMBER = ['number', 'order #', 'order no', 'order number', 'order ref', 'order reference', 'reference'];
const TRACKING = [
  'tracking number',
  'tracking no',
  'tracking #',
  'tracking code',
  'tracking id',
  'parcel number',
  'parcel no',
];

/** What a courier writes for a parcel that has no number yet. The customer would be emailed it. */
const NO_TRACKING = /^(?:0*|na|nan|no|none|null|undefined|pending|tb[ad]|nincs|keine?)$/;

const readTracking: cell.Reader = (given, reading) => {
  const tracking = cell.code(given, reading);
  if (NO_TRACKING.test(cell.fold(tracking))) throw new cell.Unclear('is no tracking number. Leave the cell blank');
  return tracking;
};

const fieldsFor = (status: Pick<Field, 'read' | 'isMeant'>): Field[] => [
  { name: 'order', read: cell.code, isKey: true, headings: [...NUMBER, 'rendelés', 'rendelésszám', 'bestellnummer'] },
  { name: 'id', read: cell.code, isKey: true, headings: ['order id', 'rendelésazonosító'] },
  { name: 'status', ...status, headings: ['order status', 'állapot', 'státusz'] },
  {
    name: 'tracking',
    read: readTracking,
    headings: [...TRACKING, 'awb', 'csomagszám', 'követési szám', 'sendungsnummer'],
  },
  { name: 'carrier', read: cell.text, headings: ['courier', 'futár', 'futárszolgálat'] },
  { name: 'url', read: cell.text, headings: ['tracking url', 'tracking link'] },
  // A courier's own remarks are not for the customer.
  { name: 'note', read: cell.text, isMeant: () => false },
];

export async function updateOrders(context: Context, file: string, options: OrderOptions): Promise<void> {
  const { signal } = context.host;
  const report = new Report(context, file, options, 'order');
  const woo = await openClient(context, ['woocommerce']);
  const statusOf = await statusReader(woo, signal);
  const flagged = (flag: string, given: string): string => {
    try {
      return statusOf(given);
    } catch (error) {
      throw error instanceof cell.Unclear ? new ConfigError(`${flag} ${show(given)} ${error.message}.`) : error;
    }
  };
  const status = options.status === undefined ? undefined : flagged('--status', options.status);
  const from = options.from?.flatMap((list) => list.split(',')).map((one) => flagged('--from', one));

  const read: cell.Reader = (given, reading) => statusOf(cell.text(given, reading));
  const table = await readTable(context, file, fieldsFor({ read, isMeant: () => !status }), options);
  const fields = table.header.columns.map(({ field }) => field.name);
  if (options.note !== undefined) checkTemplate(options.note, fields);
  if (!status && !options.note && !fields.some((name) => ['status', 'tracking', 'url', 'note'].includes(name)))
    throw new ConfigError(`${file} has no status and no tracking number. Add --status, or name a column with --map.`);
  refuseProblems(context, table);

  const keys = table.rows.flatMap(({ values }) => [values.id, values.order].filter(Boolean).map(numberKey));
  const match = matcher(table, await findOrders(woo, [...new Set(keys)], signal));
  const outcomes: Outcome[] = [];
  const parcels: Parcel[] = [];
  for (const row of table.rows) {
    const values = row.values as Record<string, string | undefined>;
    const order = match(row);
    const key = values.order ?? values.id ?? '';
    const outcome: Outcome = {
      line: row.line,
      key,
      id: order?.id ?? null,
      status: 'unchanged',
      changes: {},
      reason: null,
    };
    outcomes.push(outcome);
    if (!order) Object.assign(outcome, { status: 'missing', reason: NOT_FOUND });
    else {
      const note = noteOf({ ...values, order: order.number }, options.note);
      parcels.push({ outcome, order, status: values.status ?? status, note });
    }
  }
  noteConflicts(table, parcels);
  refuseProblems(context, table);

  const shipment = { woo, from, isPrivate: options.privateNote === true, signal };
  await planParcels(parcels, shipment);
  if (!shipment.isPrivate && !options.apply && outcomes.some(({ changes }) => changes.note))
    context.messages.note('The shop emails each note to its customer. --private-note keeps them from that.');
  await report.run(outcomes, () => applyParcels(parcels, shipment), ['missing', 'refused', 'failed']);
}

const NOT_FOUND = `No order has this number. Where numbers are not ids, only the newest ${MAX_SEARCHED} are searched.`;

/** Takes a status's slug or its name. Older shops do not list theirs, and name them only in a report. */
async function statusReader(woo: WooCommerce, signal: AbortSignal): Promise<(given: string) => string> {
  const known = await woo
    .orderStatuses()
    .get({ signal })
    .catch((error: unknown) => {
      if (!(error instanceof NotFoundError)) throw error;
      return woo.reports().totals('orders', { signal });
    });
  const slugs = known.map(({ slug }) => slug);
  return (given) => {
    const wanted = cell.fold(given.trim().replace(/^wc-/i, ''));
    const found =
      slugs.find((slug) => cell.fold(slug) === wanted) ?? known.find(({ name }) => cell.fold(name) === wanted)?.slug;
    if (found) return found;
    throw new cell.Unclear(`is no status of the shop, which has ${slugs.join(', ')}. --status sets one for all lines`);
  };
}

/** People call an order's number its id too, so only `--map` makes a column mean the id alone. */
function matcher(
  { header, problems }: Table,
  orders: readonly FoundOrder[],
): (row: TableRow) => FoundOrder | undefined {
  const byNumber = groupBy(orders, ({ number }) => numberKey(number));
  const byId = new Map(orders.map((order) => [String(order.id), order]));
  const isSurelyId = header.columns.some(({ field, isMapped }) => field.name === 'id' && isMapped);
  return ({ line, values: { id, order: number } }) => {
    const withId = byId.get(numberKey(id));
    const numbered = number === undefined && isSurelyId ? [] : (byNumber.get(numberKey(number ?? id)) ?? []);
    if (withId && numbered.includes(withId) && number !== undefined) return withId;
    const found = [...new Set([withId ?? [], numbered].flat())];
    if (withId && number !== undefined) {
      const text = `Order ${withId.id} has the number ${show(withId.number)}, not ${show(number)}. If that column is not the order's id, leave it out with --map 'HEADING='.`;
      problems.push({ line, text });
    } else if (found.length > 1) {
      const named = found.map((order) => `order ${order.id} (number ${order.number})`).join(' or ');
      problems.push({
        line,
        text: `${show(number ?? id)} may be ${named}. Say which with --map 'HEADING=id' or 'HEADING=order'.`,
      });
    }
    return found[0];
  };
}

/** An order may have several parcels, but one status. */
function noteConflicts({ problems }: Table, parcels: readonly Parcel[]): void {
  const moving = parcels.filter(({ status }) => status !== undefined);
  for (const [first, ...others] of groupBy(moving, ({ order }) => order.id).values()) {
    for (const { outcome, status } of others.filter((other) => other.status !== first?.status)) {
      const text = `Order ${outcome.key} gets ${status} here, and ${first?.status} in line ${first?.outcome.line}.`;
      problems.push({ line: outcome.line, text });
    }
  }
}
