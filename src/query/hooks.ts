/** The steps that a resource runs around its reads and writes. `Context` is the dialect's: its connection and signal. */
import type { Result, StorewireError } from '../core/errors.js';
import type { Warn, Warning } from '../core/warnings.js';
import { matchesNothing, type QueryState, type Signal, type Source } from './source.js';

/** A row as the API sent it, or a body as it is sent. */
export type RawRow = Record<string, unknown>;

/** One create or update, alone or in a batch. */
export interface Write {
  readonly verb: 'create' | 'update';
  /** The row that it updates. */
  readonly id: number | string | undefined;
  /** As the caller gave it. */
  readonly input: unknown;
  /** The input after its schema, without `id`. */
  readonly checked: Readonly<RawRow>;
  /** What is sent: at first a copy of `checked`, which hooks amend in place. */
  readonly body: RawRow;
  /** The checked options of a single call, besides `signal`. */
  readonly options: Readonly<RawRow>;
  /** Fields of the row before the write, if a hook has read them. */
  before?: RawRow | undefined;
  /** What `warn` has been given. */
  readonly warnings: readonly Warning[];
  /** Tells the client's `onWarning`, and in a batch this item's result too. */
  readonly warn: Warn;
}

/** Gives the state to read in place of `state`. An empty list as a filter ends the query with no rows. */
export type BeforeRead<Context> = (state: QueryState, context: Context) => QueryState | Promise<QueryState>;

/** Looks at one page of a list. `state` is the one that was sent, after `beforeRead`. Throws to refuse the rows. */
export type AfterRead<Context> = (
  rows: readonly unknown[],
  state: QueryState,
  context: Context,
) => void | Promise<void>;

/** Sees a single write, or all of a batch's at once. Throws to refuse them all, and may amend their bodies. */
export type BeforeWrite<Context> = (writes: readonly Write[], context: Context) => void | Promise<void>;

/** Sees each write that the shop accepted, with the whole reply, whatever `select` says. */
export type AfterWrite<Context> = (write: Write, saved: RawRow, context: Context) => void | Promise<void>;

/** Sees each write that failed once it was sent, and may give a truer error in place of this one. */
export type OnWriteError<Context> = (
  write: Write,
  error: StorewireError,
  context: Context,
) => StorewireError | undefined | Promise<StorewireError | undefined>;

/** Decides whether a single create happens. `save` runs the other hooks and the request. */
export type AroundCreate<Context> = (write: Write, save: () => Promise<RawRow>, context: Context) => Promise<RawRow>;

/** Each list runs in its order. */
export interface Hooks<ReadContext, WriteContext = ReadContext> {
  readonly beforeRead?: readonly BeforeRead<ReadContext>[] | undefined;
  readonly afterRead?: readonly AfterRead<ReadContext>[] | undefined;
  readonly beforeWrite?: readonly BeforeWrite<WriteContext>[] | undefined;
  readonly afterWrite?: readonly AfterWrite<WriteContext>[] | undefined;
  readonly onWriteError?: readonly OnWriteError<WriteContext>[] | undefined;
  readonly aroundCreate?: AroundCreate<WriteContext> | undefined;
}

type Lists = Pick<Source, 'scan' | 'page' | 'count'>;

/** The lists of `reader`, read through the hooks. */
export function withReadHooks<Context>(
  reader: Lists,
  { beforeRead = [], afterRead = [] }: Hooks<Context, never>,
  contextOf: (signal: Signal) => Context,
): Lists {
  /** Undefined when it turns out that nothing can match. */
  async function prepare(given: QueryState, signal: Signal): Promise<QueryState | undefined> {
    let state = given;
    for (const hook of beforeRead) {
      state = await hook(state, contextOf(signal));
      if (matchesNothing(state)) return undefined;
    }
    return state;
  }

  async function check<Page extends { rows: unknown[] }>(page: Page, state: QueryState, signal: Signal): Promise<Page> {
    for (const hook of afterRead) await hook(page.rows, state, contextOf(signal));
    return page;
  }

  return {
    async *scan(given, signal) {
      const state = await prepare(given, signal);
      if (state) for await (const page of reader.scan(state, signal)) yield check(page, state, signal);
    },
    async page(given, perPage, page, signal) {
      const state = await prepare(given, signal);
      return state ? check(await reader.page(state, perPage, page, signal), state, signal) : { rows: [], total: 0 };
    },
    async count(given, signal) {
      const state = await prepare(given, signal);
      return state ? reader.count(state, signal) : 0;
    },
  };
}

/** Only as deep as hooks amend: below that lie free values, which may be of any class. */
function copyOf(value: unknown, depth: number): unknown {
  if (depth === 0 || typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => copyOf(item, depth - 1));
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyOf(item, depth - 1)]));
}

/** `warn` is the client's. */
export function newWrite(write: Pick<Write, 'verb' | 'id' | 'input' | 'body'>, warn: Warn, options = {}): Write {
  const warnings: Warning[] = [];
  return {
    ...write,
    checked: write.body,
    body: copyOf(write.body, 4) as RawRow,
    options,
    warnings,
    warn(warning) {
      warnings.push(warning);
      warn(warning);
    },
  };
}

export async function runBeforeWrite<Context>(
  { beforeWrite = [] }: Hooks<never, Context>,
  writes: readonly Write[],
  context: Context,
): Promise<void> {
  for (const hook of beforeWrite) await hook(writes, context);
}

/** The write has happened, so the caller must not let a failure here pass for the write's own. */
export async function runAfterWrite<Context>(
  { afterWrite = [] }: Hooks<never, Context>,
  write: Write,
  saved: RawRow,
  context: Context,
): Promise<void> {
  for (const hook of afterWrite) await hook(write, saved, context);
}

/** The error to report. A hook that fails itself has learnt nothing, and must not hide what the shop said. */
export async function runOnWriteError<Context>(
  { onWriteError = [] }: Hooks<never, Context>,
  write: Write,
  error: StorewireError,
  context: Context,
): Promise<StorewireError> {
  let reported = error;
  for (const hook of onWriteError) {
    try {
      reported = (await hook(write, reported, context)) ?? reported;
    } catch {}
  }
  return reported;
}

/** A batch's result for an item that went through. A delete has no `write`. */
export function savedResult<Row>(data: Row, write: Write | undefined): Result<Row> {
  return write?.warnings.length ? { ok: true, data, warnings: [...write.warnings] } : { ok: true, data };
}
