import { ConfigError } from '../../core/errors.js';
import type { FieldKind } from '../../core/schema/description.js';
import { isRecord, setOwn, show } from '../../core/values.js';

/** A field, or a part of one, such as `billing.email`. */
export interface Column {
  readonly name: string;
  readonly path: readonly string[];
  /** Undefined for a field that no schema declares. */
  readonly kind?: FieldKind | undefined;
  /** An amount, a count or an id. */
  readonly numeric: boolean;
}

export function column(name: string, numeric = false): Column {
  return { name, path: name.split('.'), numeric };
}

/** A column whose kind gives a workbook's cells their type. */
export function typedColumn(name: string, kind: FieldKind | undefined, path = name.split('.')): Column {
  return { name, path, kind, numeric: kind === 'id' || kind === 'money' || kind === 'number' };
}

/** The names in one or more `--fields`. */
export function fieldNames(lists: readonly string[]): string[] {
  const names = lists.flatMap((list) => list.split(',')).map((name) => name.trim());
  if (names.every((name) => !name.split('.').includes(''))) return [...new Set(names)];
  throw new ConfigError(`--fields takes names such as id,total,billing.email, but got ${show(lists.join(','))}.`);
}

function child(value: unknown, key: string): unknown {
  return isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined;
}

/** A path through a list gives a value for each item. */
export function valueAt(value: unknown, path: readonly string[]): unknown {
  const [key, ...rest] = path;
  if (key === undefined) return value;
  return Array.isArray(value) ? value.flatMap((item) => valueAt(item, path)) : valueAt(child(value, key), rest);
}

/** A row with only these paths, nested as they were. What a row lacks is null, so that all rows have one shape. */
export function project(value: unknown, paths: readonly (readonly string[])[]): unknown {
  if (paths.some((path) => path.length === 0)) return value ?? null;
  if (Array.isArray(value)) return value.map((item) => project(item, paths));
  if (!isRecord(value)) return null;
  const projected = {};
  for (const key of new Set(paths.map(([first]) => first as string))) {
    const below = paths.filter(([first]) => first === key).map((path) => path.slice(1));
    setOwn(projected, key, project(child(value, key), below));
  }
  return projected;
}

/** A value as the text of a cell. `plain` renders each text, number or boolean that is not inside JSON. */
export function cellText(value: unknown, plain: (value: unknown) => string = String, separator = ', '): string {
  if (value === undefined || value === null) return '';
  if (typeof value !== 'object') return plain(value);
  const isPlainList = Array.isArray(value) && value.every((item) => typeof item !== 'object' || item === null);
  return isPlainList ? value.map((item) => cellText(item, plain)).join(separator) : JSON.stringify(value);
}
