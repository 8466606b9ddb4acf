import type { Json, Row, State } from '../state.js';
import { type Call, type Collection, isWordPress, type Reply, type Verb } from './collection.js';
import { missingParams, Refusal } from './errors.js';
import { list } from './list.js';
import { readQuery, shapingOf } from './params.js';
import { collectionUrl, omit, render } from './render.js';
import { findRow, remove, save } from './write.js';

/** Hears of each row that a request has written. */
export type Notify = (collection: Collection, event: 'created' | 'updated' | 'deleted', row: Row, call: Call) => void;

const DENIED = { list: 'view', read: 'view', create: 'create', update: 'edit', delete: 'delete', batch: 'batch' };
const MAX_BATCH_ITEMS = 100;

export function notAllowed(verb: Verb): Refusal {
  const message = verb === 'list' ? 'Sorry, you cannot list resources.' : 'Sorry, you are not allowed to do that.';
  return new Refusal(401, `woocommerce_rest_cannot_${DENIED[verb]}`, message);
}

/** Carries out one verb of a collection. */
export function perform(
  state: State,
  notify: Notify,
  collection: Collection,
  verb: Verb,
  id: unknown,
  sent: Call,
): Reply {
  const call = { ...sent, isWrite: verb !== 'list' && verb !== 'read' };
  const shaping = shapingOf(collection);

  if (!call.signedIn) {
    if (!collection.guard) throw notAllowed(verb);
    collection.guard(verb, call, id === undefined ? undefined : findRow(collection, id, call));
  }
  if (call.parentId !== undefined) collection.parent?.check?.(call.parentId, verb);

  function write(target: unknown, request: Call, inBatch: boolean): Row {
    const before = target === undefined ? undefined : findRow(collection, target, call, collection.missingOnUpdate);
    const row = save(state, collection, request, before, inBatch);
    notify(collection, before ? 'updated' : 'created', row, call);
    return row;
  }

  function erase(target: unknown, args: Row): Row {
    const row = findRow(collection, target, call);
    const body = remove(state, collection, row, args, call);
    if (row.status !== 'trash') notify(collection, 'deleted', row, call);
    return body;
  }

  function batch(): Row {
    const show = (target: unknown, body: Row): Row =>
      render(state, collection, write(target, { ...call, body }, true), {
        ...call,
        query: omit(call.query, ['_fields']),
      });
    const actions: Record<string, (item: Json) => Row> = {
      create: (item) => attempt(0, () => show(undefined, item)),
      update: (item) => attempt(item?.id, () => show(item?.id ?? null, item)),
      delete: (item) => attempt(item, () => erase(item, { force: true })),
    };
    const lists = Object.entries(actions).filter(([name]) => Array.isArray(call.body[name]) && call.body[name].length);
    if (lists.reduce((count, [name]) => count + call.body[name].length, 0) > MAX_BATCH_ITEMS) {
      const message = `Unable to accept more than ${MAX_BATCH_ITEMS} items for this request.`;
      throw new Refusal(413, 'woocommerce_rest_request_entity_too_large', message);
    }
    return lists.length === 0 ? [] : Object.fromEntries(lists.map(([name, act]) => [name, call.body[name].map(act)]));
  }

  switch (verb) {
    case 'list':
      return list(state, collection, call);
    case 'read':
      readQuery(state, call.query, shaping);
      return { body: render(state, collection, findRow(collection, id, call), call) };
    case 'batch':
      readQuery(state, call.query, shaping);
      return { body: batch() };
    case 'delete': {
      const args = readQuery(
        state,
        { ...call.query, ...call.body },
        { ...shaping, force: 'boolean', ...collection.deleteArgs },
      );
      if (isWordPress(collection) && collection.deleteArgs?.reassign && !('reassign' in args))
        throw missingParams(['reassign']);
      return { body: erase(id, args) };
    }
    default: {
      readQuery(state, call.query, { ...shaping, ...collection.fields });
      // An id in the body wins over the one in the route.
      const row = write(verb === 'update' ? (call.body.id ?? id) : undefined, call, false);
      const body = render(state, collection, row, call);
      if (verb === 'update') return { body };
      return { body, status: 201, headers: { location: `${collectionUrl(collection, row, call.home)}/${row.id}` } };
    }
  }
}

function attempt(id: unknown, action: () => Row): Row {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refusal) return { id, error: error.toJSON() };
    throw error;
  }
}
