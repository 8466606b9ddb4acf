import { ConfigError, WooCommerce, WordPress } from 'storewire';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';

const PNG = Uint8Array.from(
  atob('iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=='),
  (character) => character.charCodeAt(0),
);
const PLAIN = 'Őz & "Anna\'s" -- tea... 5 > 3';
const HTML = `${PLAIN}\n\n<strong>Two</strong> <a href='https://example.com/?a=1&b=2'>lines</a>\nand more`;
const META = [
  { key: 'text', value: PLAIN },
  { key: 'count', value: 2.5 },
  { key: 'on', value: true },
  { key: 'off', value: false },
  { key: 'deep', value: { list: [1, 'a'], none: {} } },
  { key: 'gone', value: null },
];
const ADDRESS = {
  first_name: 'Anna',
  last_name: "O'Sample",
  company: 'Tea & Co',
  address_1: 'Fő u.  1',
  address_2: ' 2/a',
  city: 'Győr',
  state: 'GS',
  postcode: '9021',
  country: 'HU',
  phone: '+36 1 234 5678',
};

/**
 * Every input field is either taken as given, with no warning, or named in one. `isReal` adds what only a real shop has.
 * It removes all that it creates.
 */
export function repliesSuite(getOptions, getWordPressOptions, isReal = false) {
  const tag = `sw${crypto.randomUUID().slice(0, 8)}`;
  const made: (() => Promise<unknown>)[] = [];
  let warnings: any[] = [];
  let woo: any;
  let wp: any;
  let picture: any;
  let mug: any;

  /** Runs a write, and expects `ignored_input` for exactly these paths. */
  async function ignoring(paths, write) {
    warnings = [];
    const result = await write();
    expect(
      warnings.map(({ code, path, message }) => (paths.includes(path) ? `${code} ${path}` : message)).sort(),
    ).toEqual(paths.map((path) => `ignored_input ${path}`).sort());
    return result;
  }
  const make = (query, input, paths: string[] = [], options = {}) =>
    ignoring(paths, async () => {
      const row = await (query.upload ? query.upload(input) : query.create(input));
      made.push(() => query.delete(row.id, { force: true, ...options }));
      return row;
    });
  const change = (query, row, input, paths: string[] = []) => ignoring(paths, () => query.update(row.id, input));
  const writeBack = async (query, { id }) => change(query, { id }, await query.findOrFail(id));
  async function roundTrip(query, input, changes, options?) {
    const row = await make(query, input, [], options);
    await writeBack(query, row);
    await change(query, row, changes);
    return row;
  }

  beforeAll(async () => {
    const own = { rateLimit: false, onWarning: (warning) => warnings.push(warning) };
    woo = new WooCommerce({ ...getOptions(), ...own });
    wp = new WordPress({ ...getWordPressOptions(), ...own });
    picture = await make(wp.media(), {
      file: PNG,
      filename: `${tag}.png`,
      title: PLAIN,
      alt_text: PLAIN,
      caption: HTML,
    });
    mug = await make(woo.products(), { name: `${tag} mug`, sku: `${tag}-mug`, regular_price: 10 });
  });

  afterAll(async () => {
    for (const remove of made.reverse()) await remove();
  });

  describe('harmless respellings raise nothing', () => {
    const sellable = (sku) => ({
      description: HTML,
      sku: ` ${tag}-${sku} & co`,
      global_unique_id: `${Math.random()}`.slice(2, 14),
      regular_price: 9.9,
      sale_price: '8.500',
      date_on_sale_from: '2020-01-01',
      date_on_sale_to: new Date('2099-07-01T10:00:00.400Z'),
      downloadable: true,
      download_limit: 3,
      download_expiry: -1,
      tax_class: 'standard',
      manage_stock: true,
      stock_quantity: 0,
      stock_status: 'onbackorder',
      backorders: 'notify',
      low_stock_amount: 2,
      weight: 0.5,
      dimensions: { length: 1, width: '2.50', height: '' },
      menu_order: 3,
      meta_data: META,
    });
    const cleared = {
      description: '',
      sku: '',
      global_unique_id: '',
      sale_price: '',
      date_on_sale_from: null,
      date_on_sale_to: '',
      downloads: [],
      low_stock_amount: null,
      weight: '',
      dimensions: { length: '' },
      shipping_class: '',
      tax_class: 'reduced-rate',
      status: 'private',
      meta_data: [{ key: 'text', value: null }],
    };

    it('in terms, a product and a variation', async () => {
      const term = (name) => ({ name: `${tag} ${name} & Co`, slug: `${tag} ${name} Őszi Größe`, description: HTML });
      const category = await roundTrip(
        woo.categories(),
        { ...term('c'), display: 'both', menu_order: 2, image: { id: picture.id } },
        { description: '', image: null, parent: 0, display: 'default' },
      );
      const brand = await roundTrip(woo.brands(), term('b'), { slug: '' });
      const label = await roundTrip(woo.tags(), term('t'), { name: `${tag} <3` });
      const bulky = await roundTrip(woo.shippingClasses(), { ...term('s'), slug: `${tag} груз` }, { description: '' });
      const size = await roundTrip(
        woo.attributes(),
        { name: `${tag} Size & fit`, slug: `${tag}-S`, order_by: 'name', has_archives: true },
        { type: 'select' },
      );
      await roundTrip(woo.attributes().terms(size.id), { ...term('a'), menu_order: 1 }, { name: 'Extra Large' });

      const input = {
        ...sellable('p'),
        name: `${tag} ${PLAIN}`,
        slug: `${tag} Tea & Cake`,
        short_description: HTML,
        purchase_note: HTML,
        date_created: '2021-07-01T12:00:00',
        featured: true,
        catalog_visibility: 'search',
        tax_status: 'shipping',
        sold_individually: true,
        reviews_allowed: false,
        post_password: 'open',
        upsell_ids: [mug.id],
        cross_sell_ids: [mug.id, mug.id],
        shipping_class: bulky.slug,
        categories: [{ id: category.id, name: 'Old name' }],
        brands: [{ id: brand.id }],
        tags: [{ id: label.id }],
        images: [{ id: picture.id }],
        attributes: [{ name: 'Colour & shade', options: ['Red & blue', ' Green'], visible: true }],
      };
      const emptied = { categories: [], brands: [], tags: [], images: [], attributes: [], upsell_ids: [] };
      await roundTrip(woo.products(), input, {
        ...cleared,
        ...emptied,
        date_created: new Date('2021-01-01T12:00:00Z'),
      });
      await make(woo.products(), {
        type: 'external',
        external_url: 'https://example.com/?a=1&b=2',
        button_text: PLAIN,
      });
      await make(woo.products(), { type: 'grouped', grouped_products: [mug.id], status: 'draft', name: '' });

      const chosen = [
        { id: size.id, option: 'Extra Large' },
        { name: 'colour', option: 'Red & blue' },
      ];
      const shirt = await roundTrip(
        woo.products(),
        {
          name: tag,
          type: 'variable',
          sku: `${tag}-parent`,
          weight: 2,
          attributes: [
            { name: 'Colour', options: ['Red & blue'], variation: true },
            { id: size.id, options: ['Extra Large'], variation: true, position: 1 },
          ],
          default_attributes: chosen,
        },
        { manage_stock: true, stock_quantity: 4 },
      );
      const variations = woo.products().variations(shirt.id);
      await roundTrip(
        variations,
        { ...sellable('v'), attributes: chosen, image: { id: picture.id } },
        { ...cleared, image: null, manage_stock: false },
      );
      await roundTrip(
        variations,
        { attributes: [{ name: 'Colour', option: '' }] },
        { tax_class: 'parent', virtual: true },
      );
    });

    it('in a customer, a coupon, an order, its note and its refund', async () => {
      const email = `${tag}.Anna@Example.com`;
      const addresses = { billing: { ...ADDRESS, email }, shipping: ADDRESS };
      const person = {
        email,
        first_name: 'Anna',
        last_name: "O'Sample & co",
        username: `${tag}Anna`,
        password: crypto.randomUUID(),
      };
      const customer = await roundTrip(
        woo.customers(),
        { ...person, ...addresses, meta_data: META },
        { last_name: '', billing: { company: '' } },
      );
      const limits = {
        usage_limit: 5,
        usage_limit_per_user: 0,
        limit_usage_to_x_items: null,
        minimum_amount: 1,
        maximum_amount: '',
      };
      const coupon = await roundTrip(
        woo.coupons(),
        {
          code: `${tag} SUMMER&sun`,
          amount: 12.5,
          discount_type: 'percent',
          description: PLAIN,
          date_expires: new Date('2099-07-01T10:00:00Z'),
          individual_use: true,
          free_shipping: true,
          exclude_sale_items: true,
          product_ids: [mug.id],
          email_restrictions: [email],
          status: 'publish',
          meta_data: META,
          ...limits,
        },
        { date_expires: null, usage_limit: null, minimum_amount: '', product_ids: [], email_restrictions: [] },
      );
      const order = await make(woo.orders(), {
        ...addresses,
        status: 'wc-pending',
        set_paid: true,
        currency: 'EUR',
        customer_id: customer.id,
        customer_note: `${PLAIN}\nThanks`,
        created_via: 'my-app',
        payment_method: 'bacs',
        payment_method_title: 'Bank & post',
        transaction_id: 'T-1',
        meta_data: META,
        line_items: [
          { sku: `${tag}-MUG`, variation_id: 0, quantity: 2, meta_data: META },
          { product_id: mug.id, name: PLAIN, subtotal: '7.874016', total: '7.874016', tax_class: '' },
        ],
        shipping_lines: [{ method_id: 'flat_rate', method_title: 'Post & go', instance_id: 3, total: 5 }],
        fee_lines: [{ name: 'Box & bow', total: 1.005, tax_status: 'none' }],
      });
      await writeBack(woo.orders(), order);
      await change(woo.orders().where('include_meta', 'count'), order, { meta_data: [{ key: 'hidden', value: 1 }] });
      const [first, second] = order.line_items;
      await change(woo.orders(), order, {
        line_items: [{ id: second.id, quantity: 0 }, { product_id: mug.id }],
        fee_lines: [{ id: order.fee_lines[0].id, name: null }],
        coupon_lines: [{ code: coupon.code.toUpperCase().replace('&AMP;', '&') }],
        status: 'on-hold',
        manual_update: true,
      });
      await make(woo.orders().notes(order.id), { note: HTML, customer_note: true, added_by_user: true });
      const lines = [
        { id: first.id, quantity: 1, refund_total: 2 },
        { id: order.shipping_lines[0].id, refund_total: '1' },
      ];
      await make(woo.orders().refunds(order.id), {
        amount: 3,
        reason: PLAIN,
        line_items: lines,
        api_refund: false,
        api_restock: false,
        meta_data: META,
      });
    });

    it('in a review, a webhook and a tax rate', async () => {
      const review = {
        product_id: mug.id,
        review: HTML,
        reviewer: "O'Sample & co",
        reviewer_email: `${tag}@Example.com`,
        rating: 4,
        status: 'hold',
      };
      // An update of the text is not harmless if it has quotes.
      await change(woo.reviews(), await make(woo.reviews(), review), { status: 'approved', rating: 5 });
      await roundTrip(woo.reviews(), { ...review, review: HTML.replace(/<a.*a>|["']/g, '') }, { rating: 3 });
      const hook = {
        name: PLAIN,
        topic: 'coupon.restored',
        delivery_url: 'https://app.invalid/in?a[id]=1&b=2',
        secret: 'planted',
      };
      await roundTrip(woo.webhooks(), hook, { status: 'paused' });
      const rate = {
        country: 'aq',
        state: '*',
        postcodes: ['ab1 2cd', '10*'],
        cities: ['Győr'],
        rate: 5.5,
        name: 'A & B',
        priority: 2,
        compound: true,
        shipping: false,
        order: 3,
        class: 'reduced-rate',
      };
      await roundTrip(woo.taxRates(), rate, { postcode: '', cities: [], rate: 0, class: 'standard' });
    });

    it('in the content of WordPress', async () => {
      const term = { name: `${tag} A & B`, slug: `${tag} Ősz`, description: HTML };
      const category = await roundTrip(wp.categories(), term, { description: '' });
      const label = await roundTrip(wp.tags(), term, { slug: '' });
      const person = {
        username: `${tag}Wp`,
        email: `${tag}wp@Example.com`,
        password: crypto.randomUUID(),
        name: 'A & B',
        first_name: "O'Sample",
        nickname: 'A',
        slug: `${tag} A`,
        url: 'https://example.com/?a=1&b=2',
        description: PLAIN,
        locale: '',
        roles: ['author'],
      };
      const user = await roundTrip(
        wp.users(),
        person,
        { roles: ['editor'], password: crypto.randomUUID() },
        { reassign: false },
      );
      const article = {
        title: PLAIN,
        slug: `${tag} Tea`,
        content: `<!-- wp:paragraph -->${HTML}`,
        excerpt: HTML,
        author: user.id,
        featured_media: picture.id,
        comment_status: 'open',
        ping_status: 'closed',
        status: 'publish',
        template: '',
      };
      const post = await roundTrip(
        wp.posts(),
        {
          ...article,
          date: new Date('2020-07-01T10:00:00.400Z'),
          sticky: true,
          format: 'aside',
          categories: [category.id],
          tags: [label.id],
        },
        { date_gmt: '2020-01-01T10:00:00', categories: [], tags: [], featured_media: 0, excerpt: '' },
      );
      await roundTrip(
        wp.pages(),
        { ...article, slug: `${tag} page`, menu_order: 2, password: 'open' },
        { date: '2099-01-01', status: 'publish' },
      );
      await roundTrip(
        wp.comments(),
        {
          post: post.id,
          content: HTML,
          author_name: 'A & B',
          author_email: 'a@example.com',
          author_url: 'https://example.com',
          date: '2020-08-01',
          status: 'hold',
        },
        { status: 'approve' },
      );
      await change(wp.media(), picture, { description: HTML, post: post.id, alt_text: '' });
      await change(wp.media(), picture, { post: null });
      await writeBack(wp.media(), picture);
    });

    it.runIf(isReal)('in settings, gateways and shipping', async () => {
      const zone = await roundTrip(woo.shippingZones(), { name: `${tag} A & B`, order: 2 }, { order: 0 });
      const methods = woo.shippingZones().methods(zone.id);
      await roundTrip(
        methods,
        { method_id: 'flat_rate', enabled: true, order: 2, settings: { title: 'A & B', cost: 4.5 } },
        { enabled: false },
      );
      const { description } = await writeBack(woo.paymentGateways(), { id: 'cod' });
      await change(woo.paymentGateways(), { id: 'cod' }, { settings: { description } });
      await writeBack(woo.settings('general'), { id: 'woocommerce_specific_allowed_countries' });
      await writeBack(woo.settings('general'), { id: 'woocommerce_calc_taxes' });
      await change(woo.paymentGateways(), { id: 'cod' }, { settings: { no_such: 'x' } }, ['settings.no_such']);
      await change(woo.settings('general'), { id: 'woocommerce_specific_allowed_countries' }, { value: ['no-such'] }, [
        'value',
      ]);
    });
  });

  describe('what the shop does not take is named', () => {
    it('on a product', async () => {
      const product = await make(woo.products(), { regular_price: 10, sale_price: 8, slug: mug.slug, colour: 'red' }, [
        'slug',
        'colour',
      ]);
      const products = woo.products();
      expect(await change(products, product, { stock_quantity: 0 }, ['stock_quantity'])).toMatchObject({
        stock_status: 'instock',
      });
      await change(products, product, { regular_price: 9 });
      expect(await change(products, product, { regular_price: 7 }, ['sale_price'])).toMatchObject({ sale_price: '' });
      expect(warnings).toMatchObject([{ id: product.id, original: '8' }]);
      const lost = {
        sale_price: 7,
        backorders: 'yes',
        low_stock_amount: 2,
        download_limit: 2,
        external_url: 'https://example.com',
        grouped_products: [mug.id],
        total_sales: 5,
      };
      await change(
        products,
        product,
        { ...lost, categories: [{ id: 987654 }], default_attributes: [{ name: 'Size', option: 'M' }] },
        [
          ...Object.keys(lost).filter((key) => key !== 'grouped_products'),
          'grouped_products.0',
          'categories.0',
          'default_attributes.0',
        ],
      );
      await change(
        products,
        product,
        { manage_stock: true, stock_quantity: 3, stock_status: 'outofstock', virtual: true, weight: 2 },
        ['stock_status', 'weight'],
      );
      await expect(products.create({ type: 'variable', variations: [{ regular_price: '5' }] })).rejects.toThrow(
        ConfigError,
      );
    });

    it('on a variation, and on each item of a batch', async () => {
      const attributes = [{ name: 'Size', options: ['M'] }];
      const shirt = await make(woo.products(), { type: 'variable', manage_stock: true, stock_quantity: 5, attributes });
      await change(woo.products(), shirt, { regular_price: 5 }, ['regular_price']);
      const variations = woo.products().variations(shirt.id);
      const one = await make(variations, { attributes: [{ name: 'Size', option: 'M' }] }, ['attributes.0']);
      const two = await make(variations, { regular_price: 10, sale_price: 8 });
      await change(variations, one, { ...(await variations.findOrFail(one.id)), stock_quantity: 0 }, [
        'stock_quantity',
      ]);
      const update = [
        { id: one.id, stock_quantity: 0, regular_price: 3 },
        { id: two.id, regular_price: 8 },
      ];
      const results = await ignoring(['stock_quantity', 'sale_price'], () =>
        variations.batch({ create: [{ regular_price: 1 }], update }),
      );
      expect([...results.create, ...results.update].map((result) => result.warnings)).toMatchObject([
        undefined,
        [{ id: one.id, path: 'stock_quantity' }],
        [{ id: two.id, path: 'sale_price' }],
      ]);
    });

    it('on an order', async () => {
      const line = { product_id: mug.id, total: '10.00', total_tax: '1.23', sku: 'another' };
      const input = {
        line_items: [line],
        shipping_total: '5.00',
        tax_lines: [{ rate_code: 'X-VAT', tax_total: '1.23' }],
        billing: { email: `${tag}@example.com` },
        shipping: { country: 'BV' },
      };
      const order = await make(woo.orders(), input, [
        'line_items.0.total_tax',
        'line_items.0.sku',
        'shipping_total',
        'tax_lines.0',
      ]);
      await change(woo.orders(), order, { billing: { email: '' }, created_via: 'other' }, [
        'billing.email',
        'created_via',
      ]);
    });

    it('on a payment that is not recorded', async () => {
      const line_items = [{ product_id: mug.id }];
      const [pending, waiting] = [
        await make(woo.orders(), { line_items }),
        await make(woo.orders(), { line_items, status: 'on-hold' }),
      ];
      expect(await change(woo.orders(), pending, { set_paid: true })).toMatchObject({ status: 'processing' });
      expect(await change(woo.orders(), waiting, { set_paid: true }, ['set_paid'])).toMatchObject({ date_paid: null });
      await change(woo.orders(), waiting, { set_paid: true, status: 'processing' });
    });

    it("on a coupon's line, and on a refund's", async () => {
      const { code } = await make(woo.coupons(), { code: `${tag}-two`, amount: 2 });
      const ordering = (discount) => ({ line_items: [{ product_id: mug.id }], coupon_lines: [{ code, discount }] });
      await make(woo.orders(), ordering('2'));
      const order = await make(woo.orders(), ordering('5'), ['coupon_lines.0.discount']);
      const line_items = [{ id: order.line_items[0].id, quantity: 0.5, refund_total: 1 }];
      await ignoring(['line_items.0'], () => woo.orders().refunds(order.id).create({ line_items, api_refund: false }));
    });

    it('on a derived field that is edited in a row that was read, but not on one that is out of date', async () => {
      const products = woo.products();
      const { id } = await make(products, { regular_price: 10, manage_stock: true, stock_quantity: 5 });
      const edit = async (query, row, changes, paths?) =>
        change(query, row, { ...(await query.findOrFail(row.id)), ...changes }, paths);
      await edit(products, { id }, { price: '5' }, ['price']);
      await edit(products, { id }, { stock_status: 'outofstock' }, ['stock_status']);
      await change(products, { id }, { stock_quantity: null }, ['stock_quantity']);
      await edit(products, { id }, { regular_price: 12, stock_quantity: 0 });

      const order = await make(woo.orders(), { line_items: [{ product_id: mug.id }] });
      const lines = (changes) => ({ line_items: [{ ...order.line_items[0], ...changes }] });
      await edit(woo.orders(), order, { total: '1.00' }, ['total']);
      await edit(woo.orders(), order, lines({ price: '1', sku: 'other' }), ['line_items.0.price', 'line_items.0.sku']);
      await edit(woo.orders(), order, lines({ quantity: 2, subtotal: 30, total: 30 }));
    });

    it("on a variation's line that is given a simple product, but not its own", async () => {
      const attributes = [{ name: 'Size', options: ['M'], variation: true }];
      const shirt = await make(woo.products(), { name: 'Shirt', type: 'variable', attributes });
      const medium = await make(woo.products().variations(shirt.id), { attributes: [{ name: 'Size', option: 'M' }] });
      const order = await make(woo.orders(), { line_items: [{ variation_id: medium.id }] });
      const naming = (product_id) => ({ line_items: [{ id: order.line_items[0].id, product_id, quantity: 2 }] });
      const same = await change(woo.orders(), order, naming(shirt.id));
      expect(same.line_items).toMatchObject([{ name: 'Shirt - M', quantity: 2 }]);
      const mixed = await change(woo.orders(), order, naming(mug.id), ['line_items.0']);
      expect(mixed.line_items).toMatchObject([{ product_id: mug.id, variation_id: medium.id }]);
    });

    it('on a review whose quotes get backslashes', async () => {
      const input = { product_id: mug.id, review: 'Fine', reviewer: 'Anna', reviewer_email: `${tag}@example.com` };
      const review = await make(woo.reviews(), input);
      expect((await change(woo.reviews(), review, { review: "It's fine" }, ['review'])).review).toBe("It\\'s fine");
    });

    it('on a post', async () => {
      await make(wp.posts(), { title: tag, meta: { no_such: 1 }, tags: [987654], titel: 'x' }, [
        'meta.no_such',
        'tags.0',
        'titel',
      ]);
    });
  });

  it("a SKU beside a product's id orders that variation", async () => {
    const attributes = [{ name: 'Size', options: ['M'], variation: true }];
    const shirt = await make(woo.products(), { type: 'variable', sku: `${tag}-shirt`, attributes });
    const medium = await make(woo.products().variations(shirt.id), {
      sku: `${tag}-m`,
      regular_price: 8,
      attributes: [{ name: 'Size', option: 'M' }],
    });
    const order = await make(woo.orders(), {
      line_items: [
        { product_id: shirt.id, sku: medium.sku },
        { product_id: mug.id, sku: mug.sku },
      ],
    });
    expect(order.line_items).toMatchObject([
      { product_id: shirt.id, variation_id: medium.id, total: '8.00' },
      { product_id: mug.id, variation_id: 0 },
    ]);

    warnings = [];
    const line_items = [{ sku: medium.sku }, { sku: shirt.sku }];
    const bare = await woo.orders().create({ line_items });
    made.push(() => woo.orders().delete(bare.id, { force: true }));
    expect(bare.line_items.map((line) => line.variation_id)).toEqual([medium.id, 0]);
    expect(warnings).toMatchObject([{ code: 'variation_missing', path: 'line_items.1' }]);
  });

  it('a variation with an option that its product lacks says so', async () => {
    const size = await make(woo.attributes(), { name: `${tag}size` });
    await woo.attributes().terms(size.id).create({ name: 'Huge' });
    const attributes = [
      { id: size.id, options: ['Extra small'], variation: true },
      { name: 'Colour', options: ['Black & white'], variation: true },
    ];
    const shirt = await make(woo.products(), { type: 'variable', attributes });
    const create = [
      ['Black & white', 'Extra small'],
      ['', 'extra-small'],
      ['black & white', 'Extra small'],
      ['Black & white', 'Huge'],
    ].map(([colour, option]) => ({
      attributes: [
        { name: 'Colour', option: colour },
        { id: size.id, option },
      ],
    }));
    const results = await woo.products().variations(shirt.id).batch({ create });
    expect(results.create.map((result) => result.warnings)).toMatchObject([
      undefined,
      undefined,
      [{ code: 'unknown_option', path: 'attributes.0.option' }],
      [{ code: 'unknown_option', path: 'attributes.1.option', original: 'Huge' }],
    ]);
  });

  it("a product takes a tag by its name, and another's custom field in place of its own", async () => {
    const product = (value) => ({ tags: [{ name: `${tag} new` }], meta_data: [{ key: 'note', value }] });
    const [one, two] = [await make(woo.products(), product('1')), await make(woo.products(), product('2'))];
    made.push(() => woo.tags().delete(one.tags[0].id, { force: true }));
    const saved = await change(woo.products(), two, { meta_data: one.meta_data });
    expect(saved).toMatchObject({ tags: [{ id: one.tags[0].id }], meta_data: [{ value: '1' }] });
  });

  it('a draft on sale is found among drafts', async () => {
    const draft = await make(woo.products(), { name: `${tag}draft`, status: 'draft', regular_price: 2, sale_price: 1 });
    const drafts = woo.products().search(draft.name).where('status', 'draft');
    expect([await drafts.onSale().count(), await drafts.where('on_sale', false).count()]).toEqual([1, 0]);
  });

  it('a refund of a line that the order lacks is refused, and no money goes', async () => {
    const order = await make(woo.orders(), { line_items: [{ product_id: mug.id }], status: 'processing' });
    const refunds = woo.orders().refunds(order.id);
    const input = { amount: 5, api_refund: false, line_items: [{ id: 987654, quantity: 1, refund_total: 5 }] };
    await expect(refunds.create(input)).rejects.toThrow(/has no line 987654.*Nothing was refunded/);
    expect(await refunds.get()).toEqual([]);
  });
}
