import { ConfigError } from '../../core/errors.js';
import { handleOf } from '../../query/builder.js';
import { openClient } from '../clients.js';
import type { Context } from '../context.js';
import { EXIT, Failure } from '../exit.js';
import { type OutputOptions, Printer } from '../output/printer.js';
import type { AnyQuery } from './any-query.js';
import { applyFilters, type FilterOptions } from './filters.js';
import { briefFields, platformsOf, type ResourceName } from './resources.js';
import { Selection } from './selection.js';
import { watchedPages } from './watch.js';

export interface QueryOptions extends FilterOptions, OutputOptions {
  count?: boolean;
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
  const client = await openClient(context, platformsOf(resource));
  const all = (client as unknown as Record<ResourceName, () => AnyQuery>)[resource]();
  const filtered = applyFilters(all, `The ${resource} of ${client.platform}`, options);
  const selection = new Selection(all, briefFields(resource, client.platform), options.fields);
  const { layout } = selection;

  if (id !== undefined) {
    refuseListFlags(filtered, options);
    const row = await selection.narrow(filtered, layout.chosen).find(/^\d+$/.test(id) ? Number(id) : id, { signal });
    if (!row) throw new Failure(`None of the shop's ${resource} has the id ${id}.`, EXIT.notFound);
    return printer.one(selection.prepare([row])[0], layout);
  }
  if (options.count) return printer.text(`${await filtered.count({ signal })}\n`);

  const shown = layout.chosen ?? (printer.format === 'table' ? layout.brief : undefined);
  async function* pages(): AsyncGenerator<readonly unknown[]> {
    for await (const rows of watchedPages(context, selection.narrow(filtered, shown))) yield selection.prepare(rows);
  }
  const count = await printer.list(pages(), layout);
  for (const name of selection.unconfirmed) context.messages.warn(`${name} is not a standard field of ${resource}.`);
  if (options.out && options.out !== '-')
    context.messages.note(`Wrote ${count} ${count === 1 ? 'row' : 'rows'} to ${options.out}.`);
  else if (count === 0 && printer.format === 'table') context.messages.note(`No ${resource} match.`);
}

/** Filters that only shape a row, such as `context`, may stay. */
function refuseListFlags(filtered: AnyQuery, options: QueryOptions): void {
  const { source, state } = handleOf(filtered);
  const selecting = Object.keys(state.filters).filter((key) => !source.shapingFilters?.includes(key));
  const flags = (['count', 'limit', 'sort'] as const).filter((name) => options[name] !== undefined);
  const [name] = [...flags, ...selecting, ...Object.keys(state.dates)];
  if (name) throw new ConfigError(`An id names one row, so ${name} would have no effect. Leave out one of them.`);
}
