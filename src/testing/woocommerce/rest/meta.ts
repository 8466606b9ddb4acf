import type { Row, State } from '../state.js';
import type { Spec } from './args.js';

export const META: Spec = { listOf: { fields: { id: 'integer', key: 'string', value: 'any' } } };

/** An entry without a known id replaces the first one with its key and removes the others. A null value deletes. */
export function mergeMeta(state: State, held: readonly Row[], changes: readonly Row[]): Row[] {
  let entries = [...held];
  for (const { id, key, value = null } of changes) {
    const isKnown = entries.some((entry) => entry.id === id);
    const [target, ...repeats] = entries.filter((entry) => (isKnown ? entry.id === id : entry.key === key));
    const changed = { id: target?.id ?? state.nextPartId(), key: key ?? target?.key, value: stored(value) };
    entries = target ? entries.map((entry) => (entry === target ? changed : entry)) : [...entries, changed];
    entries = entries.filter((entry) => entry.value !== null && !repeats.includes(entry));
  }
  return entries;
}

/** The database keeps a scalar as text. */
function stored(value: unknown): unknown {
  if (typeof value === 'boolean') return value ? '1' : '';
  return typeof value === 'number' ? String(value) : value;
}

/** Entries that were put in directly, each with an id. */
export function withMetaIds(state: State, entries: readonly Row[] = []): Row[] {
  return entries.map((entry) => ({ ...entry, id: state.nextPartId(entry.id) }));
}
