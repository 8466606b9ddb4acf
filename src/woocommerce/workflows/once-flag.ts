import { metaField, type WithMeta } from './meta.js';

type MetaItem = { key: string; value: string | null };

/**
 * What `once` stores on an order, under `_storewire_once_<name>`: `done`, or `pending:<id>:<run>` while the note is owed.
 * The id is that of the order's newest note before the transition, so that a rerun can tell which notes came since.
 * `run` tells apart runs that share the name. Marks from the first release lack it.
 */
export interface OnceFlag {
  readonly key: string;
  isSet(order: WithMeta): boolean;
  /** Undefined unless the note is owed. */
  pendingSince(order: WithMeta): number | undefined;
  /** The note is owed by a run with other arguments. */
  isForeign(order: WithMeta): boolean;
  pending(lastNoteId: number): MetaItem;
  done(): MetaItem;
  cleared(): MetaItem;
}

export function onceFlag(name: string, run: string): OnceFlag {
  const field = metaField<string>(`_storewire_once_${name}`);
  const parse = (order: WithMeta): string[] => /^pending:(\d+)(?::(\w+))?$/.exec(String(field.get(order))) ?? [];
  return {
    key: field.key,
    isSet: (order) => field.get(order) !== undefined,
    pendingSince(order) {
      const digits = parse(order)[1];
      return digits === undefined ? undefined : Number(digits);
    },
    isForeign: (order) => (parse(order)[2] ?? run) !== run,
    pending: (lastNoteId) => field.set(`pending:${lastNoteId}:${run}`),
    done: () => field.set('done'),
    cleared: () => field.remove(),
  };
}
