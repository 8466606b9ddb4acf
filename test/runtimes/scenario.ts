import { WooCommerce } from 'storewire';
import { buildWooDelivery, createFakeShop } from 'storewire/testing';

export const ORDER_COUNT = 250;

/** A shop on loopback, with the input for consumer/scenario.cjs and the result that it must give. */
export async function serveScenario() {
  const shop = createFakeShop({ orders: ORDER_COUNT });
  const served = await shop.listen();
  const orders = await new WooCommerce(shop.options).orders().get();
  const secret = 'sample-signing-secret';
  const request = await buildWooDelivery({ secret, topic: 'order.created', data: orders[0] });
  const delivery = { secret, headers: Object.fromEntries(request.headers), body: await request.text() };
  const { url, consumerKey, consumerSecret } = served.options;

  return {
    close: served.close,
    orders,
    env: {
      INPUT: JSON.stringify({ options: served.options, delivery }),
      WOO_URL: url,
      WOO_KEY: consumerKey,
      WOO_SECRET: consumerSecret,
    },
    expected: {
      orderIds: orders.filter(({ status }) => status === 'processing').map(({ id }) => id),
      product: ['Árvíztűrő sample', '12.5'],
      cart: ['25.00', true, 'cart_expired'],
      isAuthError: true,
      genuine: true,
      altered: false,
      received: [200, orders[0]!.id],
      fakeOrders: 7,
    },
  };
}
