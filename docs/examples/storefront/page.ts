import { ApiError, type CartContents, type CheckoutResult, Storefront, type StoreProduct } from 'storewire/storefront';

const find = <Found extends HTMLElement>(id: string): Found => document.getElementById(id) as Found;
const fieldsOf = (id: string) => Object.fromEntries(new FormData(find<HTMLFormElement>(id))) as Record<string, string>;

/** Text becomes a text node, so nothing from the shop or the shopper is ever read as HTML. */
function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function money(amount: string, currency: { currency_prefix: string; currency_suffix: string }): string {
  return amount.replace(/^-?/, (sign) => sign + currency.currency_prefix) + currency.currency_suffix;
}

/** A refusal's message ends with the shop's own words, which are meant for the shopper. */
function showError(error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  find('error').textContent = error instanceof ApiError ? message.replace(/^.*? refused with [^:]*: /, '') : message;
}

/** An event handler that shows what goes wrong. */
const handler = (action: () => Promise<unknown>) => (event?: Event) => {
  event?.preventDefault();
  find('error').textContent = '';
  action().catch(showError);
};

async function openSession(): Promise<{ url: string; token: string }> {
  const headers = { 'Cart-Token': localStorage.getItem('cart') ?? '' };
  const response = await fetch('/session', { method: 'POST', headers });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

const { url, token } = await openSession().catch((error) => {
  showError(error);
  throw error;
});
// Across origins, the shop answers only a request with a cart's token, even for the catalogue.
const shop = new Storefront({ url, headers: { 'Cart-Token': token } });
const cart = shop.cart(token);
let shownTotal: string | undefined;

/** A handler for a call that gives the whole cart. */
const onCart = (call: () => Promise<CartContents>) => handler(async () => showCart(await call()));

function productCard(product: StoreProduct): HTMLElement {
  const { id, name, prices, variations } = product;
  const options = variations.map((one) => new Option(one.attributes.map(({ value }) => value).join(', '), `${one.id}`));
  const choice = element('select', { ariaLabel: `Options for ${name}`, hidden: options.length === 0 }, ...options);
  const onclick = onCart(() => cart.add({ id: Number(choice.value) || id }));
  const disabled = !product.is_purchasable || !product.is_in_stock;
  return element(
    'li',
    {},
    element('h3', {}, name),
    element('p', {}, `${prices.price_range ? 'From ' : ''}${money(prices.price, prices)}`),
    choice,
    element('button', { onclick, disabled }, product.is_in_stock ? 'Add to cart' : 'Sold out'),
  );
}

async function showProducts(): Promise<void> {
  const products = await shop
    .products()
    .where('catalog_visibility', 'catalog')
    .when(fieldsOf('search').text?.trim(), (query, text) => query.search(text))
    .orderBy('title')
    .limit(24)
    .get();
  find('products').replaceChildren(...(products.length > 0 ? products.map(productCard) : ['Nothing was found.']));
}

function showCart({ items, totals, coupons, shipping_rates, payment_methods, errors }: CartContents): void {
  localStorage.setItem('cart', cart.token ?? '');
  const row = (label: Node | string, amount: string, ...controls: Node[]) =>
    element('li', {}, element('span', {}, label), ...controls, element('b', {}, money(amount, totals)));

  const lines = items.map(({ key, name, variation, quantity, totals: line }) => {
    const input = element('input', {
      type: 'number',
      min: '0',
      value: `${quantity}`,
      ariaLabel: `Quantity of ${name}`,
    });
    input.onchange = onCart(() => cart.update(key, input.valueAsNumber));
    return row([name, ...variation.map(({ value }) => value)].join(', '), line.line_subtotal, input);
  });
  find('lines').replaceChildren(
    ...lines,
    ...coupons.map((coupon) => row(`Coupon ${coupon.code}`, `-${coupon.totals.total_discount}`)),
    ...(totals.total_shipping === null ? [] : [row('Shipping', totals.total_shipping)]),
    row('Tax', totals.total_tax),
  );
  shownTotal = totals.total_price;
  find('total').textContent = money(totals.total_price, totals);

  const rates = shipping_rates[0]?.shipping_rates ?? [];
  find('rates').replaceChildren(
    ...rates.map((rate) => new Option(`${rate.name}, ${money(rate.price, rate)}`, rate.rate_id, false, rate.selected)),
  );
  const chosen = find<HTMLSelectElement>('payment').value;
  find('payment').replaceChildren(...payment_methods.map((id) => new Option(id, id, false, id === chosen)));
  find('filled').hidden = items.length === 0;
  find('empty').hidden = items.length > 0;
  if (errors.length > 0) showError(errors.map(({ message }) => message).join(' '));
}

async function showOrder({ order_id, order_number, order_key, billing_address }: CheckoutResult): Promise<void> {
  const proof = { key: order_key, billing_email: billing_address.email };
  find('order').textContent = `Thank you, ${billing_address.first_name}. Your order is number ${order_number}.`;
  const { status, totals } = await shop.order(order_id, proof);
  find('order').append(` It comes to ${money(totals.total_price, totals)}, and is ${status}.`);
}

async function placeOrder(): Promise<void> {
  const address = fieldsOf('address');
  const payment_method = find<HTMLSelectElement>('payment').value;
  const button = find<HTMLButtonElement>('buy');
  button.disabled = true;
  try {
    const addresses = { billing_address: address, shipping_address: address };
    const result = await cart.checkout({ ...addresses, payment_method, expected_total: shownTotal });
    const { redirect_url } = result.payment_result;
    // The order is still pending when the gateway takes the money on a page of its own.
    if (result.status === 'pending' && /^https?:/.test(redirect_url)) return location.assign(redirect_url);
    showCart(await cart.get());
    await showOrder(result);
  } catch (error) {
    if (error instanceof ApiError && error.code === 'total_changed') showCart(await cart.get());
    throw error;
  } finally {
    button.disabled = false;
  }
}

/** Tax and shipping depend on these. */
const updatePlace = onCart(() => {
  const { country, postcode } = fieldsOf('address');
  return cart.updateCustomer({ billing_address: { country, postcode }, shipping_address: { country, postcode } });
});

find('search').onsubmit = handler(showProducts);
find('coupon').onsubmit = onCart(() => cart.applyCoupon(fieldsOf('coupon').code ?? ''));
find('rates').onchange = onCart(() => cart.selectShippingRate({ rate_id: find<HTMLSelectElement>('rates').value }));
find('country').onchange = updatePlace;
find('postcode').onchange = updatePlace;
find('address').onsubmit = handler(placeOrder);
handler(() => Promise.all([showProducts(), cart.get().then(showCart)]))();
