import Big from 'big.js';
import fc from 'fast-check';
import { Storefront } from 'storewire/storefront';
import { expect, test } from 'vitest';
import { plainText, typedText } from '../../src/storefront/text.js';

/** A shop whose one product is `row`, and the queries that it has been sent. */
function shopWith(row, options = {}) {
  const queries: any[] = [];
  async function fetch(url) {
    queries.push(Object.fromEntries(new URL(url).searchParams));
    return Response.json([{ id: 1, ...row }]);
  }
  return { queries, products: (new Storefront({ url: 'https://shop.example', fetch, ...options }) as any).products() };
}

test('an amount keeps every digit, at any number of decimals, there and back', async () => {
  const property = fc.asyncProperty(fc.bigInt(1n, 10n ** 20n), fc.nat(8), async (units, decimals) => {
    const { products, queries } = shopWith({ prices: { price: String(units), currency_minor_unit: decimals } });
    const price = new Big(String(units)).div(10 ** decimals).toFixed(decimals);
    expect((await products.where('min_price', price).where('max_price', price).first()).prices.price).toBe(price);
    expect(queries.at(-1)).toMatchObject({ min_price: String(units), max_price: String(units) });
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test.each([
  [0, '9.5', '10', '9'],
  [2, 19.99, '1999', '1999'],
  [2, '0.001', '1', '00'],
  [3, '1.1', '1100', '1100'],
])(
  'with %i decimals, the bound %s lets no other price in',
  async (currency_minor_unit, bound, min_price, max_price) => {
    const { products, queries } = shopWith({ prices: { currency_minor_unit } });
    await products.param('currency', 'X').where('min_price', bound).where('max_price', bound).get();
    expect(queries).toMatchObject([{ currency: 'X' }, { min_price, max_price }]);
  },
);

test.each(['9,99', '-1', 'free', Number.NaN])('the price %s is refused', (price) => {
  expect(() => shopWith({}).products.where('max_price', price)).toThrow('Expected a price');
});

test('a cached row is converted once', async () => {
  const { products, queries } = shopWith({ prices: { price: '-500', currency_minor_unit: 2 } }, { cache: { ttl: 60 } });
  const rows = [...(await Promise.all([products.first(), products.first()])), await products.first()];
  expect(rows.map(({ prices }) => prices.price)).toEqual(['-5.00', '-5.00', '-5.00']);
  expect(queries).toHaveLength(1);
});

test('an amount without its unit is never passed off as a decimal', async () => {
  const warnings: any[] = [];
  const { products } = shopWith({ prices: { price: '999' } }, { onWarning: (warning) => warnings.push(warning) });
  expect((await products.first()).prices.price).toBe('');
  expect(warnings).toMatchObject([{ code: 'invalid_value', path: 'prices' }]);
  await expect(products.where('min_price', 1).get()).rejects.toThrow('currency_minor_unit');
});

test.each([
  ['Tea &#038; cake &#8211; L', 'Tea & cake – L'],
  ['Caf&eacute; &Odblac;rs&eacute;g&trade; &hellip;', 'Café Őrség™ …'],
  ['<b>Big</b><br>mug', 'Big mug'],
  ['&lt;b&gt; and &amp;amp; and &amp;eacute;', '<b> and &amp; and &eacute;'],
  ['1 <2 and 3> 2, &unknown; &constructor;', '1 <2 and 3> 2, &unknown; &constructor;'],
])('the name %s is plain text', (html, text) => {
  expect(plainText(html)).toBe(text);
});

test('a SKU or an address loses only the typesetting that the shop added', () => {
  expect(typedText('10&#215;20&#8211;A &#8211; O&#8217;Neil&#8230;')).toBe("10x20--A - O'Neil...");
  expect(typedText('10×20 – O’Neil')).toBe('10×20 – O’Neil');
});

test.each([
  ['hundredths', 0, ['4701', '470100', '94020', '564100'], ['4701', '940', '5641'], []],
  ['hundredths', 3, ['3711', '371', '74', '445'], ['3.710', '0.740', '4.450'], ['invalid_value']],
  ['hundredths, for free goods', 0, ['0', '0', '27000', '127000'], ['0', '270', '1270'], []],
  ['the stated unit', 0, ['4701', '4701', '940', '5641'], ['4701', '940', '5641'], []],
  ['the stated unit', 3, ['3711', '3711', '742', '4453'], ['3.711', '0.742', '4.453'], []],
])("an order's totals that come in %s, at %i decimals", async (_unit, currency_minor_unit, sent, read, warned) => {
  const [line_subtotal, subtotal, price, total_price] = sent;
  const order = {
    id: 1,
    items: [{ id: 2, totals: { line_subtotal, currency_minor_unit } }],
    totals: { subtotal, total_price, tax_lines: [{ price, rate: '20' }], currency_minor_unit },
  };
  const codes: string[] = [];
  const fetch = async () => Response.json(order);
  const shop = new Storefront({ url: 'https://shop.example', fetch, onWarning: ({ code }) => codes.push(code) });
  const { totals } = await shop.order(1, { key: 'wc_order_a', billing_email: 'anna@example.com' });
  expect([totals.subtotal, totals.tax_lines[0]?.price, totals.total_price]).toEqual(read);
  expect([totals.tax_lines[0]?.rate, codes]).toEqual(['20', warned]);
});
