/** Before WooCommerce 10, variations are only listed product by product. */
import { ConfigError, NotFoundError } from '../../core/errors.js';
import { inChunks, without } from '../../core/values.js';
import type { RawRow } from '../../query/hooks.js';
import { countRows, sliceOf } from '../../query/scan.js';
import type { QueryState, RawPage, Signal } from '../../query/source.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import { meansNoRow } from '../../wordpress/rest/errors.js';
import { lookUpParams } from '../../wordpress/rest/params.js';
import type { ListReader, Resource } from '../../wordpress/rest/resource.js';
import { longList } from './long-lists.js';

const SORT_FIELDS: Readonly<Record<string, string>> = {
  id: 'id',
  include: 'id',
  date: 'date_created_gmt',
  modified: 'date_modified_gmt',
  menu_order: 'menu_order',
};

/** The list of all variations: from its own route, or where the shop lacks that, from each product's. */
export function allVariations(connection: Connection, resource: Resource): ListReader {
  const route = longList(connection, resource);

  async function read(path: string, state: QueryState, signal: Signal): Promise<RawRow[]> {
    return (await sliceOf(longList(connection, { ...resource, path }).scan(state, signal))).rows as RawRow[];
  }

  async function parentsOf(state: QueryState, signal: Signal): Promise<number[]> {
    const { parent, sku, global_unique_id: gtin, status, include_status: statuses } = state.filters;
    const base = {
      params: lookUpParams(state),
      dates: {},
      fresh: state.fresh,
      fields: ['id', 'type', 'parent_id', 'variations'],
    };
    // Beside a SKU or a GTIN, the list of products holds variations too.
    const byCode = sku !== undefined ? { sku } : gtin !== undefined && { global_unique_id: gtin };
    const filters = byCode || (parent ? { include: parent } : {});
    const rows = await read('products', { ...base, filters }, signal);
    // A product takes its variations with it to the trash.
    if ([status, statuses].flat().includes('trash'))
      rows.push(...(await read('products', { ...base, filters: { ...filters, status: 'trash' } }, signal)));
    const isVariable = (row: RawRow): boolean =>
      /variable/.test(String(row.type)) || [row.variations ?? []].flat().length > 0;
    const ids = byCode ? rows.map((row) => row.parent_id) : rows.filter(isVariable).map((row) => row.id);
    const excluded = [0, state.filters.parent_exclude].flat();
    const isWanted = (id: number): boolean => !excluded.includes(id) && (!parent || (parent as number[]).includes(id));
    return [...new Set(ids.map(Number))].filter(isWanted);
  }

  async function* byProduct(error: unknown, state: QueryState, signal: Signal): AsyncGenerator<RawPage> {
    if (!(error instanceof NotFoundError) || meansNoRow(error) || state.withoutFallback) throw error;
    const { by, direction } = state.sort ?? { by: 'id', direction: 'desc' };
    const field = SORT_FIELDS[by];
    if (!field)
      throw new ConfigError(
        `This shop lists variations only by product, so they cannot be sorted by ${by}. Use products().variations(id).`,
      );
    const filters = without(state.filters, 'parent', 'parent_exclude');
    const each = {
      ...state,
      filters,
      sort: undefined,
      limit: undefined,
      resume: undefined,
      fields: state.fields && [...state.fields, field],
    };
    const parents = await parentsOf(state, signal);
    const rows: RawRow[] = [];
    const { concurrency } = connection.api.settings;
    for (const some of inChunks(parents, concurrency)) {
      const lists = some.map((id) => read(`products/${id}/variations`, each, signal));
      rows.push(...(await Promise.all(lists)).flat());
    }
    const rank = (row: RawRow): number => {
      if (by === 'include') return (filters.include as unknown[]).indexOf(row.id);
      return field.startsWith('date') ? Date.parse(`${row[field]}Z`) : Number(row[field]);
    };
    const sign = direction === 'asc' ? 1 : -1;
    yield { rows: rows.sort((a, b) => sign * (rank(a) - rank(b) || Number(a.id) - Number(b.id))), total: rows.length };
  }

  return {
    firstRequest: route.firstRequest,
    async *scan(state, signal, size) {
      let hasBegun = false;
      try {
        for await (const page of route.scan(state, signal, size)) {
          hasBegun = true;
          yield page;
        }
      } catch (error) {
        if (hasBegun) throw error;
        yield* byProduct(error, state, signal);
      }
    },
    count: (state, signal) =>
      route
        .count(state, signal)
        .catch((error) => countRows(byProduct(error, { ...state, fields: ['id'], sort: undefined }, signal))),
    page: (state, perPage, page, signal) =>
      route
        .page(state, perPage, page, signal)
        .catch((error) => sliceOf(byProduct(error, state, signal), (page - 1) * perPage, page * perPage)),
  };
}
