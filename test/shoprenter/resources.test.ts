import { ConfigError, NotFoundError } from 'storewire';
import { describe, expect, it } from 'vitest';
import { type Facts, namesIn } from '../../src/shoprenter/table/facts.js';
import { table } from '../../src/shoprenter/table/table.js';
import { failure, HASH, setUp } from './setup.js';

const described = Object.entries<Facts>(table()).filter(([, facts]) => !facts.declared);

/** What is written for each kind of field, and what must be read back. */
const SAMPLES = {
  text: ['Árvíztűrő', 'Árvíztűrő'],
  serial: ['12', '12'],
  number: ['3', 3],
  numberOrNull: [0, 0],
  decimal: [19.9, '19.9'],
  flag: [1, true],
  date: ['2026-03-04T05:06:07', '2026-03-04T05:06:07'],
  isoDate: ['2026-03-04 05:06:07', '2026-03-04T05:06:07'],
};

function furnished() {
  const made = setUp({ orders: 1, products: 1, customers: 1 });
  const { fake } = made;
  const product = fake.products.add({ productDescriptions: [] });
  const order = fake.orders.all()[0]!;
  const added = (path: any) => fake.resource(path).add() as any;
  const links = {
    product,
    order,
    urlAliasEntity: product,
    customer: fake.customers.all()[0],
    category: fake.categories.add(),
    cmsContent: added('cmsContentExtend'),
    cmsContentList: added('cmsContentListExtend'),
    information: added('informationExtend'),
    shippingMode: added('shippingModeExtend'),
    taxClass: fake.resource('taxClasses').all()[0],
    orderStatus: order.orderStatus,
    currency: order.currency,
    shippingCountry: order.shippingCountry,
    paymentCountry: order.shippingCountry,
    language: order.language,
  };
  return { ...made, sr: made.sr as any, links };
}

function sample(facts: Facts, links: object) {
  const [input, expected]: any[] = [{}, {}];
  const fill = (names: string | undefined, make: (name: string) => unknown[]) => {
    for (const { name } of namesIn(names).filter(({ readOnly }) => !readOnly))
      [input[name], expected[name]] = make(name);
  };
  for (const [kind, pair] of Object.entries(SAMPLES)) fill(facts[kind], () => pair);
  for (const [names, values] of Object.entries(facts.choice ?? {}))
    fill(names, () => Array(2).fill(values.split(' ')[0]));
  fill(facts.link, (name) => {
    const { id } = links[name] ?? { id: `some-${name}` };
    return [{ id }, { id }];
  });
  fill(facts.nested, () => [[], []]);
  if ('orderInnerId' in input) [input.orderInnerId, expected.orderInnerId] = [1, 1];
  return { input: { ...input, ...(facts.password && { password: HASH }) }, expected };
}

describe.each(described)('%s', (path, facts) => {
  const verbs = facts.writes?.split(' ') ?? [];

  it(`has only its own verbs, and keeps every field's value: ${verbs.join(', ') || 'none'}`, async () => {
    const { sr, fake, links, warnings } = furnished();
    const query = sr.resource(path);
    expect(['create', 'update', 'delete'].filter((verb) => verb in query)).toEqual(verbs);
    expect('batch' in query).toBe(verbs.length > 0);

    const { input, expected } = sample(facts, links);
    const row = facts.writes ? await query.create(input) : fake.resource(path as any).add(input);
    expect(row).toMatchObject(expected);
    expect(row).not.toHaveProperty('password');
    expect(await query.findOrFail(row.id)).toMatchObject(expected);
    expect(await query.get()).toContainEqual(expect.objectContaining({ id: row.id }));
    expect(await query.count()).toBe((await query.get()).length);

    for (const { name } of namesIn(facts.filters).filter(
      ({ name }) => /Id$/.test(name) && name.slice(0, -2) in input,
    )) {
      const ids = async (value) => (await query.where(name, value).get()).map(({ id }) => id);
      expect(await ids(input[name.slice(0, -2)].id), name).toContain(row.id);
      expect(await ids('another'), name).toEqual([]);
    }
    if (verbs.includes('update') && path !== 'documents')
      expect(await query.update(row.id, row, { collections: 'replace' })).toMatchObject(expected);
    if (verbs.includes('delete')) {
      await query.delete(row.id);
      expect(await query.find(row.id)).toBeNull();
    }
    expect(warnings).toEqual([]);
  });
});

