/**
 * Reads lists whose filters hold more values than a URL can. Hosts refuse some 8 kB, and much less may give a 502,
 * because the shop repeats every value in its `Link` header.
 */
import { toId } from '../../core/schema/fields.js';
import { isRecord, without } from '../../core/values.js';
import { Prefetcher } from '../../query/prefetch.js';
import type { QueryState, RawPage, Signal } from '../../query/source.js';
import type { Connection } from './connection.js';
import { idOf, type ListReader, MAX_PER_PAGE } from './lists.js';
import type { Resource } from './resource.js';

/** One short of a page, which tells the scan that no other follows. */
const PART_SIZE = MAX_PER_PAGE - 1;
/** An order that only the shop can work out costs a pass over its whole list, so such lists stay whole for longer. */
const MAX_SHOP_SORTED = 500;

type Filters = QueryState['filters'];
type RawRow = Record<string, unknown>;

/** How the lists of one API are split. */
export interface Splitting {
  /** Filters that match any of their values, so that the parts of a list add up. `include` is last: it can be applied here. */
  readonly filters: readonly string[];
  /** The date field that each sort by date follows. */
  readonly dateSorts: Readonly<Record<string, string>>;
  /** Filters that would take the place of `include`. A query that still has one has found its stubs with it. */
  readonly overriding?: readonly string[] | undefined;
}

const valuesOf = (filters: Filters, key: string): unknown[] => [filters[key] ?? []].flat();
const isLong = (filters: Filters, key: string): boolean => valuesOf(filters, key).length > MAX_PER_PAGE;
const isSortedByShop = ({ sort }: QueryState, { dateSorts }: Splitting): boolean =>
  sort !== undefined && sort.by !== 'id' && sort.by !== 'include' && !(sort.by in dateSorts);

function filterToSplit(state: QueryState, splitting: Splitting): string | undefined {
  if (!isSortedByShop(state, splitting)) return splitting.filters.find((key) => isLong(state.filters, key));
  return valuesOf(state.filters, 'include').length > MAX_SHOP_SORTED ? 'include' : undefined;
}

function partsOf<Item>(items: readonly Item[]): Item[][] {
  const count = Math.ceil(items.length / PART_SIZE);
  return Array.from({ length: count }, (_, index) => items.slice(index * PART_SIZE, (index + 1) * PART_SIZE));
}

/** A repeated SKU keeps the list of A and B from also spelling the SKU `A,B`, and a lone "0" from being empty to PHP. */
export const asSkuList = (skus: readonly unknown[]): unknown[] => [...skus, skus[0]];

/** Stubs are rows of a few fields: enough to put them in order, and to ask for them again. */
function inOrder(stubs: RawRow[], { sort, filters }: QueryState, { dateSorts }: Splitting): RawRow[] {
  if (sort?.by === 'include') {
    const byId = new Map<unknown, RawRow>(stubs.map((stub) => [toId(stub.id), stub]));
    return [...new Set(valuesOf(filters, 'include'))].map((id) => byId.get(id)).filter(isRecord);
  }
  const field = sort && dateSorts[sort.by];
  const timeOf = (stub: RawRow): number => (field && Date.parse(`${stub[`${field}_gmt`] || stub[field]}Z`)) || 0;
  const sign = sort?.direction === 'asc' ? 1 : -1;
  return stubs.sort((a, b) => sign * (timeOf(a) - timeOf(b) || Number(a.id) - Number(b.id)));
}

