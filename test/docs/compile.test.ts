import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';

const root = fileURLToPath(new URL('../..', import.meta.url));
const list = (folder, extension) =>
  ts.sys.readDirectory(join(root, folder), [extension], ['**/node_modules']).map((file) => relative(root, file));

const pages = ['README.md', ...list('docs', '.md')].filter((page) => existsSync(join(root, page)));
const programs = [...list('docs/examples', '.ts'), ...list('test/types', '.ts')];

/** Each block becomes a module, padded so that an error's line number is the page's. */
function blocksOf(page) {
  const text = readFileSync(join(root, page), 'utf8');
  return [...text.matchAll(/^ *```(?:ts|typescript)\n(.*?)^ *```/gms)].map((match, index) => {
    const padding = '\n'.repeat(text.slice(0, match.index).split('\n').length);
    return [join(root, `${page}.${index}.ts`), `${padding}${match[1]}\nexport {};`] as const;
  });
}

const clients = { woo: 'WooCommerce', wp: 'WordPress', sr: 'ShopRenter', utb: 'Utb' };
const broken = join(root, 'docs/broken.ts');
const virtual = new Map([
  ...pages.flatMap(blocksOf),
  [broken, "export const count: number = await woo.orders().where('stauts', 'x').count();"],
  [
    join(root, 'docs/clients.d.ts'),
    Object.entries(clients)
      .map(([name, type]) => `declare const ${name}: import('storewire').${type};`)
      .join('\n'),
  ],
]);

const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
const host = ts.createCompilerHost(options);
host.readFile = (file) => virtual.get(file) ?? ts.sys.readFile(file);
host.fileExists = (file) => virtual.has(file) || ts.sys.fileExists(file);
const program = ts.createProgram([...virtual.keys(), ...programs.map((file) => join(root, file))], options, host);

function errorsIn(file) {
  const source = program.getSourceFile(file)!;
  return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map((error) => {
    const { line } = source.getLineAndCharacterOfPosition(error.start ?? 0);
    return `line ${line + 1}: ${ts.flattenDiagnosticMessageText(error.messageText, '\n')}`;
  });
}

test('a wrong example is noticed', () => {
  expect(errorsIn(broken).join()).toContain('stauts');
});

describe.each(pages)('%s', (page) => {
  test('has examples that compile', () => {
    expect(blocksOf(page).flatMap(([file]) => errorsIn(file))).toEqual([]);
  });

  test('links only to files that exist', () => {
    const links = [...readFileSync(join(root, page), 'utf8').matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)];
    const dead = links.map((link) => link[1]).filter((link) => !existsSync(join(root, dirname(page), link)));
    expect(dead).toEqual([]);
  });
});

test.each(programs)('%s compiles', (file) => {
  expect(errorsIn(join(root, file))).toEqual([]);
});
