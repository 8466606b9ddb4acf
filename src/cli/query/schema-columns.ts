import { type FieldDescription, fieldAt } from '../../core/schema/description.js';
import { type Column, typedColumn } from '../output/columns.js';

export function columnAt(row: FieldDescription, path: readonly string[]): Column {
  return typedColumn(path.join('.'), fieldAt(row, path)?.kind, [...path]);
}

/** Every declared field, with objects spread over columns. They come from the schema, so they do not vary with the rows. */
export function allColumns(row: FieldDescription): Column[] {
  const leaves = (field: FieldDescription, path: string[]): string[][] => {
    const children = field.kind === 'object' ? [...(field.fields ?? [])].filter(([key]) => !key.startsWith('_')) : [];
    return children.length > 0 ? children.flatMap(([key, child]) => leaves(child, [...path, key])) : [path];
  };
  return leaves(row, []).map((path) => columnAt(row, path));
}

/** The fields of the deepest object that the path reaches, as whole paths: what could have been meant. */
export function namesBeside(row: FieldDescription, path: readonly string[]): string[] {
  const parent = path.slice(0, -1);
  const found = fieldAt(row, parent);
  const fields = (found?.item ?? found)?.fields;
  if (fields) return [...fields.keys()].map((key) => [...parent, key].join('.'));
  return parent.length > 0 ? namesBeside(row, parent) : [];
}
