import { isRecord, setOwn } from '../values.js';
import type { FieldDescription, Reading } from './description.js';
import { asObject, MISFIT, toText } from './readers.js';

/** Reads `before`, which is `parent[key]`, and puts the result in its place. */
export function readChild(
  parent: object,
  key: string | number,
  before: unknown,
  field: FieldDescription,
  reading: Reading,
): void {
  const hasParts = field.fields !== undefined || field.item !== undefined;
  // Most values are plain and already right, and need no path.
  let after = hasParts ? undefined : field.read(before, reading);
  if (!hasParts && after === before) return;
  reading.path.push(key);
  if (hasParts) after = field.read(before, reading);
  if (after === MISFIT) after = reading.misfit(before, field);
  reading.path.pop();
  if (after === before) return;
  reading.replaced.push([parent, key, before]);
  const parts = parent as Record<string, unknown>;
  if (after === undefined) delete parts[key];
  else if (key === '__proto__') setOwn(parent, key, after);
  else parts[key] = after;
}

export function readObject(fields: ReadonlyMap<string, FieldDescription>, value: unknown, reading: Reading): unknown {
  const object = asObject(value);
  if (!isRecord(object)) return MISFIT;
  let missing = fields.size;
  // Over the object's keys and not the schema's, because the engine then reads each value without a look-up.
  for (const key in object) {
    const field = fields.get(key);
    if (!field) continue;
    missing--;
    const before = object[key];
    if (typeof before !== 'string' || field.read !== toText) readChild(object, key, before, field, reading);
  }
  if (missing > 0) {
    for (const [key, field] of fields) if (!(key in object)) readChild(object, key, undefined, field, reading);
  }
  return object;
}
