import { sha256Hex } from '../../core/crypto.js';
import { ConfigError, type Result, StorewireError } from '../../core/errors.js';
import type { CallOptions } from '../../core/options.js';
import { parseInput } from '../../core/schema/input.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { isRecord, without } from '../../core/values.js';
import { handleOf } from '../../query/builder.js';
import { matchesNothing } from '../../query/source.js';
import type { Rows } from '../../query/types.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import { numericId } from '../../wordpress/rest/resource.js';
import { statusInput } from '../inputs/order.js';
import { checkStatuses } from '../resources/order-statuses.js';
import type { Order, OrderStatus } from '../schemas/order.js';
import { onceFlag } from './once-flag.js';
import { type Orders, type Plan, type Progress, transitionChunk } from './transition-chunk.js';

/** Which orders `transition()` may move, and what it notes on them. */
export interface TransitionOptions extends CallOptions {
  /**
   * The statuses that an order may be moved from. Any other order is skipped.
   * @default any, even `cancelled`
   */
  from?: OrderStatus | readonly OrderStatus[] | undefined;
  /** Added to each order after its status has changed. A function receives the order as it was found. */
  note?: string | ((order: Order) => string) | undefined;
  /**
   * Makes it a customer note, which the shop emails.
   * @default false
   */
  notifyCustomer?: boolean | undefined;
  /**
   * Marks each order, so that a rerun leaves it alone. `true` means once for this status, and a name once for that
   * name.
   * @default false
   */
  once?: boolean | string | undefined;
}

/** One order's outcome. The flags say what this run is known to have done, also when it then failed. */
export type TransitionResult = Result<Order, number> & {
  /** The order's. */
  id: number;
  /** The status changed. */
  moved: boolean;
  /** The note was added. */
  noted: boolean;
  /** The order is not in `from`, no longer matches the query, or an earlier run with the same `once` had dealt with it. */
  skipped: boolean;
};

export interface Transitionable {
  /**
   * Moves orders, given by id or by a query, to a status that the shop knows. Look at each result's `ok`.
   *
   * @example
   * await woo.orders().transition([41, 42], 'completed', { from: ['processing'] });
   */
  transition(
    orders:
      | readonly number[]
      | Rows<{
          /** The order's. */
          id: number;
        }>,
    status: OrderStatus,
    options?: TransitionOptions,
  ): Promise<TransitionResult[]>;
}

/** Well below a batch's 100: the shop sends each status email before it answers. */
const CHUNK_SIZE = 25;
/** How far back a run by query looks for notes that an interrupted run owes. */
const RECOVERY_MS = 7 * 24 * 60 * 60 * 1000;

/** `orders` is an unfiltered query on the shop of `connection`. */
export async function transition(
  connection: Connection,
  orders: Orders,
  ...[target, status, options = {}]: Parameters<Transitionable['transition']>
): Promise<TransitionResult[]> {
  const given = Array.isArray(target)
    ? Array.from(target, (id) => numericId('orders', id))
    : checkQuery(target, orders).fresh();
  const plan = await planOf(connection, orders, Array.isArray(given) ? undefined : given, status, options);
  const { signal } = plan;
  await checkStatuses([plan.status, ...(plan.from ?? [])], { connection, signal });
  // All ids come first, because moving an order may take it out of the query.
  const ids = new Set(
    Array.isArray(given) ? given : [...(await idsOf(given, plan)), ...(await owedNotes(given, plan))],
  );

  const all = [...ids].map((id): Progress => ({ id, moved: false, noted: false, skipped: false }));
  for (let start = 0; start < all.length; start += CHUNK_SIZE) {
    const chunk = all.slice(start, start + CHUNK_SIZE);
    try {
      await transitionChunk(chunk, plan);
    } catch (error) {
      signal?.throwIfAborted();
      if (!(error instanceof StorewireError)) throw error;
      for (const item of chunk) if (!item.finished) item.error ??= error;
      const untried = new StorewireError('This order was not tried, because a request for earlier ones failed.', {
        cause: error,
      });
      for (const item of all.slice(start + CHUNK_SIZE)) item.error = untried;
      break;
    }
  }
  return all.map(({ id, order, error, moved, noted, skipped }) => ({
    id,
    ...(error ? { ok: false as const, error, input: id } : { ok: true as const, data: order as Order }),
    moved,
    noted,
    skipped,
  }));
}

