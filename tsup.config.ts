import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { defineConfig, type Options } from 'tsup';
import manifest from './package.json';
import { emitDeclarations } from './tools/declarations.js';

/** `storewire/NAME` is `src/NAME/index.ts`. To add an entry point, add it to the `exports` of package.json. */
const names = Object.keys(manifest.exports).flatMap((path) => /^\.\/(\w+)$/.exec(path)?.[1] ?? []);
const entry = { index: 'src/index.ts', ...Object.fromEntries(names.map((name) => [name, `src/${name}/index.ts`])) };

/** These are ESM only, so the CommonJS files have to contain them. */
const INLINED = ['ky', 'p-throttle'];

function writeLicences(): void {
  const texts = INLINED.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/license`, 'utf8')}`);
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', ['The CommonJS files include these packages.\n', ...texts].join('\n'));
}

/** Not by tsup, whose `dts` needs minutes and gigabytes for our schemas. The copy describes the CommonJS files. */
function writeTypes(): void {
  for (const [file, text] of emitDeclarations(resolve('tsconfig.build.json'))) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
  cpSync('dist/types', 'dist/types-cjs', { recursive: true });
  writeFileSync('dist/types-cjs/package.json', '{ "type": "commonjs" }\n');
}

/** With `splitting`, entry points share one copy of each class. */
const shared: Options = { format: 'esm', target: 'node20', splitting: true, removeNodeProtocol: false, silent: true };

export default defineConfig(() => {
  // Not tsup's `clean`: the builds run side by side, and one would remove the files of another.
  rmSync('dist', { recursive: true, force: true });
  return [
    // For Node, Bun and Deno, which load a few large files fastest.
    { ...shared, entry },
    // For browsers and Workers, whose bundlers leave out each small file that a program does not use.
    { ...shared, entry: ['src/**/*.ts', '!src/cli'], bundle: false, outDir: 'dist/modules' },
    // The command line. Built with the library, its commands would cut that into dozens of chunks.
    { ...shared, entry: ['src/cli/bin.ts'], outDir: 'dist/cli' },
    {
      ...shared,
      entry,
      format: 'cjs',
      noExternal: INLINED,
      // Has Rollup write the CommonJS. The default, Sucrase, rewrites class fields and every `?.`.
      treeshake: true,
      // Jest refuses import() in CommonJS.
      esbuildOptions(options) {
        options.supported = { 'dynamic-import': false };
      },
      async onSuccess() {
        writeLicences();
        writeTypes();
      },
    },
  ];
});
