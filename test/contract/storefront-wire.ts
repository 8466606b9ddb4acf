import { expect, it } from 'vitest';

/** What the client relies on, asked without it, so that the fake is held to the real shop. */
export function wireTests({ raw, rows, tag }, getOptions) {
  const newCart = async () => ({ 'cart-token': (await raw('GET', 'cart')).headers.get('cart-token') });
  const claims = (token) => JSON.parse(Buffer.from(token.split('.')[1], 'base64url').toString());
  const pen = () => ({ id: rows.pen.id, quantity: 1 });

  it('gives a token for 48 hours, and a new cart for a bad one', async () => {
    const { user_id, iat, exp } = claims((await newCart())['cart-token']);
    expect(Math.round((exp - iat) / 3600)).toBe(48);
    const { status, headers, body } = await raw('GET', 'cart', { 'cart-token': 'a.b.c' });
    expect([status, body.items, headers.get('user-id')]).toEqual([200, [], '0']);
    expect(claims(headers.get('cart-token')).user_id).not.toBe(user_id);
  });

  it("gives the keys' user's cart to a request with keys", async () => {
    const { consumerKey, consumerSecret } = getOptions();
    const { headers } = await raw('GET', 'cart', {
      authorization: `Basic ${btoa(`${consumerKey}:${consumerSecret}`)}`,
    });
    expect(Number(headers.get('user-id'))).toBeGreaterThan(0);
  });

  it('takes a write only with a token or a nonce', async () => {
    const refused = await raw('POST', 'cart/add-item', {}, pen());
    expect([refused.status, refused.body.code]).toEqual([401, 'woocommerce_rest_missing_nonce']);
    expect(claims(refused.headers.get('cart-token')).user_id).toMatch(/^t_/);
    const wrong = await raw('POST', 'cart/add-item', { nonce: 'wrong' }, pen());
    expect([wrong.status, wrong.body.code]).toEqual([403, 'woocommerce_rest_invalid_nonce']);
    const nonce = refused.headers.get('nonce');
    expect((await raw('POST', 'cart/add-item', { nonce }, pen())).status).toBe(201);
    expect((await raw('GET', 'cart', { nonce })).body.items).toEqual([]);
  });

  it('lets parallel writes overwrite each other', async () => {
    const cart = await newCart();
    await Promise.all(Array.from({ length: 8 }, () => raw('POST', 'cart/add-item', cart, pen())));
    expect((await raw('GET', 'cart', cart)).body.items_count).toBeLessThan(8);
  });

  it('lets another origin read only with a valid token', async () => {
    const origin = 'https://front.example';
    const allowed = async (method, path, headers) =>
      (await raw(method, path, { origin, ...headers })).headers.get('access-control-allow-origin');
    const cart = await newCart();
    for (const path of ['cart', 'products?per_page=1']) {
      expect(await allowed('GET', path, {})).toBeNull();
      expect(await allowed('GET', path, { 'cart-token': 'a.b.c' })).toBeNull();
      expect(await allowed('GET', path, cart)).toBe(origin);
    }
    const asked = { 'access-control-request-method': 'POST', 'access-control-request-headers': 'cart-token' };
    const { headers } = await raw('OPTIONS', 'cart/add-item', { origin, ...asked });
    expect(headers.get('access-control-allow-origin')).toBe(origin);
    expect(headers.get('access-control-allow-headers')).toMatch(/Content-Type.*Cart-Token/);
    expect(headers.get('access-control-allow-headers')).not.toMatch(/user-agent/i);
    expect(headers.get('access-control-expose-headers')).toBe('X-WP-Total, X-WP-TotalPages, Link, Cart-Token');
  });

  it('counts in minor units, and ignores what it cannot use', async () => {
    const found = async (query) => (await raw('GET', `products?search=${tag}&${query}`)).body.map(({ id }) => id);
    expect(await found('min_price=999&max_price=999')).toEqual([rows.tea.id]);
    expect(await found('min_price=9.99&max_price=9.99')).toEqual([]);
    expect(await found('max_price=0&per_page=100')).toContain(rows.tea.id);
    const colour = (index, slug) =>
      `attributes[${index}][attribute]=${rows.colour.slug}&attributes[${index}][slug]=${slug}`;
    expect(await found(`${colour(0, 'red')}&${colour(1, 'blue')}&attribute_relation=in`)).toEqual([rows.shirt.id]);
  });

  it('needs the token twice in a batch, whose items fail alone', async () => {
    const cart = await newCart();
    const batch = (outer, headers) =>
      raw('POST', 'batch', outer, {
        requests: [
          { path: '/wc/store/v1/cart/add-item', body: pen(), headers },
          { path: '/wc/store/v1/cart/apply-coupon', body: { code: 'nope' }, headers },
        ],
      });
    const statuses = ({ status, body }) => [status, ...body.responses.map((response) => response.status)];
    expect(statuses(await batch(cart, {}))).toEqual([207, 401, 401]);
    expect(statuses(await batch(cart, cart))).toEqual([207, 201, 400]);
    expect((await raw('GET', 'cart', cart)).body.items_count).toBe(1);
    const read = { path: '/wc/store/v1/cart', method: 'GET' };
    expect((await raw('POST', 'batch', cart, { requests: [read] })).status).toBe(400);
  });
}
