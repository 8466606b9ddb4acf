import Big from 'big.js';
import type { Order } from '../../woocommerce/schemas/order.js';
import { openClient } from '../clients.js';
import { Connections } from '../config/connections.js';
import type { Context } from '../context.js';
import { column } from '../output/columns.js';
import { fixedLayout, Printer } from '../output/printer.js';

const COLUMNS = [
  column('id', true),
  column('date_created'),
  column('billing.email'),
  column('total', true),
  column('currency'),
];

/** The first thing to run, and so the only command that turns to the fake shop by itself. */
export async function overview(given: Context): Promise<void> {
  const { host, messages, globals } = given;
  const namesSettings = globals.config !== undefined || globals.dotenv !== undefined;
  const isUnset = !globals.demo && !namesSettings && new Connections(given).candidates(['woocommerce']).length === 0;
  const context = isUnset ? { ...given, globals: { ...globals, demo: true } } : given;
  if (isUnset) messages.warn('WOO_URL, WOO_KEY and WOO_SECRET are not set, so this is the fake shop.');
  const woo = await openClient(context, ['woocommerce']);
  const orders = woo
    .orders()
    .where('status', 'processing')
    .select('id', 'date_created', 'billing', 'total', 'currency');

  const sums = new Sums();
  async function* pages(): AsyncGenerator<unknown[]> {
    for await (const rows of orders.pages({ signal: host.signal })) {
      for (const order of rows) sums.add(order);
      yield rows;
    }
  }
  const count = await new Printer(context, { format: 'table' }).list(pages(), fixedLayout(COLUMNS));
  messages.note(`${count} in processing at ${woo.url}${count > 0 ? `, worth ${sums}` : ''}.`);
}

/** Exact totals by currency, with as many decimals as the shop uses. */
class Sums {
  readonly #byCurrency = new Map<string, { sum: Big; places: number }>();

  add({ total, currency }: Pick<Order, 'total' | 'currency'>): void {
    const { sum = new Big(0), places = 0 } = this.#byCurrency.get(currency) ?? {};
    const ownPlaces = total.split('.')[1]?.length ?? 0;
    this.#byCurrency.set(currency, { sum: sum.plus(total || 0), places: Math.max(places, ownPlaces) });
  }

  toString(): string {
    return [...this.#byCurrency].map(([code, { sum, places }]) => `${sum.toFixed(places)} ${code}`).join(' and ');
  }
}
