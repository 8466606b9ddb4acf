/** The plugin's docs do not give the field names around its orders, so every likely form is read. */
import { ResponseError } from '../core/errors.js';
import { redactDeep } from '../core/redact.js';
import { toId } from '../core/schema/fields.js';
import { isRecord, show } from '../core/values.js';
import { hasShape } from '../http/json.js';
import type { Reply } from '../http/types.js';
import type { RawPage } from '../query/source.js';

/** The records that may hold the list or its total, outermost first. */
function layersOf(body: unknown): Record<string, unknown>[] {
  return isRecord(body) ? [body, body.data, body.pagination, body.meta].filter(isRecord) : [];
}

export function readList({ body, headers }: Reply, secrets: readonly string[]): RawPage {
  const layers = layersOf(body);
  const list = [body, ...layers.flatMap((layer) => [layer.orders, layer.data])].find((it) => hasShape(it, 'list'));
  if (!list || layers[0]?.success === false) {
    throw new ResponseError(
      `The reply holds no list of UTB orders, either bare or under orders or data; its fields are ${show(redactDeep(Object.keys(layers[0] ?? {}), secrets))}. request() shows it as it is.`,
    );
  }
  const totals = [...layers.flatMap((layer) => [layer.total, layer.total_orders]), headers.get('x-wp-total')];
  return { rows: Object.values(list), total: totals.map(toId).find((total) => typeof total === 'number') };
}

/** An order has a field named `order` itself, so a wrapper is told by the `order` inside what it wraps. */
export function readOrder(body: unknown): unknown {
  const [outer] = layersOf(body);
  return [outer?.data, outer?.order].find((inner) => isRecord(inner) && isRecord(inner.order)) ?? body;
}

export function idOf(row: unknown): number {
  const id = toId(isRecord(row) && isRecord(row.order) ? row.order.id : undefined);
  if (typeof id === 'number') return id;
  throw new ResponseError(
    'A UTB order has no readable order.id, so the reply cannot be trusted. request() shows it as it is.',
  );
}