it('names the scope that a read lacks, whatever the refusal looks like', async () => {
  const { sr, fake } = setUp();
  for (const [index, [path, { scope }]] of described.filter(([, facts]) => facts.scope).entries()) {
    fake.inject({
      type: 'status',
      status: 403,
      path: `/api/${path}`,
      body: index % 2 ? 'Forbidden' : { message: 'Forbidden' },
    });
    expect((await failure((sr as any).resource(path).get())).message).toContain(`${scope}:read`);
  }
});

it('names the scope of a write, singly, in a batch and through request()', async () => {
  const { sr, fake } = setUp();
  const body = { error: 40101, message: 'No permission' };
  fake.inject({ type: 'status', status: 401, path: /manufacturers/, body, times: 9 });
  for (const call of [() => sr.resource('manufacturers').create({}), () => sr.request('DELETE', 'manufacturers/a')])
    expect((await failure(call())).message).toContain('product.manufacturer:write');
  const request = [{ response: { header: { statusCode: 401 }, body } }];
  fake.inject({ type: 'status', status: 200, path: '/batch', body: { requests: { request } } });
  expect((await sr.resource('scriptTags').batch({ create: [{ src: 'https://a.example/a.js' }] })).create).toMatchObject(
    [{ error: { name: 'AuthError', message: expect.stringContaining('store.scriptTag:write') } }],
  );
});

it('pages through a resource with and without innerId', async () => {
  const { sr, fake } = setUp({ products: 1 });
  const product = { id: fake.products.ids()[0]! };
  for (let index = 0; index < 450; index++) {
    fake.resource('manufacturers').add({ name: `M${index}` });
    fake.resource('productImages').add({ imagePath: `${index}.jpg`, product });
  }
  expect((await sr.resource('manufacturers').get()).map(({ innerId }) => innerId)).toEqual(
    Array.from({ length: 450 }, (_, index) => 450 - index),
  );
  expect(new Set((await sr.resource('productImages').get()).map(({ imagePath }) => imagePath)).size).toBe(450);
  expect((await sr.resource('manufacturers').findOrFail(7)).name).toBe('M6');
});

it('gives the resources that have a method under their paths too', async () => {
  const { sr } = setUp({ orders: 1, products: 1 });
  expect(await sr.resource('productExtend').get()).toEqual(await sr.products().get());
  expect(await sr.resource('orderExtend').get()).toEqual(await sr.orders().get());
  expect('update' in sr.resource('orderExtend')).toBe(false);
  expect(sr.resource('webhooks')).toBe(sr.resource('webHooks'));
});

it.each(['manufacturer', 'constructor', '__proto__', '../orders', undefined])('refuses the path %s', (path) => {
  expect(() => setUp().sr.resource(path as never)).toThrow(path === 'manufacturer' ? '"manufacturers"?' : ConfigError);
});

it('refuses what a resource lacks or needs before sending', async () => {
  const { sr, sent } = setUp();
  expect(() => sr.resource('zones').where('name' as never, 'Pest' as never)).toThrow('countryId');
  expect(() => sr.resource('productImages').where('productId', '')).toThrow(ConfigError);
  for (const input of [{}, { imagePath: 'a.jpg', product: null }, { imagePath: '', product: { id: 'a' } }])
    expect(await failure(sr.resource('productImages').create(input as never))).toBeInstanceOf(ConfigError);
  expect(await failure(sr.resource('zones').find(1 as never))).toBeInstanceOf(ConfigError);
  expect(sent()).toEqual([]);
});

