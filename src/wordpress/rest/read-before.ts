import { ApiError, AuthError, ConfigError, NotFoundError, StorewireError, TimeoutError } from '../../core/errors.js';
import { isRecord } from '../../core/values.js';
import type { Params } from '../../http/types.js';
import type { RawRow, Write } from '../../query/hooks.js';
import { pagedList } from './lists.js';
import { lookUpParams } from './params.js';
import type { WriteContext } from './resource.js';

/** For a look-up that only adds a check. The write reports a missing row itself, and a write-only key may not read. */
export function ifReadable<Value>(lookUp: Promise<Value>): Promise<Value | undefined> {
  return lookUp.catch((error: unknown) => {
    if (error instanceof NotFoundError || error instanceof AuthError) return undefined;
    throw error;
  });
}

/** The shop is there but ailing, so the same read may work later. Not so where a route is blocked, or a mock lacks it. */
export function isOutage(error: unknown): boolean {
  return (
    error instanceof TimeoutError ||
    (error instanceof ApiError && (error.status === 429 || (error.status >= 500 && error.status !== 501)))
  );
}

/** Which failures of a check's look-up stop the write. */
export type Stops = (error: StorewireError) => boolean;

/** As `ifReadable`, and after any other failure that does not stop them, the writes go ahead with a warning. */
export function ifCheckable<Value>(
  lookUp: Promise<Value>,
  writes: readonly Write[],
  stops: Stops = () => false,
): Promise<Value | undefined> {
  return ifReadable(lookUp).catch((error: unknown) => {
    if (!(error instanceof StorewireError) || error instanceof ConfigError || stops(error)) throw error;
    const message = `A write goes ahead without one of its checks, because the read for that failed. ${error.message}`;
    for (const { id, warn } of writes) warn({ code: 'unchecked_write', message, id });
    return undefined;
  });
}

interface Wanted {
  readonly stops?: Stops | undefined;
  readonly fields: readonly string[];
  readonly params?: Params | undefined;
  /** Spares a batch one request for each row that is in the trash, or missing. */
  readonly skipTrash?: boolean | undefined;
}

/** Sets `before` on each of these updates whose row can be read. */
export async function readBefore(writes: readonly Write[], wanted: Wanted, context: WriteContext): Promise<void> {
  for (const [write, row] of await readRows(writes, wanted, context)) write.before = row;
}

/** The row of each of these updates, for a hook that must leave `before` to others. */
export async function readRows(
  writes: readonly Write[],
  wanted: Wanted,
  context: WriteContext,
): Promise<Map<Write, RawRow | undefined>> {
  const { connection, resource, signal } = context;
  const params = { ...lookUpParams(context), ...wanted.params };
  const fields = ['id', ...wanted.fields];
  const ids = [...new Set(writes.map(({ id }) => Number(id)))];
  const rows = new Map<number, RawRow | undefined>();

  async function read(): Promise<void> {
    if (ids.length > 1) {
      const list = (resource.list ?? pagedList)(connection, resource);
      for await (const page of list.scan(
        { filters: { include: ids }, params, dates: {}, fields, fresh: true },
        signal,
      )) {
        for (const row of page.rows.filter(isRecord)) rows.set(Number(row.id), row);
      }
      if (wanted.skipTrash) return;
    }
    const request = { query: { ...params, _fields: fields.join(',') }, expect: 'object', signal } as const;
    // A list leaves out the trash.
    for (const id of ids.filter((one) => !rows.has(one))) {
      const reply = await ifReadable(connection.api.send(connection.to('GET', `${resource.path}/${id}`, request)));
      rows.set(id, reply?.body as RawRow | undefined);
    }
  }

  await ifCheckable(read(), writes, wanted.stops);
  return new Map(writes.map((write) => [write, rows.get(Number(write.id))]));
}