const transitionOptions = (): OptionSchema<TransitionOptions> => ({
  from: rule.any(),
  note: rule.custom(
    'text or a function that returns text',
    (note) => typeof note === 'function' || (typeof note === 'string' && note.trim() !== ''),
  ),
  notifyCustomer: rule.boolean(),
  once: rule.custom(
    'true, or a name of up to 100 letters, digits, dots, _ and -',
    (once) => typeof once === 'boolean' || (typeof once === 'string' && /^[\w.-]{1,100}$/.test(once)),
  ),
  signal: rule.signal(),
});

async function planOf(
  connection: Connection,
  orders: Orders,
  query: Orders | undefined,
  wanted: unknown,
  options: TransitionOptions,
): Promise<Plan> {
  const {
    from,
    note,
    notifyCustomer = false,
    once = false,
    signal,
  } = checkOptions('transition()', options, transitionOptions);
  const status = parseInput(statusInput(), wanted, 'the status of transition()');
  if (notifyCustomer && note === undefined)
    throw new ConfigError('notifyCustomer needs a note, which is what the shop emails.');
  // The query's other filters can be applied to a moved order again. Its status cannot.
  const run = await sha256Hex(
    JSON.stringify([query && handleOf(query).state.filters.status, `${note}`, notifyCustomer]),
  );
  return {
    orders: orders.fresh(),
    query,
    status,
    from:
      from === undefined ? from : [from].flat().map((one) => parseInput(statusInput(), one, 'from of transition()')),
    note: typeof note === 'string' ? () => note : note,
    notifyCustomer,
    flag: once === false ? undefined : onceFlag(once === true ? status : once, run.slice(0, 8)),
    signal,
    warn: connection.api.settings.warn,
  };
}

/** The ids of products, or of another shop's orders, would move whichever orders have them here. */
function checkQuery(target: unknown, orders: Orders): Orders {
  if (isRecord(target) && typeof target.toRequest === 'function') {
    const query = target as unknown as Orders;
    const { source, state } = handleOf(query);
    const routeOf = (it: Orders): string | undefined => it.toRequest().url.split('?')[0];
    if (source.path === 'orders' && (matchesNothing(state) || routeOf(query) === routeOf(orders))) return query;
  }
  throw new ConfigError(
    "transition() takes a list of ids, or a query on this shop's orders(), such as woo.orders().where('status', 'on-hold').",
  );
}

async function idsOf(query: Orders, { signal }: Plan): Promise<number[]> {
  return (await query.select('id').get({ signal })).map((order) => order.id);
}

/** An order that was moved just before a crash no longer matches the query's status, nor its dates of modification. */
async function owedNotes(query: Orders, { status, note, flag, signal, warn }: Plan): Promise<number[]> {
  if (!flag || !note) return [];
  const handle = handleOf(query);
  const { filters, dates } = handle.state;
  const recent = handle
    .with({
      filters: { ...without(filters, 'exclude_meta'), status: [status], include_meta: [flag.key] },
      dates: without(dates, 'modifiedAfter', 'modifiedBefore') as typeof dates,
      limit: undefined,
    })
    .modifiedAfter(new Date(Date.now() - RECOVERY_MS));
  const ids: number[] = [];
  for await (const order of recent.select('id', 'meta_data').rows({ signal })) {
    const { id } = order;
    if (flag.isForeign(order)) {
      const message = `An interrupted run with another note or query still owes order ${id} its note. Rerun that one, or pass the order by id.`;
      warn({ code: 'note_owed', message, id });
    } else if (flag.pendingSince(order) !== undefined) ids.push(id);
  }
  return ids;
}
