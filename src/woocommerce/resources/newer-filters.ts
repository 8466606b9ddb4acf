import { ApiError, BlockedError, ConfigError, ResponseError, StorewireError } from '../../core/errors.js';
import { type Lookup, lookup } from '../../core/lookup.js';
import { isRecord, without } from '../../core/values.js';
import type { QueryState, Signal } from '../../query/source.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import type { BeforeRead, ReadContext } from '../../wordpress/rest/resource.js';
import type { Filters } from './filters.js';
import { idsOf, lookUp, narrowTo } from './prepare.js';

/** Filters that WooCommerce 8 may lack on at least one route. A shop without one ignores it, and returns everything. */
const NEWER = [
  'brand',
  'created_via',
  'downloadable',
  'exclude_status',
  'exclude_types',
  'global_unique_id',
  'has_price',
  'include_status',
  'include_types',
  'pos_products_only',
  'search_fields',
  'search_name_or_sku',
  'search_sku',
  'virtual',
];

/** By route. Undefined where the shop does not say. */
const knownArguments = new WeakMap<Connection, Map<string, Lookup<string[] | undefined>>>();

async function askForArguments(connection: Connection, path: string, signal: Signal): Promise<string[] | undefined> {
  try {
    // A host that drops OPTIONS would otherwise cost each list all of its retries.
    const mayRetry = (error: unknown, attempt: number): boolean => error instanceof ApiError || attempt < 2;
    const { body } = await connection.api.send(connection.to('OPTIONS', path, { expect: 'object', mayRetry, signal }));
    const endpoints = [(body as { endpoints?: unknown }).endpoints].flat().filter(isRecord);
    const args = endpoints.find(({ methods }) => String(methods).includes('GET'))?.args;
    if (!isRecord(args)) return undefined;
    // No shop lists the GTIN filter, which came with the field.
    const hasGtin = Object.hasOwn(
      Object((body as { schema?: { properties?: object } }).schema?.properties),
      'global_unique_id',
    );
    return [...Object.keys(args), ...(hasGtin ? ['global_unique_id'] : [])];
  } catch (error) {
    // Some hosts block OPTIONS, or answer it themselves. An outage, unlike that, must not be remembered.
    const isRefused = error instanceof ApiError && (error.status === 501 || error.status < 429);
    if (isRefused || error instanceof BlockedError || error instanceof ResponseError) return undefined;
    throw error;
  }
}

/** The parameters that the list at `path` takes on this shop, if it says. Asked for once. */
export function listArguments(connection: Connection, path: string, signal: Signal): Promise<string[] | undefined> {
  const routes = knownArguments.get(connection) ?? new Map<string, Lookup<string[] | undefined>>();
  const known = routes.get(path) ?? lookup((shared) => askForArguments(connection, path, shared));
  knownArguments.set(connection, routes.set(path, known));
  return known.get(signal).catch((error: unknown) => {
    if (error instanceof StorewireError && !signal?.aborted) return undefined;
    throw error;
  });
}

/** Before `search_fields`, the shop had a filter of its own for its commonest values. */
const OLDER_SEARCHES: Readonly<Record<string, string>> = { sku: 'search_sku', 'name,sku': 'search_name_or_sku' };

/** For a shop without `search_fields`. It wants all the words of a search in one field, so each is looked up alone. */
async function emulateSearch(state: QueryState, offered: string[], context: ReadContext): Promise<QueryState> {
  const { search, search_fields: fields, search_name_or_sku: text = search, status, include_status } = state.filters;
  const key = fields ? OLDER_SEARCHES[[...new Set(fields as string[])].sort().join()] : 'search_name_or_sku';
  if (!key || !offered.includes(key) || !(fields || key in state.filters)) return state;
  const [first, ...others] = String(text).trim().split(/\s+/);
  let filters: Filters = { ...without(state.filters, 'search', 'search_fields'), [key]: first };
  for (const word of others) {
    const alone = {
      ...state,
      filters: { [key]: word, ...(status ? { status } : {}), ...(include_status ? { include_status } : {}) },
    };
    filters = narrowTo(filters, idsOf(await lookUp(alone, ['id'], context)));
  }
  return { ...state, filters };
}

/** Refuses a filter that this shop is too old for. `path` is a route that has the resource's filters on every shop. */
export function checkNewerFilters(path: string): BeforeRead {
  return async (given, context) => {
    const { connection, resource, signal } = context;
    const newerOf = ({ filters }: QueryState): string[] => NEWER.filter((key) => key in filters);
    if (newerOf(given).length === 0) return given;
    const offered = await listArguments(connection, path, signal);
    if (!offered) {
      const message = `The shop did not answer OPTIONS for ${resource.name} with its filters. If it is too old for ${newerOf(given).join(', ')}, it ignores that.`;
      connection.api.settings.warn({ code: 'unverified_filter', message });
      return given;
    }
    const state = offered.includes('search_fields') ? given : await emulateSearch(given, offered, context);
    const lacking = newerOf(state).find((key) => !offered.includes(key));
    if (!lacking) return state;
    throw new ConfigError(
      `This shop's WooCommerce is too old for the ${resource.name} filter ${lacking}, and would ignore it. Update the shop, or filter the rows yourself.`,
    );
  };
}
