import type { FakeShop } from '../testing/woocommerce/shop.js';
import { WooCommerce } from '../woocommerce/client.js';

/** The fake shop starts without refunds. This makes one with a line and one without, both of earlier orders. */
export async function addRefunds(shop: FakeShop): Promise<void> {
  const orders = new WooCommerce({ ...shop.options, rateLimit: false }).orders();
  const [returned, late] = await orders.where('status', 'completed').orderBy('id').limit(2).get();
  const line = returned?.line_items[0];
  if (!returned || !line || !late) return;
  const refund_tax = line.taxes.map(({ id, total }) => ({ id, refund_total: total }));
  const line_items = [{ id: line.id, quantity: line.quantity, refund_total: line.total, refund_tax }];
  await orders.refunds(returned.id).create({ reason: 'Returned', line_items, api_refund: false, api_restock: false });
  await orders.refunds(late.id).create({ reason: 'Late delivery', amount: '5.00', api_refund: false });
}
