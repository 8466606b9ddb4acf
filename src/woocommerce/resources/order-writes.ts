import { type BatchLists, ConfigError, type Result } from '../../core/errors.js';
import { isRecord, show } from '../../core/values.js';
import { finders } from '../../query/terminals.js';
import { batchMethod } from '../../wordpress/rest/batch.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import type { HookContext, Resource, WriteContext } from '../../wordpress/rest/resource.js';
import { writeMethods } from '../../wordpress/rest/writes.js';
import type { Body } from '../inputs/body.js';
import { valuesBeyond } from './choices.js';
import { checkStatuses } from './order-statuses.js';
import { products } from './products.js';
import { linesOf, rememberLines, settleReadLines } from './read-lines.js';

export async function checkOrderWrites(orders: readonly Body[], verb: string, context: WriteContext): Promise<void> {
  if (verb === 'batch') await checkStatuses(valuesBeyond(orders, 'status', []), context);
  await checkSkus(orders, context);
  await settleReadLines(orders, context);
}

/** For a SKU that it does not know, the shop adds a nameless line that costs nothing. */
async function checkSkus(orders: readonly Body[], { connection, signal }: HookContext): Promise<void> {
  const lines = orders.flatMap((order) => linesOf(order, 'line_items'));
  const skus = valuesBeyond(lines, 'sku', []);
  if (skus.length === 0) return;
  const stock = products(connection).select('sku').fresh();
  const listable = skus.filter((sku) => !sku.includes(','));
  const found = listable.length > 1 ? await stock.sku(listable).get({ signal }) : [];
  const known = new Set(found.map(({ sku }) => sku));
  // The shop ignores case and accents, so it has the last word on the others.
  for (const sku of skus) {
    if (known.has(sku) || (await stock.sku(sku).first({ signal }))) continue;
    throw new ConfigError(`No product has the SKU ${show(sku)}, so its line would be empty. Nothing was written.`);
  }
}

/** An id that the shop does not know makes such a line too. The reply shows it, which spares each write a request. */
function warnOfEmptyLines(connection: Connection, input: unknown, order: unknown): void {
  if (!isRecord(input) || !isRecord(order)) return;
  const saved = linesOf(order, 'line_items');
  if (!saved.some((line) => line.product_id === 0)) return;
  const present = new Set(saved.flatMap((line) => [line.product_id, line.variation_id]));
  for (const [index, line] of linesOf(input, 'line_items').entries()) {
    const wanted = line.variation_id || line.product_id;
    const isRemoval = line.quantity === 0 || line.product_id === null;
    if (!wanted || isRemoval || present.has(wanted)) continue;
    connection.api.settings.warn({
      code: 'unknown_product',
      message: `The shop has no product ${show(wanted)}, but saved order ${show(order.id)} with a line that has no product and, unless you set one, no price. Correct or remove that line.`,
      id: order.id as number | undefined,
      path: `line_items.${index}`,
    });
  }
}

type Verb = (this: object, ...args: unknown[]) => Promise<unknown>;

/** The verbs of orders that look at their reply. */
export function observedVerbs(connection: Connection, resource: Resource): object {
  const verbs = { ...finders, ...writeMethods(connection, resource), ...batchMethod(connection, resource) };

  function observed(name: string, observe: (reply: unknown, args: unknown[]) => void): Verb {
    return async function (...args) {
      const reply = await ((verbs as Record<string, unknown>)[name] as Verb).apply(this, args);
      observe(reply, args);
      return reply;
    };
  }

  return {
    find: observed('find', (order) => rememberLines(connection, order)),
    findOrFail: observed('findOrFail', (order) => rememberLines(connection, order)),
    create: observed('create', (order, [input]) => warnOfEmptyLines(connection, input, order)),
    update: observed('update', (order, [, input]) => warnOfEmptyLines(connection, input, order)),
    batch: observed('batch', (results, [inputs]) => {
      for (const list of ['create', 'update'] as const) {
        for (const [index, result] of (results as BatchLists<Result<unknown>>)[list].entries()) {
          if (result.ok) warnOfEmptyLines(connection, (inputs as BatchLists<unknown>)[list][index], result.data);
        }
      }
    }),
  };
}
