import { ConfigError, NotFoundError } from 'storewire';
import { describe, expect, it } from 'vitest';
import { failure, setUp } from './setup.js';

const MUG = { sku: 'MUG' };

describe('uploadImage', () => {
  const file = new Uint8Array([255, 216, 0, 1]);
  function shop() {
    const made = setUp();
    for (const sku of ['MUG', 'CUP']) made.fake.products.add({ sku });
    const stored = async (filePath: string) =>
      (await made.sr.resource('files').find({ type: 'image', filePath }))?.attachment;
    return { ...made, stored, further: () => made.fake.resource('productImages').all() };
  }

  it('gives a product its main picture, then further ones, and replaces one of the same name', async () => {
    const { sr, stored, further } = shop();
    const first = await sr.products().uploadImage(MUG, { file, filename: 'Kék bögre.JPG', alt: 'Blue' });
    expect(first).toMatchObject({ mainPicture: 'product/1-Kek-bogre.jpg', imageAlt: 'Blue' });
    expect(await stored(first.mainPicture)).toBe('/9gAAQ==');
    for (const name of ['back.png', 'Kék bögre.JPG', 'top.png', 'back.png'])
      await sr.products().uploadImage(1, { file: new File(['x'], name) });
    expect(further()).toMatchObject([
      { imagePath: 'product/1-back.png', sortOrder: 1 },
      { imagePath: 'product/1-top.png', sortOrder: 2 },
    ]);
    expect(await stored(first.mainPicture)).toBe('eA==');
    const last = await sr.products().uploadImage(MUG, { file: file.buffer, filename: 'new.jpg', main: true });
    expect([last.mainPicture, Object.keys(last.allImages)]).toEqual([
      'product/1-new.jpg',
      ['mainImage', 'image1', 'image2'],
    ]);
  });

  it("does not overwrite another product's file, or one whose name is in another alphabet", async () => {
    const { sr, stored, further } = shop();
    await sr.products().uploadImage(MUG, { file, filename: 'front.jpg' });
    for (const filename of ['front.jpg', 'да.jpg', 'не.jpg'])
      await sr.products().uploadImage({ sku: 'CUP' }, { file: new Blob(['x']), filename });
    expect([await stored('product/1-front.jpg'), further().length]).toEqual(['/9gAAQ==', 2]);
  });

  it('uploads nothing for bad input or a missing product', async () => {
    const { sr, sent } = shop();
    for (const image of [
      { file },
      { file, filename: 'mug' },
      { file: 'mug.jpg', filename: 'a.jpg' },
      { file: new Blob([]), filename: 'a.jpg' },
    ])
      expect(await failure(sr.products().uploadImage(MUG, image as never))).toBeInstanceOf(ConfigError);
    expect(await failure(sr.products().uploadImage({ sku: 'none' }, { file, filename: 'a.jpg' }))).toBeInstanceOf(
      NotFoundError,
    );
    expect(sent('POST')).toEqual([]);
  });
});

describe('setSpecialPrice', () => {
  it('replaces the specials that it overlaps, and leaves the rest', async () => {
    const { sr, fake } = setUp();
    const productSpecials: any[] = [
      { price: '1', dateFrom: '2026-10-01', dateTo: '2026-11-27' },
      { price: '2', dateFrom: '2026-11-29', dateTo: '2026-12-05' },
      { price: '3', dateFrom: '2026-12-20' },
      { price: '4', customerGroup: { id: 'trade' } },
      { price: '5', minQuantity: 10 },
      { price: '6', type: 'day_spec', dayOfWeek: '4' },
      { price: '7' },
    ];
    fake.products.add({ ...MUG, productSpecials });
    const period = { dateFrom: '2026-11-27', dateTo: '2026-11-30T18:00:00' };
    await sr.products().setSpecialPrice(MUG, { price: 1590, ...period });
    const product = await sr.products().setSpecialPrice(MUG, { price: 1490, ...period });
    expect(product.productSpecials.map(({ price }) => price)).toEqual(['1', '3', '4', '5', '6', '1490']);
    expect(product.productSpecials.at(-1)).toMatchObject({ dateFrom: '2026-11-27T00:00:00', dateTo: period.dateTo });
  });

  it('keeps the old price when the new one is refused', async () => {
    const { sr, fake } = setUp();
    fake.products.add({ ...MUG, productSpecials: [{ price: '7' }] });
    for (const special of [{ price: '1,5' }, { price: -1 }, { price: 1, dateFrom: '2026-02-01', dateTo: '2026-01-01' }])
      expect(await failure(sr.products().setSpecialPrice(MUG, special))).toBeInstanceOf(ConfigError);
    fake.inject({ type: 'status', status: 400, path: '/productSpecials', body: { error: 40005, message: 'Wrong' } });
    expect(await failure(sr.products().setSpecialPrice(MUG, { price: 5 }))).toMatchObject({ code: '40005' });
    expect(fake.products.get(1)!.productSpecials).toMatchObject([{ price: '7' }]);
  });
});

