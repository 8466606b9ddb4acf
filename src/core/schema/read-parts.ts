import { isRecord } from '../values.js';
import type { FieldDescription, Reading } from './description.js';
import { asObject, MISFIT, toText } from './readers.js';

export function readChild(field: FieldDescription, value: unknown, key: string | number, reading: Reading): unknown {
  reading.path.push(key);
  let result = field.read(value, reading);
  if (result === MISFIT) {
    reading.misfit(value, field);
    result = field.read(undefined, reading);
  }
  reading.path.pop();
  return result;
}

function readField(
  object: Record<string, unknown>,
  key: string,
  before: unknown,
  field: FieldDescription,
  reading: Reading,
): void {
  const after = readChild(field, before, key, reading);
  if (after === before) return;
  if (after === undefined) delete object[key];
  else object[key] = after;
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
    if (typeof before !== 'string' || field.read !== toText) readField(object, key, before, field, reading);
  }
  if (missing > 0) {
    for (const [key, field] of fields) if (!(key in object)) readField(object, key, undefined, field, reading);
  }
  return object;
}
