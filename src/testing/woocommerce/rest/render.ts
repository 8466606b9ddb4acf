import { isRecord } from '../../../core/values.js';
import type { Json, Row, State } from '../state.js';
import { type Call, type Collection, isWordPress } from './collection.js';
import { GMT, toLocalDigits } from './dates.js';

function listIn(value: Json): string[] {
  return [value ?? []].flat().flatMap((item) => `${item}`.split(/[\s,]+/).filter(Boolean));
}

export function pick(row: Row, names: readonly string[]): Row {
  return Object.fromEntries(Object.entries(row).filter(([name]) => names.includes(name)));
}

export function omit(row: Row, names: readonly string[]): Row {
  return Object.fromEntries(Object.entries(row).filter(([name]) => !names.includes(name)));
}

function keepPaths(row: Row, paths: readonly string[]): Row {
  const kept = Object.entries(row).flatMap(([name, value]) => {
    if (paths.includes(name)) return [[name, value]];
    const inner = paths.filter((path) => path.startsWith(`${name}.`)).map((path) => path.slice(name.length + 1));
    // A path does not reach into a list: `line_items.sku` drops the lines.
    return inner.length > 0 && isRecord(value) ? [[name, keepPaths(value, inner)]] : [];
  });
  return Object.fromEntries(kept);
}

/** Applies `_fields`. */
export function selectFields(row: Row, { query }: Call): Row {
  const paths = listIn(query._fields);
  return paths.length === 0 ? row : keepPaths(row, paths);
}

export function withLocalDates(row: Row, state: State): Row {
  const shown: Row = {};
  for (const [name, value] of Object.entries(row)) {
    if (name.endsWith(GMT)) shown[name.slice(0, -GMT.length)] = value ? toLocalDigits(value, state) : null;
    shown[name] = value;
  }
  return shown;
}

export function collectionUrl({ route, parent }: Collection, row: Row, home: string): string {
  return `${home}/wp-json/${route.replace(':parent', parent ? row[parent.field] : '')}`;
}

/** A stored row with every field that the shop sends for it. */
export function present(state: State, collection: Collection, row: Row, call: Call): Row {
  const shown = withLocalDates(collection.view?.(row, call) ?? row, state);
  const href = collectionUrl(collection, row, call.home);
  shown._links = { self: [{ href: `${href}/${row.id}` }], collection: [{ href }] };
  return shown;
}

/** A stored row as the call asks for it. */
export function render(state: State, collection: Collection, row: Row, call: Call, inList = false): Row {
  const shown = present(state, collection, row, call);
  const [included, excluded] = [listIn(call.query.include_meta), listIn(call.query.exclude_meta)];
  if (included.length + excluded.length > 0) {
    const isWanted = ({ key }: Row): boolean =>
      included.length > 0 ? included.includes(key) : !excluded.includes(key);
    shown.meta_data = shown.meta_data?.filter(isWanted);
  }
  const selected = selectFields(shown, call);
  if (!inList && !isWordPress(collection)) selected._links = shown._links;

  // Embedding follows links, and `_fields` has by then removed those of a list's rows.
  const hasLinks = '_links' in selected || (!inList && listIn(call.query._fields).includes('_embedded'));
  if (call.query._embed === undefined || !hasLinks || !collection.embeds) return selected;
  const relations = listIn(call.query._embed).filter((name) => name !== '1' && name !== 'true');
  const embeds = collection.embeds(row, { ...call, query: { context: 'embed' } });
  const embedded = relations.length > 0 ? pick(embeds, relations) : embeds;
  return Object.keys(embedded).length > 0 ? { ...selected, _embedded: embedded } : selected;
}