it('writes nested rows, and shows them in their own resource', async () => {
  const { sr } = setUp();
  const language = (await sr.languages().first())!;
  const modes = sr.resource('shippingModeExtend');
  const mode = await modes.create({
    shippingModeDescriptions: [{ name: 'Futár', language }],
    shippingLanes: [{ costNet: 990 }],
  });
  const grown = await modes.update(mode.innerId, { shippingLanes: [{ costNet: 1490 }] }, { collections: 'append' });
  expect(grown.shippingLanes.map(({ costNet }) => costNet)).toEqual(['990', '1490']);
  expect(await sr.resource('shippingLanes').get()).toMatchObject([{ shippingMode: { id: mode.id } }, {}]);
});

it('reads a nested row that is only a link, and writes a link that has only its href', async () => {
  const { sr, fake, sent } = setUp();
  const href = (path: string) => ({ href: `https://demo.api.myshoprenter.hu/${path}` });
  const body = { id: 'a', innerId: '1', cmsContentCmsListRelations: [href('cmsContentCmsListRelations/b=')] };
  fake.inject({ type: 'status', status: 200, path: '/cmsContentListExtend/a', body });
  expect((await sr.resource('cmsContentListExtend').findOrFail('a')).cmsContentCmsListRelations).toMatchObject([
    { id: 'b=' },
  ]);
  await sr
    .resource('productClasses')
    .create({ name: 'Mug', firstVariantParameter: href('listAttributes/c=') as never });
  expect(sent('POST')[0]?.body).toEqual({ name: 'Mug', firstVariantParameter: { id: 'c=' } });
});

it('keeps a cached product right after a write to one of its parts', async () => {
  const { sr } = setUp({ products: 1 }, { cache: { ttl: 60 } });
  const product = await sr.products().findOrFail(1);
  const [{ id }] = product.productDescriptions as [any];
  await sr.resource('productDescriptions').update(id, { name: 'Bögre' });
  expect((await sr.products().findOrFail(1)).productDescriptions[0]!.name).toBe('Bögre');
});

it("repeats a special price's product in an update, as the API asks", async () => {
  const { sr, fake } = setUp();
  const { productSpecials } = fake.products.add({ productSpecials: [{ price: '5' }] });
  const { id } = productSpecials[0]!;
  expect((await sr.resource('productSpecials').update(id, { price: 4 })).price).toBe('4');
  expect((await sr.resource('productSpecials').batch({ update: [{ id, price: 3 }] })).update).toMatchObject([
    { data: { price: '3' } },
  ]);
});

it('stores, reads and deletes files', async () => {
  const files = setUp().sr.resource('files');
  const address = { type: 'download', filePath: 'manuals/mug_(2).pdf' } as const;
  await files.create({ ...address, attachment: 'AAEC' });
  expect(await files.find(address)).toEqual({ ...address, attachment: 'AAEC' });
  await files.delete(address);
  expect(await files.find(address)).toBeNull();
  expect(await failure(files.findOrFail(address))).toBeInstanceOf(NotFoundError);
  for (const filePath of ['bögre.jpg', 'a b.jpg', '../a.jpg', '/a.jpg'])
    expect(await failure(files.create({ ...address, filePath, attachment: 'AAEC' }))).toBeInstanceOf(ConfigError);
});

it("lists the shop's domains, and makes a link back to a cart", async () => {
  const { sr, fake } = setUp({ orders: 1 });
  expect(await sr.resource('domains').get()).toEqual([{ url: 'demo.myshoprenter.hu', primary: true, language: 'hu' }]);
  expect(['find' in sr.resource('domains'), await sr.resource('domains').count()]).toEqual([false, 1]);
  expect(await sr.resource('reloadUrl').create({ order: fake.orders.get(1)! })).toEqual({
    reloadOrderUrl: 'https://demo.myshoprenter.hu/reloadOrder/1',
  });
});