/** `paged` reads each part, and every list that is short enough. */
export function splitLists(
  connection: Connection,
  resource: Resource,
  paged: ListReader,
  splitting: Splitting,
): ListReader {
  const id = (row: unknown): unknown => idOf(resource, row);

  async function collect(pages: AsyncIterable<RawPage>): Promise<RawRow[]> {
    const found: RawRow[] = [];
    for await (const { rows } of pages) found.push(...(rows as RawRow[]));
    return found;
  }

  function all(state: QueryState, change: Partial<QueryState>, signal: Signal): Promise<RawRow[]> {
    return collect(paged.scan({ ...state, sort: undefined, limit: undefined, resume: undefined, ...change }, signal));
  }

  /** The pages of each part in turn. Reading ahead starts once the first has not been enough. */
  async function* eachPart<Item>(
    items: readonly Item[],
    load: (part: Item[], signal: Signal) => Promise<RawRow[]>,
    signal: Signal,
  ): AsyncGenerator<RawPage> {
    const parts = partsOf(items);
    const pending = new Prefetcher((index, request) => load(parts[index] as Item[], request.signal), signal);
    const indexes = [...parts.keys()];
    try {
      for (const index of indexes) {
        if (index > 0) pending.plan(indexes.slice(index, index + connection.api.settings.concurrency));
        yield { rows: await pending.take(index) };
      }
    } finally {
      pending.plan([]);
    }
  }

  function stubFields({ sort, filters }: QueryState): string[] {
    const date = sort && splitting.dateSorts[sort.by];
    return ['id', ...('sku' in filters ? ['sku'] : []), ...(date ? [date, `${date}_gmt`] : [])];
  }

  /** A stub for each match, in the query's order. */
  async function matches(state: QueryState, key: string, signal: Signal): Promise<RawRow[]> {
    const fields = stubFields(state);
    const rest = without(state.filters, 'include');
    const included = 'include' in state.filters ? new Set(valuesOf(state.filters, 'include')) : undefined;
    const isIncluded = (stub: RawRow): boolean => included?.has(id(stub)) ?? true;
    if (isSortedByShop(state, splitting))
      return (await all(state, { filters: rest, fields, sort: state.sort }, signal)).filter(isIncluded);

    const load = (part: unknown[], partSignal: Signal): Promise<RawRow[]> =>
      all(state, { fields, filters: { ...rest, [key]: key === 'sku' ? asSkuList(part) : part } }, partSignal);
    const stubs = await collect(eachPart([...new Set(valuesOf(state.filters, key))], load, signal));
    return inOrder([...new Map(stubs.filter(isIncluded).map((stub) => [id(stub), stub])).values()], state, splitting);
  }

  /** The rows of these stubs that match, in the stubs' order. */
  async function read(state: QueryState, stubs: readonly RawRow[], signal: Signal): Promise<RawRow[]> {
    if (stubs.length === 0) return [];
    const long = [...splitting.filters, 'exclude'].filter((key) => isLong(state.filters, key));
    const { overriding = [] } = splitting;
    const filters = {
      ...without(state.filters, ...long, ...overriding, 'exclude'),
      // Without `sku`, the list of products holds no variations.
      ...(long.includes('sku') && { sku: asSkuList(stubs.map((stub) => String(stub.sku))) }),
      include: stubs.map(id),
    };
    const byId = new Map((await all(state, { filters }, signal)).map((row) => [id(row), row]));
    return stubs.map((stub) => byId.get(id(stub))).filter(isRecord);
  }

  async function* scan(state: QueryState, signal: Signal): AsyncGenerator<RawPage> {
    if (isLong(state.filters, 'exclude')) {
      const excluded = new Set(valuesOf(state.filters, 'exclude'));
      const limit = state.limit && state.limit + excluded.size;
      for await (const { rows } of scan({ ...state, filters: without(state.filters, 'exclude'), limit }, signal)) {
        yield { rows: rows.filter((row) => !excluded.has(id(row))) };
      }
      return;
    }
    const key = filterToSplit(state, splitting);
    if (!key) return yield* paged.scan(state, signal);
    const isOrderKnown = key === 'include' && ['id', 'include'].includes(state.sort?.by ?? 'id');
    const listed = [...new Set(valuesOf(state.filters, 'include'))].map((given) => ({ id: given }));
    const stubs = isOrderKnown ? inOrder(listed, state, splitting) : await matches(state, key, signal);
    yield* eachPart(stubs, (part, partSignal) => read(state, part, partSignal), signal);
  }

  async function count(given: QueryState, signal: Signal): Promise<number> {
    const state = { ...given, sort: undefined };
    if (isLong(state.filters, 'exclude')) {
      const filters = without(state.filters, 'exclude');
      const excluded = await count({ ...state, filters: { ...filters, include: state.filters.exclude } }, signal);
      return Math.max(0, (await count({ ...state, filters }, signal)) - excluded);
    }
    const key = filterToSplit(state, splitting);
    return key ? (await matches(state, key, signal)).length : paged.count(state, signal);
  }

  async function page(state: QueryState, perPage: number, number: number, signal: Signal) {
    const [start, end] = [(number - 1) * perPage, number * perPage];
    if (isLong(state.filters, 'exclude')) {
      const stubs = await collect(scan({ ...state, fields: stubFields(state), limit: end }, signal));
      return { rows: await read(state, stubs.slice(start, end), signal), total: await count(state, signal) };
    }
    const key = filterToSplit(state, splitting);
    if (!key) return paged.page(state, perPage, number, signal);
    const stubs = await matches(state, key, signal);
    return { rows: await read(state, stubs.slice(start, end), signal), total: stubs.length };
  }

  return { scan, count, page, firstRequest: paged.firstRequest };
}
