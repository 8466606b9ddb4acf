/** `storewire report`. */
import { ConfigError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import type { Entry } from '../../ledger/entry.js';
import { watchDecimals } from '../../ledger/lost-decimals.js';
import { shopRenterOrderSchema } from '../../shoprenter/schemas/order.js';
import { foldName } from '../../shoprenter/status-names.js';
import { orderSchema } from '../../woocommerce/schemas/order.js';
import { openClient } from '../clients.js';
import type { Context } from '../context.js';
import { typedColumn } from '../output/columns.js';
import { fixedLayout, type Layout, type OutputOptions, Printer } from '../output/printer.js';
import type { PeriodOptions } from '../query/period.js';
import { withBars } from './bars.js';
import { LineLayout } from './lines.js';
import type { Interval } from './periods.js';
import { REPORTS, type Report } from './reports.js';
import { type Books, countsStatus, datedBy, describeScope, hasDate, scopeOf } from './scope.js';
import { shopBooks } from './shop-books.js';
import { Tally } from './tally.js';

export type ReportName = keyof typeof REPORTS | 'lines';

export interface ReportOptions extends PeriodOptions, OutputOptions {
  by?: Interval;
  status?: string[];
  /** True without a value, for STOREWIRE_DB. */
  db?: string | true;
  shop?: string;
}

const NOTHING = 'No order or refund counts in this period.';

export async function report(context: Context, name: ReportName, options: ReportOptions): Promise<void> {
  const { db, shop, by } = options;
  const printer = new Printer(context, options);
  if (name === 'lines' && by) throw new ConfigError('report lines does not sum, so --by would have no effect.');
  if (db === undefined) {
    if (shop !== undefined) throw new ConfigError('--shop chooses among those of --db. Without it, use --connection.');
    const client = await openClient(context, ['woocommerce', 'shoprenter']);
    return print(context, printer, shopBooks(context, client), name, options);
  }
  const [{ withCopy }, { copyBooks }] = await Promise.all([import('./copy.js'), import('./copy-books.js')]);
  return withCopy(context, 'report --db', db === true ? undefined : db, async (database) =>
    print(context, printer, await copyBooks(context, database, shop), name, options),
  );
}

async function print(
  context: Context,
  printer: Printer,
  books: Books,
  name: ReportName,
  options: ReportOptions,
): Promise<void> {
  if (name === 'lines') {
    const lines = new LineLayout(
      books.platform === 'woocommerce' ? orderSchema() : shopRenterOrderSchema(),
      options.fields,
    );
    async function* pages(): AsyncGenerator<object[]> {
      for await (const entries of counted(context, books, options, lines.orderFields))
        yield lines.rows(entries, printer);
    }
    return printer.listAndTell(pages(), lines.layout, NOTHING);
  }

  const { by = 'month' } = options;
  const chosen = REPORTS[name];
  const layout = layoutOf(chosen, by, options.fields);
  const tally = new Tally(chosen, by);
  for await (const entries of counted(context, books, options, [])) for (const entry of entries) tally.add(entry);
  if (chosen.remark) context.messages.note(chosen.remark);
  const { width } = printer.screen;
  const hasBars = name === 'revenue' && printer.format === 'table' && width !== undefined && !layout.chosen;
  const shown = hasBars ? withBars(tally, layout, width) : { rows: tally.rows(), layout };
  return printer.listAndTell([shown.rows], shown.layout, NOTHING);
}

function layoutOf({ labels, sums, omitted }: Report, by: Interval, fields: readonly string[] | undefined): Layout {
  const kinds = { period: by === 'day' ? 'date' : 'text', currency: 'text', ...labels, ...sums } as const;
  const columns = Object.entries(kinds).map(([name, kind]) => typedColumn(name, kind));
  const brief = Object.keys(kinds).filter((name) => !omitted.includes(name));
  return fixedLayout(columns, fields, brief);
}

/** Pages of the entries that count. At their end it says which those are. */
async function* counted(
  { messages }: Context,
  books: Books,
  options: ReportOptions,
  orderFields: readonly string[],
): AsyncGenerator<Entry[]> {
  const { platform } = books;
  const scope = scopeOf(platform, options, orderFields);
  const statuses = new Set<string>();
  const watch = watchDecimals((warning) => messages.warnOnce(warning));
  for await (const page of books.read(scope)) {
    const kept = page.filter(
      ({ entry, status }) => countsStatus(platform, scope, status) && hasDate(entry, scope.date),
    );
    for (const { status } of kept) statuses.add(status);
    const entries = kept.map(({ entry }) => datedBy(entry, scope.date));
    watch(entries);
    yield entries;
  }
  for (const line of describeScope(platform, scope, statuses)) messages.note(line);
  // A copy does not know which statuses exist, so a misspelt one shows only by matching nothing.
  const found = [...statuses].map(foldName);
  for (const name of scope.statuses ?? [])
    if (name !== 'any' && !found.includes(foldName(name))) messages.warn(`No order here has the status ${show(name)}.`);
}
