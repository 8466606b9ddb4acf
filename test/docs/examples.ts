import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { root } from '../package/entries.js';

/** Text by path from the repository's root. */
export type Files = Record<string, string>;

export const read = (file: string): string => readFileSync(join(root, file), 'utf8');
export const list = (folder: string, extension: string): string[] =>
  ts.sys.readDirectory(join(root, folder), [extension], ['**/node_modules']).map((file) => relative(root, file));

export const pages = ['README.md', ...list('docs', '.md')];
export const programs = [...list('docs/examples', '.ts'), ...list('test/types', '.ts')];

/** The name in a block's first line, as in `// month-end.ts`. */
export const fileNameOf = (block: string): string | undefined => /^\/\/ ([\w./-]+\.ts)\n/.exec(block)?.[1];

/**
 * Each block becomes a module, padded so that an error's line number is the page's.
 * A block that opens with a file's name keeps it, so that the files of one page can import each other.
 */
export function blocksOf(page: string): Files {
  const text = read(page);
  return Object.fromEntries(
    [...text.matchAll(/^ *```(?:ts|typescript)\n(.*?)^ *```/gms)].map((match, index) => {
      const padding = '\n'.repeat(text.slice(0, match.index).split('\n').length);
      const name = fileNameOf(match[1]);
      return [name ? `${page}.files/${name}` : `${page}.${index}.ts`, `${padding}${match[1]}\nexport {};`];
    }),
  );
}

/** Every example, and the clients that a block may use without making them. */
export function allExamples(): Files {
  const clients = Object.entries({ woo: 'WooCommerce', wp: 'WordPress', sr: 'ShopRenter', utb: 'Utb' });
  return Object.assign(
    {
      'docs/clients.d.ts': clients
        .map(([name, type]) => `declare const ${name}: import('storewire').${type};`)
        .join('\n'),
    },
    ...pages.map(blocksOf),
    ...programs.map((file) => ({ [file]: read(file) })),
  );
}

/** A program of files that need not be on disk, with the project's compiler options. */
export function compile(files: Files, overrides: ts.CompilerOptions = {}): ts.Program {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const options = { ...ts.parseJsonConfigFileContent(config, ts.sys, root).options, ...overrides };
  const texts = new Map(Object.entries(files).map(([file, text]) => [join(root, file), text]));
  const host = ts.createCompilerHost(options);
  host.readFile = (file) => texts.get(file) ?? ts.sys.readFile(file);
  host.fileExists = (file) => texts.has(file) || ts.sys.fileExists(file);
  host.directoryExists = (folder) =>
    ts.sys.directoryExists(folder) || [...texts.keys()].some((file) => file.startsWith(folder));
  return ts.createProgram([...texts.keys()], options, host);
}

export function errorsIn(program: ts.Program, file: string): string[] {
  const source = program.getSourceFile(join(root, file))!;
  return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map((error) => {
    const { line } = source.getLineAndCharacterOfPosition(error.start ?? 0);
    return `line ${line + 1}: ${ts.flattenDiagnosticMessageText(error.messageText, '\n')}`;
  });
}
