import { choice } from '../rest/args.js';
import type { Collection } from '../rest/collection.js';
import { Refusal } from '../rest/errors.js';
import { by } from '../rest/filters.js';
import { omit } from '../rest/render.js';
import type { Row, State } from '../state.js';

export const NO_SUCH_ORDER = 'woocommerce_rest_shop_order_invalid_id';

function blankNote(state: State): Row {
  return { author: 'WooCommerce', date_created_gmt: state.now(), note: '', customer_note: false };
}

export function addNote(state: State, orderId: number, note: string): void {
  state.notes.put({ id: state.notes.nextId, ...blankNote(state), note, order_id: orderId });
}

export function notes(state: State): Collection {
  return {
    route: 'wc/v3/orders/:parent/notes',
    table: state.notes,
    verbs: ['list', 'read', 'create', 'delete'],
    parent: {
      field: 'order_id',
      check(id, verb) {
        const code = verb === 'list' ? NO_SUCH_ORDER : 'woocommerce_rest_order_invalid_id';
        if (!state.orders.get(id)) throw new Refusal(404, code, 'Invalid order ID.');
      },
    },
    missing: 'woocommerce_rest_invalid_id',
    filters: {
      type: {
        spec: choice('any', 'customer', 'internal'),
        keep: (type) => (note) => type === 'any' || note.customer_note === (type === 'customer'),
      },
    },
    sorts: { date: by('date_created_gmt') },
    defaultSort: ['date', 'desc'],
    paging: 'bare',
    fields: { note: 'string', customer_note: 'boolean', added_by_user: 'boolean' },
    required: ['note'],
    blank: () => blankNote(state),
    write(note, input) {
      if (input.added_by_user) note.author = state.users.get(state.adminId)?.username;
    },
    unforced: 'refuse',
    view: (note) => omit(note, ['order_id']),
  };
}
