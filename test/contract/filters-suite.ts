import { ConfigError, WooCommerce } from 'storewire';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';

const ids = (rows) => rows.map((row) => row.id);

/** Filters whose text the shop alters, filters that older shops lack, and the reports that read zero on HPOS. */
export function describeFilters(title: string, optionsOf: () => any) {
  describe(title, () => {
    const tag = `f${Date.now().toString(36)}`;
    const warnings: any[] = [];
    const removals: (() => Promise<unknown>)[] = [];
    let woo: any;

    beforeAll(() => {
      woo = new WooCommerce({ ...optionsOf(), onWarning: (warning) => warnings.push(warning) });
    });
    afterAll(async () => {
      for (const remove of removals.reverse()) await remove();
    }, 120_000);

    async function create(query, ...inputs): Promise<any[]> {
      const rows = (await query.batch({ create: inputs })).create.map(({ data, error }) => data ?? expect.fail(error));
      removals.push(() => query.batch({ delete: ids(rows) }));
      warnings.length = 0;
      return rows;
    }
    const found = async (query) => ids(await query.select('id').get());

    test('an origin with a space, a comma or over 100 characters is found whole', async () => {
      const origins = [`${tag} App`, `${tag},b`, tag, tag.padEnd(120, 'x')];
      const orders = await create(woo.orders(), ...origins.map((created_via) => ({ created_via })));
      for (const [index, origin] of origins.entries())
        expect(await found(woo.orders().where('created_via', origin))).toEqual([orders[index].id]);
      expect(await woo.orders().where('created_via', origins.slice(0, 2)).count()).toBe(2);
    });

    test('a term is found by a name with & or >', async () => {
      const names = [`${tag} a & b`, `${tag} c > d`, `${tag} e < f`];
      const terms = await create(woo.categories(), ...names.map((name) => ({ name })));
      for (const [index, name] of names.entries())
        expect(await found(woo.categories().search(name))).toEqual([terms[index].id]);
      expect(warnings).toEqual([]);
    });

    test('a search finds rows that are stored escaped and rows that are not', async () => {
      const orders = await create(
        woo.orders(),
        ...[`${tag}R&D`, `${tag}R&amp;D`, `${tag}R D`].map((company) => ({ billing: { company } })),
      );
      expect(await found(woo.orders().search(`${tag}R&D`))).toEqual([orders[1].id, orders[0].id]);
      const [product] = await create(woo.products(), { name: `${tag}R&D` }, { name: `${tag}R D` });
      expect(await found(woo.products().search(`${tag}R&D`))).toEqual([product.id]);
    });

    test('a coupon is found by a code that looks percent-encoded', async () => {
      const [deal, other] = await create(woo.coupons(), { code: `${tag}10%DEAL` }, { code: `${tag}10al` });
      expect(await found(woo.coupons().where('code', `${tag}10%DEAL`))).toEqual([deal.id]);
      expect(await found(woo.coupons().where('code', `${tag}10AL`))).toEqual([other.id]);
    });

    test('SKUs that the shop alters or matches loosely raise no alarm', async () => {
      const skus = [`${tag}<1`, `${tag}>2`, `${tag}-Café`];
      const products = await create(woo.products(), ...skus.map((sku) => ({ name: 'Mug', sku })));
      expect(await found(woo.products().sku([skus[0], skus[1], `${tag}-CAFE`]))).toEqual(ids(products).reverse());
      expect(warnings).toEqual([]);
    });

    test('text that the shop would drop is refused, or warned of', async () => {
      for (const query of [woo.products().sku('%20'), woo.orders().search('<b>'), woo.tags().where('slug', '?')])
        await expect(query.get()).rejects.toThrow(ConfigError);
      await woo.products().search(`${tag} 10%DEAL`).count();
      expect(warnings).toMatchObject([{ code: 'altered_filter', message: expect.stringContaining('10AL') }]);
    });

    test('search_fields is honoured, emulated or refused', async () => {
      const [bySku, byName, byText] = await create(
        woo.products(),
        { name: 'Mug', sku: `${tag}needle` },
        { name: `${tag}needle` },
        { name: 'Cup', description: `${tag}needle` },
      );
      const within = (...fields) => found(woo.products().search(`${tag}needle`).where('search_fields', fields));
      expect(await within('sku')).toEqual([bySku.id]);
      expect(await within('sku', 'name')).toEqual([byName.id, bySku.id]);
      expect(await found(woo.products().where('search_name_or_sku', `mug ${tag}needle`))).toEqual([bySku.id]);
      const outcome = await within('description').catch((error) => error);
      if (outcome instanceof ConfigError) expect(outcome.message).toContain('too old');
      else expect(outcome).toEqual([byText.id]);
      expect(warnings).toEqual([]);
    });

    test('hide_empty keeps the brands that have products', async () => {
      const [used] = await create(woo.brands(), { name: `${tag} used` }, { name: `${tag} idle` });
      await create(woo.products(), { name: 'Mug', brands: [{ id: used.id }] });
      const query = woo.brands().search(tag).where('hide_empty', true);
      expect([await found(query), await query.count()]).toEqual([[used.id], 1]);
    });

    test('variations() lists those of all products, whether or not the shop has the route', async () => {
      const attributes = [{ name: 'Size', variation: true, options: ['S', 'M'] }];
      const parents = await create(
        woo.products(),
        ...['A', 'B'].map((name) => ({ name, type: 'variable', attributes })),
      );
      const made: any[] = [];
      for (const [index, option] of ['S', 'S', 'M'].entries()) {
        const input = {
          sku: `${tag}-v${index}`,
          regular_price: `${index + 1}`,
          attributes: [{ name: 'Size', option }],
        };
        made.push(
          await woo
            .products()
            .variations(parents[index % 2].id)
            .create(input),
        );
      }
      const [first, second, third] = ids(made);
      const ours = woo.variations().where('parent', ids(parents));
      expect(await found(woo.variations().limit(3))).toEqual([third, second, first]);
      expect(await found(ours.orderBy('date', 'asc').priceBetween(2, null))).toHaveLength(2);
      expect(await ours.select('id').paginate(2, 2)).toMatchObject({ data: [{ id: first }], total: 3 });
      expect(await woo.variations().where('parent', parents[0].id).count()).toBe(2);
      expect(await woo.variations().sku(`${tag}-v1`).first()).toMatchObject({ id: second, parent_id: parents[1].id });
      expect(await found(woo.variations().where('include', [first, third]).orderBy('include'))).toEqual([first, third]);
    });

    test('the reports count what was sold and refunded', async () => {
      const range = { period: 'year' };
      const fromThe31st = await woo.reports().sales({ date_min: '2019-07-31', date_max: '2019-12-20' });
      expect(Object.keys(fromThe31st.totals)).toHaveLength(6);
      const before = await woo.reports().sales(range);
      const [mug, cup] = await create(
        woo.products(),
        { name: 'Mug', regular_price: '10.10', tax_status: 'none' },
        { name: 'Cup', regular_price: '2', tax_status: 'none' },
      );
      const order = (status, product, quantity) => ({ status, line_items: [{ product_id: product.id, quantity }] });
      const [partly, wholly] = await create(
        woo.orders(),
        order('completed', mug, 900),
        order('processing', cup, 7),
        order('on-hold', cup, 800),
        order('pending', cup, 1000),
        order('cancelled', cup, 1000),
      );
      const line_items = [{ id: partly.line_items[0].id, quantity: 1, refund_total: '10.10' }];
      await woo.orders().refunds(partly.id).create({ amount: '10.10', api_refund: false, line_items });
      await woo.orders().refunds(wholly.id).create({ amount: '14.00', api_refund: false });

      const after = await woo.reports().sales(range);
      const grown = (read) => Number((Number(read(after)) - Number(read(before))).toFixed(2));
      const month = partly.date_created.slice(0, 7);
      expect([
        grown((report) => report.total_sales),
        grown((report) => report.net_sales),
        grown((report) => report.total_refunds),
        grown((report) => report.total_orders),
        grown((report) => report.total_items),
        grown((report) => report.totals[month].sales),
      ]).toEqual([10_679.9, 10_679.9, 24.1, 3, 1707, 10_704]);
      expect((await woo.reports().topSellers(range)).slice(0, 2)).toMatchObject([
        { product_id: mug.id, name: 'Mug', quantity: 899 },
        { product_id: cup.id, name: 'Cup', quantity: 800 },
      ]);
    });
  });
}
