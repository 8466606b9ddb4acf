/** What an editor shows to a user of the package. It reads the declarations, where comments are easily lost. */
import { join, relative } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { emitDeclarations } from '../../tools/declarations.js';
import { entries, root } from '../package/entries.js';
import { compile, errorsIn, type Files } from './examples.js';
import { publicNames } from './public-names.js';

const declarations: Files = Object.fromEntries(
  [...emitDeclarations(join(root, 'tsconfig.build.json'))].map(([file, text]) => [relative(root, file), text]),
);

const paths = Object.fromEntries(Object.entries(entries).map(([name, file]) => [name, [join(root, file)]]));
const library = compile(declarations, { paths });
const checker = library.getTypeChecker();
const names = publicNames(library);

/** An example may use these without making them, and any export without importing it. */
const globals = new Map([
  ['woo', "import('storewire').WooCommerce"],
  ['wp', "import('storewire').WordPress"],
  ['sr', "import('storewire').ShopRenter"],
  ['shop', "import('storewire/storefront').Storefront"],
  ['redis', "import('ioredis').Redis"],
  ['z', "typeof import('zod')"],
  ['secret', 'string'],
  ['savedToken', 'string'],
]);
for (const [entry, file] of Object.entries(entries)) {
  const module = checker.getTypeOfSymbol(checker.getSymbolAtLocation(library.getSourceFile(join(root, file))!)!);
  for (const { name } of module.getProperties()) globals.set(name, `typeof import('${entry}').${name}`);
}

/** The first name that shows each example, by the example's code. */
const examples = new Map(
  names
    .flatMap(({ path, tags }) =>
      tags.filter(({ name }) => name === 'example').map(({ text }) => [ts.displayPartsToString(text), path] as const),
    )
    .reverse(),
);

const MISTAKES: [code: string, message: RegExp][] = [
  ['(await woo.orders().findOrFail(1)).line_items[0]?.quantiy', /type 'Plain<LineItem>'\. Did you mean 'quantity'\?$/],
  ['(await woo.orders().findOrFail(1)).billing.emial', /type 'Plain<BillingAddress>'\. Did you mean 'email'\?$/],
  ['(await wp.posts().findOrFail(1)).title.renderd', /type 'WpText'\. Did you mean 'rendered'\?$/],
  [
    'woo.orders().create({ line_items: [{ quantiy: 2 }] })',
    /type 'LineItemInput'\. Did you mean to write 'quantity'\?$/,
  ],
  ["woo.products().update(1, { regular_prise: '1' })", /'ProductInput'\. Did you mean to write 'regular_price'\?$/],
];

const program = compile(
  {
    ...declarations,
    ...Object.fromEntries(
      [...examples.keys()].map((code, index) => [`test/docs/example.${index}.ts`, `${code}\nexport {};`]),
    ),
    ...Object.fromEntries(MISTAKES.map(([code], index) => [`test/docs/mistake.${index}.ts`, `${code};\nexport {};`])),
    'test/docs/globals.d.ts': [...globals].map(([name, type]) => `declare const ${name}: ${type};`).join('\n'),
    'test/docs/records.ts': `const order = await woo.orders().findOrFail(1);
      export const parts: Record<string, unknown>[] = [order.billing, ...order.line_items, ...order.meta_data];`,
    'test/docs/augmented.ts': `import type { LineItem } from 'storewire';
      declare module 'storewire' { interface LineItem { bundled_by?: number } }
      export const bundleOf = (line: LineItem): number | undefined => line.bundled_by;`,
  },
  { paths },
);

test('the search for public names reaches nested fields of rows, inputs and options', () => {
  expect(names.map(({ path }) => path)).toEqual(
    expect.arrayContaining([
      'LineTax.subtotal',
      'ProductInput.regular_price',
      'WpUploadInput.file',
      'WooCommerce.orders',
      'OrderQuery.where(customer)',
    ]),
  );
});

test('every public name has a comment', () => {
  expect(names.filter(({ comment }) => comment === '').map(({ path }) => path)).toEqual([]);
});

test('an option that is a switch, or that speaks of its default, has a @default', () => {
  const isSwitch = (symbol: ts.Symbol) =>
    checker.getNonNullableType(checker.getTypeOfSymbol(symbol)).flags & ts.TypeFlags.Boolean;
  const lacking = names
    .filter(({ path, symbol }) => /Options\.\w+$/.test(path) && symbol.flags & ts.SymbolFlags.Optional)
    .filter(({ symbol, comment }) => isSwitch(symbol) || /\bDefault\b|[Bb]y default|the default[,.]/.test(comment))
    .filter(({ tags }) => !tags.some(({ name }) => name === 'default'));
  expect(lacking.map(({ path }) => path)).toEqual([]);
});

test('every @example compiles', () => {
  expect([...examples.values()]).toEqual(expect.arrayContaining(['WooCommerce.orders', 'createReceiver', 'sync']));
  const errors = [...examples.values()].flatMap((path, index) =>
    errorsIn(program, `test/docs/example.${index}.ts`).map((error) => `${path}, ${error}`),
  );
  expect(errors).toEqual([]);
});

test.each(MISTAKES.map((mistake, index) => [...mistake, index] as const))(
  'the compiler names the type and the nearest field: %s',
  (_code, message, index) => {
    expect(errorsIn(program, `test/docs/mistake.${index}.ts`)).toEqual([expect.stringMatching(message)]);
  },
);

test('the named parts of a row fit a record', () => {
  expect(errorsIn(program, 'test/docs/records.ts')).toEqual([]);
});

test("a program can add a plugin's fields to a part's interface", () => {
  expect(errorsIn(program, 'test/docs/augmented.ts')).toEqual([]);
});
