import { ConfigError } from '../../core/errors.js';
import { positiveInteger } from '../../core/options.js';
import { isRecord, show } from '../../core/values.js';
import type { Collection, Keep } from './rest/collection.js';
import { dateFieldOf, GMT, toUtcDigits, touched } from './rest/dates.js';
import { withMetaIds } from './rest/meta.js';
import { present } from './rest/render.js';
import type { Row, State } from './state.js';

/** A row as the shop sends it, before a client has read it: `_gmt` dates have no `Z`. */
export interface FakeRow {
  /** As the API shows it. */
  id: number;
  [field: string]: unknown;
}

/** Direct access to one kind of row: no request, no validation, no webhook. */
export interface FakeRows {
  /** Undefined when there is no such row. */
  get(id: number): FakeRow | undefined;
  /** Ascending. */
  ids(): number[];
  /** By ascending id. */
  all(): FakeRow[];
  /** Stores a row. Fields that are left out, the id too, are filled in. */
  add(fields?: object): FakeRow;
  /** Changes fields, and sets the modification time to now unless it is among them. */
  update(id: number, fields: object): FakeRow;
  /** Deletes a row for good. False when there was none. */
  remove(id: number): boolean;
}

/** A row that cannot be shown would break every list that it is in. */
function checkShape(name: string, held: unknown, value: unknown): void {
  if (Array.isArray(held) && (!Array.isArray(value) || value.includes(null)))
    throw new ConfigError(`${name} must be a list without nulls, but is ${show(value)}.`);
  if (isRecord(held) && !isRecord(value)) throw new ConfigError(`${name} must be an object, but is ${show(value)}.`);
}

/** Of a pair of dates, the `_gmt` one wins. */
function merge(state: State, draft: Row, given: Row): void {
  for (const [name, value] of Object.entries(given)) {
    const dateField = dateFieldOf(draft, name);
    if (!dateField) {
      checkShape(name, draft[name], value);
      draft[name] = isRecord(draft[name]) && isRecord(value) ? { ...draft[name], ...value } : value;
    } else if (name === dateField || !(dateField in given)) {
      draft[dateField] = value === null ? null : toUtcDigits(value, name.endsWith(GMT), state);
      if (draft[dateField] === undefined)
        throw new ConfigError(`${name} must be a Date or ISO 8601 text, but is ${show(value)}.`);
    }
  }
  if (given.meta_data) draft.meta_data = withMetaIds(state, given.meta_data);
}

function store(state: State, collection: Collection, draft: Row, fields: unknown): Row {
  if (!isRecord(fields)) throw new ConfigError(`A row of the fake shop must be an object, but is ${show(fields)}.`);
  const given = structuredClone(Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)));
  merge(state, draft, given);
  collection.complete?.(draft, given);
  return collection.table.put(draft);
}

export function addRow(state: State, collection: Collection, fields: object): Row {
  const id = positiveInteger("A row's id", (fields as Row | null)?.id ?? collection.table.nextId);
  if (collection.table.get(id))
    throw new ConfigError(`The fake shop already has a row ${id} in ${collection.route}. Pass another id, or none.`);
  return store(state, collection, { id, ...collection.blank() }, fields);
}

export function showRow(state: State, collection: Collection, row: Row): FakeRow {
  const call = { home: state.home, signedIn: true, query: {}, body: {} };
  return JSON.parse(JSON.stringify(present(state, collection, row, call)));
}

export function directRows(
  state: State,
  collection: Collection,
  owns: Keep = collection.owns ?? (() => true),
): FakeRows {
  const { table } = collection;
  const shown = (row: Row): FakeRow => showRow(state, collection, row);
  const stored = (): Row[] =>
    table
      .all()
      .filter(owns)
      .sort((a, b) => a.id - b.id);

  function find(id: number): Row | undefined {
    const row = table.get(id);
    return row && owns(row) ? row : undefined;
  }

  return {
    get(id) {
      const row = find(id);
      return row && shown(row);
    },
    ids: () => stored().map((row) => row.id),
    all: () => stored().map(shown),
    add: (fields = {}) => shown(addRow(state, collection, fields)),
    update(id, fields) {
      const row = find(id);
      if (!row) throw new ConfigError(`The fake shop has no row ${show(id)} in ${collection.route}.`);
      return shown(
        store(
          state,
          collection,
          touched(structuredClone(row), state),
          isRecord(fields) ? { ...fields, id: row.id } : fields,
        ),
      );
    },
    remove(id) {
      const row = find(id);
      if (row) collection.removing?.(row, {});
      return row !== undefined && table.remove(row.id);
    },
  };
}
