import { isRecord } from '../../../core/values.js';
import type { Row, State } from '../state.js';
import { readArgs } from './args.js';
import { type Call, type Collection, isWordPress } from './collection.js';
import { dateFieldOf, GMT, toUtcDigits, touched } from './dates.js';
import { missingParams, Refusal } from './errors.js';
import { mergeMeta } from './meta.js';
import { omit, pick, render } from './render.js';

export function findRow(collection: Collection, id: unknown, call: Call, status = 404): Row {
  const { table, owns, parent, missing } = collection;
  const row = table.get(id);
  if (row && (owns?.(row) ?? true) && (!parent || row[parent.field] === call.parentId)) return row;
  throw new Refusal(status, missing, 'Invalid ID.');
}

function copyPlainValues(state: State, draft: Row, input: Row): void {
  for (const [name, value] of Object.entries(input)) {
    const dateField = dateFieldOf(draft, name);
    const held = draft[name];
    if (dateField) draft[dateField] = toUtcDigits(value, name.endsWith(GMT), state) ?? null;
    else if (name === 'meta_data') draft.meta_data = mergeMeta(state, held, value);
    else if (isRecord(held) && isRecord(value)) Object.assign(held, pick(value, Object.keys(held)));
    else if (name in draft && ![value].flat().some(isRecord) && ![held].flat().some(isRecord)) draft[name] = value;
  }
}

/** Creates a row or, given `before`, updates it. Nothing is stored when it throws. */
export function save(state: State, collection: Collection, call: Call, before?: Row, inBatch = false): Row {
  const { table, parent, fields, required = [] } = collection;
  const given = { ...call.query, ...call.body };
  const absent = before ? [] : required.filter((name) => given[name] == null);
  if (absent.length > 0) throw missingParams(absent);
  const input = readArgs(given, fields, inBatch);

  const draft = before
    ? touched(structuredClone(before), state)
    : { id: table.nextId, ...collection.blank(), ...(parent && { [parent.field]: call.parentId }) };
  copyPlainValues(state, draft, input);
  collection.write?.(draft, input, before, call);
  return table.put(draft);
}

/** Trashes or deletes a row, and returns the reply's body. */
export function remove(state: State, collection: Collection, row: Row, args: Row, call: Call): Row {
  const prefix = isWordPress(collection) ? 'rest' : 'woocommerce_rest';
  const isLikeWordPress = isWordPress(collection) || collection.deletesLikeWordPress;
  if (args.force || collection.unforced === 'delete') {
    const previous = render(state, collection, row, call);
    collection.removing?.(row, args);
    collection.table.remove(row.id);
    return isLikeWordPress ? { deleted: true, previous: omit(previous, ['_links']) } : previous;
  }
  if (collection.unforced === 'refuse')
    throw new Refusal(501, `${prefix}_trash_not_supported`, 'This resource does not support trashing.');
  if (row.status === 'trash') throw new Refusal(410, `${prefix}_already_trashed`, 'It has already been deleted.');
  const asItWas = render(state, collection, row, call);
  collection.trashing?.(row);
  const freedSlug = row.slug && { slug: `${row.slug}__trashed` };
  const trashed = collection.table.put({ ...touched(row, state), ...freedSlug, status: 'trash' });
  return isLikeWordPress ? render(state, collection, trashed, call) : asItWas;
}
