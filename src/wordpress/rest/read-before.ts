import { AuthError, NotFoundError } from '../../core/errors.js';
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

interface Wanted {
  readonly fields: readonly string[];
  readonly params?: Params | undefined;
  /** Spares a batch one request for each row that is in the trash, or missing. */
  readonly skipTrash?: boolean | undefined;
}

/** Sets `before` on each of these updates whose row can be read. */
export async function readBefore(writes: readonly Write[], wanted: Wanted, context: WriteContext): Promise<void> {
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

  await ifReadable(read());
  for (const write of writes) write.before = rows.get(Number(write.id));
}
