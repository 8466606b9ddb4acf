/** Reads lists whose filters hold more values than one request can carry. */
import { toId } from '../../core/schema/fields.js';
import { isRecord, without } from '../../core/values.js';
import { describeRequest } from '../../query/describe.js';
import { pageSizeOf } from '../../query/page-size.js';
import { Prefetcher } from '../../query/prefetch.js';
import { sliceOf } from '../../query/scan.js';
import type { QueryState, RawPage, Signal } from '../../query/source.js';
import type { Connection } from './connection.js';
import { bytesOf, roomForLists, splitBySize } from './link-budget.js';
import { idOf, MAX_PER_PAGE } from './lists.js';
import type { ListReader, Resource } from './resource.js';

/** One short of a page, which tells the scan that no other follows. */
const PART_SIZE = MAX_PER_PAGE - 1;
/** Beside a very long search, parts of a value or two would not help, and would take hours. */
const LEAST_ROOM = 400;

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
const listBytes = (filters: Filters, key: string): number =>
  valuesOf(filters, key).reduce((sum: number, value) => sum + bytesOf(key, value), 0);
const isSortedByShop = ({ sort }: QueryState, { dateSorts }: Splitting): boolean =>
  sort !== undefined && sort.by !== 'id' && sort.by !== 'include' && !(sort.by in dateSorts);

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
  const { api } = connection;
  const id = (row: unknown): unknown => idOf(resource, row);
  /** With `onInvalidRow`, a row without a readable id cannot be asked for again, and is passed on last to be reported. */
  function setAside(rows: readonly RawRow[], { onInvalidRow = api.reading.onInvalidRow, fields }: QueryState) {
    const mayBeOdd = onInvalidRow && (fields?.includes('id') ?? true);
    const odd = mayBeOdd ? rows.filter((row) => typeof toId(row.id) !== 'number') : [];
    return { odd, sound: rows.filter((row) => !odd.includes(row)) };
  }
  const lists = [...splitting.filters, 'exclude'];

  /** The lists that cannot be sent whole, and the bytes that the rest of the request leaves for a part. */
  function measure(state: QueryState): { long: string[]; room: number } {
    const { filters } = state;
    const given = lists.filter((key) => valuesOf(filters, key).length > 1);
    if (given.length === 0) return { long: [], room: LEAST_ROOM };
    const { url } = describeRequest(api, paged.firstRequest({ ...state, filters: without(filters, ...given) }));
    const room = Math.max(LEAST_ROOM, roomForLists(resource.name, url));
    const sum = (keys: string[]): number => keys.reduce((bytes, key) => bytes + listBytes(filters, key), 0);
    // Lists that stay whole leave at least half of the room to the parts.
    const share = sum(given) <= room ? room : room / 2 / given.length;
    // An order that only the shop can work out costs a pass over its whole list, so such lists stay whole while they fit.
    const most = isSortedByShop(state, splitting) ? Number.POSITIVE_INFINITY : MAX_PER_PAGE;
    const long = given.filter((key) => listBytes(filters, key) > share || valuesOf(filters, key).length > most);
    return { long, room: room - sum(given.filter((key) => !long.includes(key))) };
  }

  /** The reading for one call. */
  function reader(signal: Signal, size = pageSizeOf(api)) {
    const collect = async (pages: AsyncIterable<RawPage>): Promise<RawRow[]> => (await sliceOf(pages)).rows as RawRow[];
    const whole = { sort: undefined, limit: undefined, resume: undefined };

    /** The rows of each part, in order. Reading ahead starts once the first has not been enough. */
    async function* eachPart<Part>(
      parts: readonly Part[],
      load: (part: Part, signal: Signal) => Promise<RawRow[]>,
    ): AsyncGenerator<RawPage> {
      const pending = new Prefetcher((index, request) => load(parts[index] as Part, request.signal), signal);
      const indexes = [...parts.keys()];
      try {
        for (const index of indexes) {
          if (index > 0) pending.plan(indexes.slice(index, index + api.settings.concurrency));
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

    /** A stub for each match, in the query's order. `key` is a long list. */
    async function matches(state: QueryState, key: string): Promise<RawRow[]> {
      const { filters } = state;
      const stubState = { ...state, ...whole, fields: stubFields(state) };
      const rest = without(filters, 'include');
      const included = 'include' in filters ? new Set(valuesOf(filters, 'include')) : undefined;
      const isIncluded = (stub: RawRow): boolean => included?.has(id(stub)) ?? true;
      const sorted = { ...stubState, sort: state.sort };
      if (key === 'include' && isSortedByShop(state, splitting)) {
        const { sound, odd } = setAside(await collect(paged.scan({ ...sorted, filters: rest }, signal, size)), state);
        return [...sound.filter(isIncluded), ...odd];
      }

      const values = [...new Set(valuesOf(filters, key))];
      // `asSkuList` sends one value twice.
      const bytes = measure(stubState).room - (key === 'sku' ? bytesOf(key, values[0]) : 0);
      const parts = splitBySize(values, (value) => bytesOf(key, value), { items: PART_SIZE, bytes });
      const load = (part: unknown[], partSignal: Signal): Promise<RawRow[]> => {
        const partFilters = { ...rest, [key]: key === 'sku' ? asSkuList(part) : part };
        return collect(paged.scan({ ...stubState, filters: partFilters }, partSignal, size));
      };
      const { sound, odd } = setAside(await collect(eachPart(parts, load)), state);
      const stubs = new Map(sound.filter(isIncluded).map((stub) => [id(stub), stub]));
      if (stubs.size === 0 || !isSortedByShop(state, splitting))
        return [...inOrder([...stubs.values()], state, splitting), ...odd];

      const byId = { ...without(rest, key, ...(splitting.overriding ?? [])), include: [...stubs.keys()] };
      const ordered = await collect(scan({ ...sorted, filters: byId }));
      // The list of products holds variations only beside `sku`, so for those the whole list has to be tried.
      if (ordered.length < stubs.size) return collect(paged.scan(sorted, signal, size));
      return [...ordered.map((row) => stubs.get(toId(row.id))).filter(isRecord), ...odd];
    }

    /** The rows of these stubs that match, in the stubs' order. */
    async function* read(state: QueryState, given: readonly RawRow[]): AsyncGenerator<RawPage> {
      const { sound: stubs, odd: oddStubs } = setAside(given, state);
      const { long, room } = measure(state);
      const kept = without(state.filters, ...long, ...(splitting.overriding ?? []), 'exclude');
      // Without `sku`, the list of products holds no variations.
      const needsSkus = long.includes('sku');
      const sizeOf = (stub: RawRow): number => bytesOf('include', stub.id) + (needsSkus ? bytesOf('sku', stub.sku) : 0);
      const bytes = room - (needsSkus ? bytesOf('sku', stubs[0]?.sku) : 0);
      yield* eachPart(splitBySize(stubs, sizeOf, { items: PART_SIZE, bytes }), async (part, partSignal) => {
        const skus = needsSkus && { sku: asSkuList(part.map((stub) => String(stub.sku))) };
        const filters = { ...kept, ...skus, include: part.map(id) };
        const rows = await collect(paged.scan({ ...state, ...whole, filters }, partSignal, size));
        const { sound, odd } = setAside(rows, state);
        const byId = new Map(sound.map((row) => [id(row), row]));
        return [...part.map((stub) => byId.get(id(stub))).filter(isRecord), ...odd];
      });
      if (oddStubs.length > 0) yield { rows: oddStubs };
    }

    async function* scan(state: QueryState): AsyncGenerator<RawPage> {
      const { long } = measure(state);
      const [key] = long;
      if (!key) return yield* paged.scan(state, signal, size);
      if (long.includes('exclude')) {
        const excluded = new Set(valuesOf(state.filters, 'exclude'));
        const limit = state.limit && state.limit + excluded.size;
        for await (const { rows } of scan({ ...state, filters: without(state.filters, 'exclude'), limit }))
          yield { rows: rows.filter((row) => !(isRecord(row) && excluded.has(toId(row.id)))) };
        return;
      }
      const isOrderKnown = key === 'include' && ['id', 'include'].includes(state.sort?.by ?? 'id');
      const listed = [...new Set(valuesOf(state.filters, 'include'))].map((given) => ({ id: given }));
      yield* read(state, isOrderKnown ? inOrder(listed, state, splitting) : await matches(state, key));
    }

    async function count(given: QueryState): Promise<number> {
      const state = { ...given, sort: undefined };
      const { long } = measure(state);
      if (!long[0]) return paged.count(state, signal);
      if (!long.includes('exclude')) return (await matches(state, long[0])).length;
      const filters = without(state.filters, 'exclude');
      const excluded = await count({ ...state, filters: { ...filters, include: state.filters.exclude } });
      return Math.max(0, (await count({ ...state, filters })) - excluded);
    }

    async function page(state: QueryState, perPage: number, number: number) {
      const { long } = measure(state);
      if (!long[0]) return paged.page(state, perPage, number, signal);
      const [start, end] = [(number - 1) * perPage, number * perPage];
      const isExcluding = long.includes('exclude');
      const stubs = await (isExcluding
        ? collect(scan({ ...state, fields: stubFields(state), limit: end }))
        : matches(state, long[0]));
      const rows = await collect(read(state, stubs.slice(start, end)));
      return { rows, total: isExcluding ? await count(state) : stubs.length };
    }

    return { scan, count, page };
  }

  return {
    scan: (state, signal, size) => reader(signal, size).scan(state),
    count: (state, signal) => reader(signal).count(state),
    page: (state, perPage, page, signal) => reader(signal).page(state, perPage, page),
    firstRequest: paged.firstRequest,
  };
}
