import { randomBytes } from 'node:crypto';
import type { WooCommerce } from 'storewire';

export const ids = (rows: readonly { id: number }[]) => rows.map((row) => row.id);

export const isBefore10 = async (woo: WooCommerce) => Number.parseInt((await woo.info()).version, 10) < 10;

/** In an order in which they can be deleted. */
const KINDS = ['orders', 'products', 'coupons', 'categories', 'brands', 'customers', 'taxRates', 'webhooks'] as const;
type Kind = (typeof KINDS)[number];

export type ShopData = ReturnType<typeof createShopData>;

/** Rows under a name of their own, because a real shop may be in use by others. */
export function createShopData(woo: WooCommerce) {
  const tag = `contract${randomBytes(5).toString('hex')}`;
  const made = new Map<Kind, number[]>(KINDS.map((kind) => [kind, []]));

  const data = {
    tag,
    /** Bouvet Island: nobody else has a tax rate for it. */
    taxCountry: 'BV',
    ...({} as Record<'customer' | 'category' | 'mug' | 'pen' | 'shirt' | 'variation' | 'orders', any>),

    async keep(kind: Kind, creating: Promise<any> | { id: number }) {
      const row = await creating;
      made.get(kind)!.push(row.id);
      return row;
    },
    track(kind: Kind, results: readonly any[]) {
      const rows = results.filter((result) => result.ok).map((result) => result.data);
      made.get(kind)!.push(...ids(rows));
      return rows;
    },
    order: (input: object) => data.keep('orders', woo.orders().create(input)),
    product: (input: object) => data.keep('products', woo.products().create({ name: tag, ...input })),

    async fill() {
      data.customer = await data.keep('customers', woo.customers().create({ email: `${tag}@example.com` }));
      data.category = await data.keep('categories', woo.categories().create({ name: `${tag} & co` }));
      const listed = (name: string, input: object) =>
        data.product({
          name: `${tag} ${name}`,
          sku: `${tag}-${name}-sku`,
          categories: [{ id: data.category.id }],
          ...input,
        });
      data.mug = await listed('mug', { regular_price: '12.90', sale_price: '9.90' });
      data.pen = await listed('pen', { regular_price: '2', stock_status: 'outofstock' });
      data.shirt = await listed('shirt', {
        type: 'variable',
        attributes: [{ name: 'Size', variation: true, options: ['S', 'M'] }],
      });
      data.variation = await woo
        .products()
        .variations(data.shirt.id)
        .create({ sku: `${tag}-m`, regular_price: '30', attributes: [{ name: 'Size', option: 'M' }] });

      data.orders = [];
      for (const [status, product] of [
        ['pending', data.mug],
        ['processing', data.mug],
        ['on-hold', data.pen],
      ]) {
        const billing = { email: data.customer.email };
        data.orders.push(
          await data.order({
            status,
            customer_id: data.customer.id,
            billing,
            line_items: [{ product_id: product.id, quantity: 1 }],
          }),
        );
      }
    },
    async remove() {
      for (const [kind, list] of made) await woo[kind]().batch({ delete: list });
    },
  };
  return data;
}
