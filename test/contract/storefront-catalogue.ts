import { ConfigError, NotFoundError } from 'storewire';
import { expect, it } from 'vitest';

export function catalogueTests({ client, rows, tag }) {
  const shop = client();
  const ours = (from = shop) => from.products().search(tag);
  const nameOf = ({ id }) => Object.keys(rows).find((name) => rows[name].id === id && 'regular_price' in rows[name]);
  const names = async (query) => (await query.get()).map(nameOf);
  const ids = (...wanted) => wanted.map((name) => rows[name].id);

  it('gives decimal amounts, plain names and the SKU as it was typed', async () => {
    expect(await shop.products().find(rows.tea.id)).toMatchObject({
      name: `${tag} Tea & “cake”`,
      sku: `${tag}-10x20`,
      on_sale: true,
      prices: { price: '9.99', regular_price: '12.50', sale_price: '9.99', price_range: null, currency_symbol: '€' },
      categories: [{ id: rows.kitchen.id, name: `${tag} Pots & pans` }],
      add_to_cart: { maximum: 5, description: expect.stringMatching(/^[^;]+”$/) },
    });
    expect((await shop.products().find(rows.leaflet.id)).prices).toMatchObject({ price: '0.00', sale_price: '0.00' });
  });

  it('lists variations without prices, and reads them with', async () => {
    const shirt = await shop.products().find(rows.shirt.id);
    expect(shirt.prices.price_range).toEqual({ min_amount: '11.00', max_amount: '30.00' });
    expect(shirt.variations).toContainEqual({ id: rows.large.id, attributes: [{ name: 'Size', value: 'L' }] });
    expect(await shop.variations(shirt.id).orderBy('price').get()).toMatchObject([
      { id: rows.small.id, parent: shirt.id, variation: 'Size: S', prices: { price: '11.00' } },
      { id: rows.large.id, parent: shirt.id, variation: 'Size: L', prices: { price: '30.00' } },
    ]);
    expect(await names(shop.variations(shirt.id).where('min_price', 12))).toEqual(['large']);
    expect((await shop.products().find(rows.large.id)).prices.price).toBe('30.00');
  });

  it('finds by slug, and gives null for what is missing', async () => {
    expect((await shop.products().find(rows.tea.slug)).id).toBe(rows.tea.id);
    for (const missing of [99_999_999, `${tag}-none`, 'tags']) expect(await shop.products().find(missing)).toBeNull();
    const error = await shop
      .products()
      .findOrFail(99_999_999)
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(NotFoundError);
    expect(error.code).toBe('woocommerce_rest_product_invalid_id');
  });

  it('scans, counts and pages the published products', async () => {
    expect(await names(ours(client({ pageSize: 2 })))).toEqual(['pen', 'leaflet', 'shirt', 'tea']);
    expect(await ours().count()).toBe(4);
    expect(await ours().select('id').paginate(3, 2)).toMatchObject({ data: [{ id: rows.tea.id }], total: 4 });
    expect(await ours().paginate(3, 5)).toMatchObject({ data: [], total: 4, hasNext: false });
  });

  it.each<[string, () => object, string[]]>([
    ['slug', () => ({ slug: [rows.tea.slug, rows.pen.slug] }), ['pen', 'tea']],
    ['sku', () => ({ sku: `${tag}-10x20` }), ['tea']],
    ['the SKU 0', () => ({ sku: '0' }), []],
    ['include less exclude', () => ({ include: ids('tea', 'pen'), exclude: ids('pen') }), ['tea']],
    ['exclude', () => ({ exclude: ids('tea', 'pen') }), ['leaflet', 'shirt']],
    ['parent', () => ({ type: 'variation', parent: rows.shirt.id }), ['large', 'small']],
    ['parent_exclude', () => ({ type: 'variation', parent_exclude: rows.shirt.id }), []],
    ['type', () => ({ type: 'variable' }), ['shirt']],
    ['featured', () => ({ featured: true }), ['shirt']],
    ['on_sale', () => ({ on_sale: true }), ['pen', 'tea']],
    ['on_sale beside include', () => ({ on_sale: true, include: ids('shirt', 'tea') }), ['tea']],
    ['on_sale beside exclude', () => ({ on_sale: true, exclude: ids('tea') }), ['pen']],
    ['not on_sale beside include', () => ({ on_sale: false, include: ids('shirt', 'tea') }), ['shirt']],
    ["a category's slug", () => ({ category: rows.kitchen.slug }), ['tea']],
    ["a category's id", () => ({ category: rows.kitchen.id }), ['tea']],
    ['a slug of digits', () => ({ category: rows.year.slug }), ['shirt']],
    ['slugs and ids', () => ({ category: [rows.year.id, rows.kitchen.slug] }), ['shirt', 'tea']],
    ['an unknown category', () => ({ category: `${tag}-none` }), []],
    ['an unknown category among ids', () => ({ category: [rows.year.id, `${tag}-none`] }), ['shirt']],
    ['category_operator', () => ({ category: ids('kitchen', 'year'), category_operator: 'and' }), []],
    ['tag_operator', () => ({ tag: rows.gift.slug, tag_operator: 'not_in' }), ['pen', 'leaflet', 'shirt']],
    ['brand', () => ({ brand: rows.brand.slug }), ['tea']],
    ['a price', () => ({ min_price: '9.99', max_price: 9.99 }), ['tea']],
    ['a price between two cents', () => ({ min_price: '9.991' }), ['shirt']],
    ['a price of 0', () => ({ max_price: 0 }), ['leaflet']],
    ['stock_status', () => ({ stock_status: ['outofstock', 'onbackorder'] }), []],
    ['an attribute', () => ({ attributes: { attribute: rows.colour.slug, slug: 'blue' } }), ['shirt']],
    ['catalog_visibility', () => ({ catalog_visibility: 'catalog' }), ['pen', 'shirt', 'tea']],
    ['rating', () => ({ rating: [1, 2] }), []],
    ['a date', () => ({ before: '2020-01-01' }), []],
    ['an instant', () => ({ type: 'variable', after: rows.shirt.date_created_gmt }), ['shirt']],
    ['an earlier instant', () => ({ type: 'variable', before: rows.shirt.date_created_gmt }), []],
    ['date_column', () => ({ date_column: 'modified', after: new Date(Date.now() + 600_000) }), []],
  ])('filters by %s', async (_name, filters, expected) => {
    const query = Object.entries(filters()).reduce((built, [key, value]) => built.where(key, value), ours());
    expect(await names(query)).toEqual(expected);
  });

  it('refuses an attribute that the shop would ignore', async () => {
    await expect(ours().where('attributes', { attribute: 'colour', slug: 'red' }).get()).rejects.toThrow(ConfigError);
  });

  it('sorts', async () => {
    expect(await names(ours().orderBy('price'))).toEqual(['leaflet', 'pen', 'tea', 'shirt']);
    expect(await names(ours().orderBy('title', 'desc'))).toEqual(['tea', 'shirt', 'pen', 'leaflet']);
    expect(
      await names(
        ours()
          .where('include', ids('pen', 'tea', 'shirt'))
          .orderBy('include'),
      ),
    ).toEqual(['pen', 'tea', 'shirt']);
  });

  it('lists categories, tags, brands, attributes and their terms', async () => {
    const labels = async (query) => (await query.orderBy('name').get()).map(({ name }) => name.replace(`${tag} `, ''));
    expect(await labels(shop.categories().search(tag))).toEqual(['Pots & pans', 'Year']);
    expect(await shop.categories().search(tag).where('hide_empty', false).count()).toBe(3);
    expect(await shop.categories().find(rows.kitchen.id)).toMatchObject({ count: 1, image: null, parent: 0 });
    expect(await shop.categories().find(99_999_999)).toBeNull();
    expect(await labels(shop.tags().where('include', rows.gift.id))).toEqual(['Gift']);
    expect(await labels(shop.brands().search(tag))).toEqual(['Brand']);
    expect((await shop.brands().find(rows.brand.id)).slug).toBe(rows.brand.slug);
    expect(await shop.attributes().find(rows.colour.id)).toMatchObject({ taxonomy: rows.colour.slug, count: 2 });
    expect(await labels(shop.attributeTerms(rows.colour.id))).toEqual(['Blue', 'Red']);
  });

  it('lists reviews, and none for a category without products', async () => {
    const expected = [{ id: rows.review.id, reviewer: 'Bea', rating: 4, product_name: `${tag} Tea & “cake”` }];
    expect(await shop.reviews().where('product_id', rows.tea.id).get()).toMatchObject(expected);
    expect(await shop.reviews().where('category_id', rows.kitchen.id).get()).toMatchObject(expected);
    expect(await shop.reviews().where('category_id', rows.unused.id).get()).toEqual([]);
    expect(await shop.reviews().where('product_id', rows.pen.id).count()).toBe(0);
  });
}
