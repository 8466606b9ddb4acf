import { metaField, type WithMeta } from './meta.js';

type MetaItem = { key: string; value: string | null };

/**
 * What `once` stores on an order, under `_storewire_once_<name>`: `done`, or `pending:<id>` while the note is owed.
 * The id is that of the order's newest note before the transition, so that a rerun can tell which notes came since.
 */
export interface OnceFlag {
  readonly key: string;
  isSet(order: WithMeta): boolean;
  /** Undefined unless the note is owed. */
  pendingSince(order: WithMeta): number | undefined;
  pending(lastNoteId: number): MetaItem;
  done(): MetaItem;
  cleared(): MetaItem;
}

export function onceFlag(name: string): OnceFlag {
  const field = metaField<string>(`_storewire_once_${name}`);
  return {
    key: field.key,
    isSet: (order) => field.get(order) !== undefined,
    pendingSince(order) {
      const digits = /^pending:(\d+)$/.exec(String(field.get(order)))?.[1];
      return digits === undefined ? undefined : Number(digits);
    },
    pending: (lastNoteId) => field.set(`pending:${lastNoteId}`),
    done: () => field.set('done'),
    cleared: () => field.remove(),
  };
}
