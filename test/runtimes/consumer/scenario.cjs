/** What every runtime must manage. `modules` are the entry points, however that runtime loaded them. */
exports.scenario = async ([storewire, webhooks, testing, storefront], { options, delivery }) => {
  const woo = new storewire.WooCommerce(options);
  const orders = await woo.orders().where('status', 'processing').get();
  const { id } = await woo.products().create({ name: 'Árvíztűrő sample', regular_price: 12.5 });
  const product = await woo.products().findOrFail(id);
  const refusal = await new storewire.WooCommerce({ ...options, consumerSecret: 'cs_wrong' })
    .orders()
    .first()
    .catch((error) => error);

  const { secret, body, headers } = delivery;
  const signed = { scheme: 'woocommerce', secret, signature: headers['x-wc-webhook-signature'] };
  const received = [];
  const receiver = webhooks.createReceiver({ scheme: 'woocommerce', secret });
  receiver.on('order.created', (event) => received.push(event.data.id));
  const reply = await receiver.handle(new Request('https://app.example/webhooks', { method: 'POST', headers, body }));

  const shop = new storefront.Storefront({ url: options.url });
  const cart = shop.cart();
  await Promise.all([cart.add({ id }), cart.add({ id })]);
  const expiry = await shop
    .cart('expired')
    .get()
    .catch((error) => error);

  return {
    cart: [(await cart.get()).totals.total_items, expiry instanceof storewire.ApiError, expiry.code],
    orderIds: orders.map((order) => order.id),
    product: [product.name, product.regular_price],
    isAuthError: refusal instanceof storewire.AuthError,
    genuine: await webhooks.verifyWebhook({ ...signed, body }),
    altered: await webhooks.verifyWebhook({ ...signed, body: `${body} ` }),
    received: [reply.status, ...received],
    fakeOrders: await new storewire.WooCommerce(testing.createFakeShop({ orders: 7 }).options).orders().count(),
  };
};
