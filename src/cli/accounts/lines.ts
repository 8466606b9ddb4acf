/** `orders --lines` and `refunds --lines`. */
import { ConfigError } from '../../core/errors.js';
import { descriptionOf, type FieldKind, fieldAt } from '../../core/schema/description.js';
import { didYouMean } from '../../core/suggest.js';
import { show } from '../../core/values.js';
import { type Entry, rowsOf } from '../../ledger/entry.js';
import { entriesOf } from '../../ledger/read-entries.js';
import type { LedgerRow } from '../../ledger/types.js';
import { handleOf } from '../../query/builder.js';
import { orderSchema } from '../../woocommerce/schemas/order.js';
import type { Context } from '../context.js';
import { type Column, fieldNames, typedColumn } from '../output/columns.js';
import { fixedLayout, type Layout, type OutputOptions, type Printer } from '../output/printer.js';
import type { AnyQuery, Row } from '../query/any-query.js';
import type { FilterOptions } from '../query/filters.js';
import { boundsOf } from '../query/period.js';
import { namesBeside } from '../query/schema-columns.js';
import { watched } from '../query/watch.js';
import { datedBy, UNPAID_STATUSES } from './scope.js';

const KINDS: Record<keyof LedgerRow, FieldKind> = {
  order_id: 'id',
  order_number: 'text',
  date: 'date',
  kind: 'text',
  sku: 'text',
  name: 'text',
  quantity: 'number',
  net: 'money',
  tax: 'money',
  gross: 'money',
  currency: 'text',
  refund_id: 'id',
};
const BRIEF = ['order_id', 'day', 'kind', 'name', 'net', 'tax', 'gross', 'currency'];

/** The ledger's columns. `--fields` may add the order's own, as in `order.billing.country`. */
export class LineLayout {
  readonly layout: Layout;
  /** The top-level fields of the order that the chosen columns are in. */
  readonly orderFields: string[];

  constructor(schema: Parameters<typeof descriptionOf>[0], fields: readonly string[] | undefined) {
    const order = descriptionOf(schema);
    function orderColumn(name: string): Column {
      const path = name.split('.').slice(1);
      const found = fieldAt(order, path);
      if (found) return typedColumn(name, found.kind);
      const names = namesBeside(order, path).map((known) => `order.${known}`);
      throw new ConfigError(
        `There is no field ${show(name)}.${didYouMean(name, names)} Choose from ${names.join(', ')}.`,
      );
    }
    const ofOrder = (fields ? fieldNames(fields) : []).filter((name) => name.startsWith('order.')).map(orderColumn);
    const all = Object.entries(KINDS).map(([name, kind]) => typedColumn(name, kind));
    this.layout = { ...fixedLayout([...all, typedColumn('day', 'date'), ...ofOrder], fields, BRIEF), all };
    this.orderFields = ofOrder.map(({ path }) => path[1] as string);
  }

  /** Without `--fields`, only a table shows more than the ledger's own. */
  rows(entries: readonly Entry[], { format }: Printer): object[] {
    if (!this.layout.chosen && format !== 'table') return entries.flatMap(rowsOf);
    return entries.flatMap((entry) =>
      rowsOf(entry).map((row) => ({ ...row, day: row.date?.slice(0, 10), order: entry.order })),
    );
  }
}

export async function printLines(
  context: Context,
  printer: Printer,
  query: AnyQuery,
  options: FilterOptions & OutputOptions,
): Promise<void> {
  const { source, state } = handleOf(query);
  const isRefunds = source.name === 'refunds';
  const lines = new LineLayout(isRefunds ? orderSchema() : source.schema(), options.fields);
  const isOwn = ({ refund_id }: Entry): boolean => isRefunds || refund_id === null;
  const read = entriesOf(query, lines.orderFields, context.host.signal);

  let unpaid = 0;
  async function* pages(): AsyncGenerator<object[]> {
    for await (const entries of watched(context, query, read, (page) => page.filter(isOwn).length)) {
      unpaid += entries.filter(
        (entry) => isOwn(entry) && UNPAID_STATUSES.includes(`${(entry.order as Row).status}`),
      ).length;
      yield lines.rows(
        entries.map((entry) => datedBy(entry, options.date)),
        printer,
      );
    }
  }
  await printer.listAndTell(pages(), lines.layout, `No ${source.name} match.`);

  if (isRefunds) return;
  if (unpaid > 0 && !state.filters.status) {
    const count = unpaid === 1 ? '1 order that is' : `${unpaid} orders that are`;
    context.messages.note(`This includes ${count} pending, failed or cancelled. --status chooses.`);
  }
  if (boundsOf(options).length > 0 && 'refunds' in source.schema().shape) {
    context.messages.note(
      'The refunds are those of these orders, whenever they were made. For those of the period, use: report lines',
    );
  }
}
