import { AuthError, NotFoundError, ResponseError } from '../core/errors.js';
import type { ApiRequest } from '../http/types.js';
import { toParams } from '../http/url.js';
import { createQuery } from '../query/builder.js';
import { idOrContent } from '../query/delivered.js';
import { describeRequest } from '../query/describe.js';
import { type PageRequest, pageSizeOf } from '../query/page-size.js';
import { type Scan, scanByPage, sliceOf } from '../query/scan.js';
import type { QueryState, RawPage, Signal, Source } from '../query/source.js';
import type { Query } from '../query/types.js';
import type { Connection } from '../wordpress/rest/connection.js';
import { meansNoRow } from '../wordpress/rest/errors.js';
import type { FiltersOf } from '../wordpress/rest/filters.js';
import { numericId } from '../wordpress/rest/resource.js';
import { idOf, readList, readOrder } from './envelope.js';
import { orderFilters, type Selection, selectionOf } from './filters.js';
import { type UtbOrder, utbOrderSchema } from './schemas.js';

const PAGE_SIZE = 100;

interface OrderTypes {
  row: UtbOrder;
  filters: FiltersOf<typeof orderFilters>;
  id: number;
  dates: 'created';
}

/** What `utb.orders()` returns. */
export type UtbOrderQuery = Query<OrderTypes>;

export function orders(connection: Connection): UtbOrderQuery {
  return createQuery<OrderTypes>(orderSource(connection));
}

/** The zone is in WordPress's index, which a site may hide and the plugin's key does not open. */
function adviseOnZone(cause: unknown): never {
  if (!(cause instanceof AuthError || cause instanceof NotFoundError)) throw cause;
  throw new ResponseError(
    `The site's time zone cannot be read: it answers ${cause.status} for its API's index. Give date bounds in the shop's time, as text without a zone.`,
    { cause },
  );
}

function orderSource(connection: Connection): Source {
  const { api } = connection;

  async function select(state: QueryState, signal: Signal): Promise<Selection> {
    const hasInstant = Object.values(state.dates).some((moment) => !moment.local);
    return selectionOf(state, hasInstant ? await connection.timeZone(signal).catch(adviseOnZone) : undefined);
  }

  function request({ params, fresh }: Selection, offset: number, size: number, added?: PageRequest): ApiRequest {
    const query = { ...params, per_page: String(size), ...(offset > 0 && { page: String(offset / size + 1) }) };
    return connection.to('GET', 'orders', { ...added, query, cacheable: !fresh });
  }

  async function* scan(state: QueryState, signal: Signal): AsyncGenerator<RawPage> {
    const selection = await select(state, signal);
    const { matches } = selection;
    const list: Scan = {
      name: 'UTB orders',
      size: pageSizeOf(api),
      warn: api.settings.warn,
      idOf: idOrContent(idOf, state, api.reading),
      async load(offset, size, added) {
        const { rows, total } = readList(await api.send(request(selection, offset, size, added)), api.reading.secrets);
        // A total that equals the page's own length may count just that page, and would then end the list early.
        return { rows, total: total !== undefined && total > rows.length ? total : undefined };
      },
      onShortfall(counted, listed) {
        throw new ResponseError(
          `The site counted ${counted} UTB orders but listed ${listed}, so the list is incomplete. It does not page as expected; narrow the query until it fits one page.`,
        );
      },
    };
    for await (const page of scanByPage(list, signal)) {
      if (!matches) yield page;
      else yield { rows: page.rows.filter(matches) };
      if (state.filters.order_id !== undefined && page.rows.some((row) => idOf(row) === state.filters.order_id)) return;
    }
  }

  async function find(state: QueryState, id: unknown, signal: Signal): Promise<unknown> {
    const wanted = numericId('orders', id);
    const query = toParams(state.params);
    const { body } = await api.send(
      connection.to('GET', `orders/${wanted}`, { query, expect: 'object', signal, cacheable: !state.fresh }),
    );
    const row = readOrder(body);
    if (idOf(row) === wanted) return row;
    throw new ResponseError(
      `Asked for UTB order ${wanted}, the site sent order ${idOf(row)}. A cache may be mixing up replies.`,
    );
  }

  return {
    name: 'orders',
    path: 'utb/v1/orders',
    cache: api.cache,
    reading: api.reading,
    maxPerPage: PAGE_SIZE,
    schema: utbOrderSchema,
    filters: orderFilters,
    dateBounds: { after: 'after', before: 'before' },
    reserved: {
      page: 'Use paginate(perPage, page).',
      per_page: 'Use limit() or paginate().',
      rest_route: 'Use request() for other routes.',
    },
    finder: { find, meansNoRow },
    scan,
    // From the first page on, since only a scan can tell whether the site obeys `page`.
    page: (state, perPage, page, signal) => sliceOf(scan(state, signal), (page - 1) * perPage, page * perPage, true),
    count: async (state, signal) => (await sliceOf(scan(state, signal), 0, 0, true)).total,
    describe(state) {
      return describeRequest(api, request(selectionOf(state), 0, pageSizeOf(api).current));
    },
  };
}