describe('setAttribute', () => {
  async function shop() {
    const made = setUp();
    const { fake, sr } = made;
    const add = (path: any, fields: object) => ({ id: (fake.resource(path).add(fields) as any).id });
    const [hu, en] = (await sr.languages().get()).map(({ id }) => ({ id }));
    const productClass = add('productClasses', { name: 'Mug' });
    const attribute = (path: string, fields: object) => {
      const link = add(path, fields);
      add('productClassAttributeRelations', { productClass, attribute: link });
      return link;
    };
    attribute('numberAttributes', { name: 'handles', type: 'INTEGER' });
    attribute('numberAttributes', { name: 'volume', type: 'FLOAT' });
    attribute('textAttributes', { name: 'code', type: 'TEXT', translateable: false });
    attribute('textAttributes', { name: 'motto', type: 'TEXT', translateable: true });
    for (const name of ['rim', 'color']) {
      const listAttribute = attribute('listAttributes', { name, type: 'LIST' });
      for (const names of [
        ['Kék', 'Blue'],
        ['Fekete &amp; fehér', 'Black'],
      ]) {
        const listAttributeValue = add('listAttributeValues', { listAttribute });
        for (const [index, language] of [hu, en].entries())
          add('listAttributeValueDescriptions', { name: names[index], language, listAttributeValue });
      }
    }
    for (const sku of ['MUG', 'CUP']) fake.products.add({ sku, productClass });
    const valuesOf = (product: any, name: string) =>
      [product.productAttributeExtend.find((one) => one.name === name).value].flat().flatMap((one) => one?.value ?? []);
    const set = async (name: string, value: any, options?: object, sku = 'MUG') =>
      valuesOf(await sr.products().setAttribute({ sku }, name, value, options), name);
    return { ...made, set, now: (name: string, innerId = 1) => valuesOf(fake.products.get(innerId), name) };
  }

  it('sets, changes and clears a number, on that product and attribute only', async () => {
    const { set, now } = await shop();
    await set('volume', 9, {}, 'CUP');
    expect([await set('handles', 1), await set('volume', 0.33), await set('volume', '0')]).toEqual([
      ['1'],
      ['0.33'],
      ['0'],
    ]);
    expect([await set('volume', null), now('handles'), now('volume', 2)]).toEqual([[], ['1'], ['9']]);
  });

  it('sets a text, in one language where it has several', async () => {
    const { set } = await shop();
    expect([await set('code', 'A1'), await set('code', 'A2'), await set('code', null)]).toEqual([['A1'], ['A2'], []]);
    await set('motto', 'Jó reggelt', { language: 'hu' });
    await set('motto', 'Hello', { language: 'EN' });
    expect(await set('motto', 'Good morning', { language: 'en' })).toEqual(['Jó reggelt', 'Good morning']);
    expect(await set('motto', null, { language: 'hu' })).toEqual(['Good morning']);
  });

  it("chooses a list's value by its name in any language, in place of the old one", async () => {
    const { set, now } = await shop();
    await set('rim', 'Blue');
    expect([await set('color', 'blue'), await set('color', 'Kék')]).toEqual([
      ['Kék', 'Blue'],
      ['Kék', 'Blue'],
    ]);
    expect(await set('color', 'Fekete & fehér')).toEqual(['Fekete &amp; fehér', 'Black']);
    expect([await set('color', null), now('rim')]).toEqual([[], ['Kék', 'Blue']]);
  });

  it.each([
    ['colour', 'Blue', /Did you mean "color"/],
    ['color', 'Bleu', /one of .*Did you mean "Blue"/],
    ['color', { id: 'other' }, /one of/],
    ['handles', 1.5, /whole number/],
    ['volume', '0,33', /takes a number/],
    ['volume', undefined, /as its value/],
    ['motto', 'Hello', /language/],
  ])('refuses %s: %j, and changes nothing', async (name, value, message) => {
    const { set, sent } = await shop();
    expect(await failure(set(name, value))).toMatchObject({
      name: 'ConfigError',
      message: expect.stringMatching(message),
    });
    expect(sent().filter(({ method }) => method !== 'GET')).toEqual([]);
  });
});
