import { ConfigError } from '../../core/errors.js';
import { handleOf } from '../../query/builder.js';
import { openClient } from '../clients.js';
import type { Context } from '../context.js';
import { EXIT, Failure } from '../exit.js';
import { type Layout, type OutputOptions, Printer } from '../output/printer.js';
import type { AnyQuery, Row } from './any-query.js';
import { applyFilters, type FilterOptions } from './filters.js';
import { boundsOf } from './period.js';
import { ofOrder, withOrders } from './refund-orders.js';
import { briefFields, platformsOf, type ResourceName } from './resources.js';
import { Selection } from './selection.js';
import { watched } from './watch.js';

export interface QueryOptions extends FilterOptions, OutputOptions {
  count?: boolean;
  lines?: boolean;
}

/** `storewire orders`, and the like. */
export async function query(
  context: Context,
  resource: ResourceName,
  id: string | undefined,
  options: QueryOptions,
): Promise<void> {
  const { signal } = context.host;
  const printer = new Printer(context, options);
  if (options.date && boundsOf(options).length === 0)
    throw new ConfigError('--date says which date --month, --after and --before mean. Add one of them.');
  const client = await openClient(context, platformsOf(resource));
  const all = (client as unknown as Record<ResourceName, () => AnyQuery>)[resource]();
  const filtered = applyFilters(all, `The ${resource} of ${client.platform}`, options);
  if (id !== undefined) refuseListFlags(filtered, options);
  if (options.count) return printer.text(`${await filtered.count({ signal })}\n`);
  const notFound = (): Failure => new Failure(`None of the shop's ${resource} has the id ${id}.`, EXIT.notFound);

  if (options.lines) {
    const chosen = id === undefined ? filtered : await narrowToRow(filtered, id, signal);
    if (!chosen) throw notFound();
    return (await import('../accounts/lines.js')).printLines(context, printer, chosen, options);
  }

  const isRefunds = resource === 'refunds';
  const selection = new Selection(
    all,
    briefFields(resource, client.platform),
    options.fields,
    isRefunds ? ofOrder() : {},
  );
  const { layout } = selection;
  const narrow = (query: AnyQuery, shown: Layout['chosen']) => (isRefunds ? query : selection.narrow(query, shown));
  const prepare = async (rows: Row[]) => selection.prepare(isRefunds ? await withOrders(rows, all, context) : rows);

  if (id !== undefined) {
    const row = await findRow(narrow(filtered, layout.chosen), id, signal);
    if (!row) throw notFound();
    if (resource === 'orders' && printer.format === 'table' && !layout.chosen) {
      const { describeOrder } = await import('../accounts/order-view.js');
      return printer.text(await describeOrder(client, filtered, row, printer.screen, signal));
    }
    return printer.one((await prepare([row]))[0], layout);
  }

  const listed = narrow(filtered, layout.chosen ?? (printer.format === 'table' ? layout.brief : undefined));
  async function* pages(): AsyncGenerator<readonly unknown[]> {
    for await (const rows of watched(context, listed, listed.pages({ signal }))) yield prepare(rows);
  }
  await printer.listAndTell(pages(), layout, `No ${resource} match.`);
  for (const name of selection.unconfirmed) context.messages.warn(`${name} is not a standard field of ${resource}.`);
}

async function findRow(query: AnyQuery, id: string, signal: AbortSignal): Promise<Row | null> {
  const key = /^\d+$/.test(id) ? Number(id) : id;
  // A refund has no route of its own without its order.
  return handleOf(query).source.finder ? query.find(key, { signal }) : query.where('include', key).first({ signal });
}

/** The query that lists only this row, if it exists. */
async function narrowToRow(query: AnyQuery, id: string, signal: AbortSignal): Promise<AnyQuery | undefined> {
  const row = await findRow(query, id, signal);
  if (!row) return undefined;
  if ('innerId' in row) return query.where('innerId', Number(row.innerId));
  // A list leaves out the trash unless it is asked for.
  return query.where('include', Number(row.id)).when(row.status, (one, status) => one.where('status', String(status)));
}

/** Filters that only shape a row, such as `context`, may stay. */
function refuseListFlags(filtered: AnyQuery, options: QueryOptions): void {
  const { source, state } = handleOf(filtered);
  const selecting = Object.keys(state.filters).filter((key) => !source.shapingFilters?.includes(key));
  const flags = (['count', 'limit', 'sort'] as const).filter((name) => options[name] !== undefined);
  const [name] = [...flags, ...selecting, ...Object.keys(state.dates)];
  if (name) throw new ConfigError(`An id names one row, so ${name} would have no effect. Leave out one of them.`);
}
