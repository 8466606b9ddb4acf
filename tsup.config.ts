import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { type Plugin, transform } from 'esbuild';
import { defineConfig, type Options } from 'tsup';
import ts from 'typescript';

const entries = {
  index: 'src/index.ts',
  webhooks: 'src/webhooks/index.ts',
  testing: 'src/testing/index.ts',
  sync: 'src/sync/index.ts',
  redis: 'src/redis/index.ts',
};

/**
 * A user's bundler drops an unused chunk whole, but only part of the unused code within one. Building these as
 * entries cuts the chunks along them. Their own files, in dist/cuts, are not published.
 */
const CUTS = ['index', 'woocommerce/client', 'webhooks/index', 'webhooks/signature'];

/** ESM only: left external, they load under require() and then crash on first use. */
const INLINED = ['ky', 'p-throttle'];

/** esbuild forgets `@__NO_SIDE_EFFECTS__` across chunks, so each call says it, and an unused schema can be dropped. */
const pureOnce: Plugin = {
  name: 'pure-once',
  setup(build) {
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(/^((?:export )?const \w+ =\s+)(?=once[(<])/gm, '$1/* @__PURE__ */ '),
      loader: 'ts',
    }));
  },
};

/**
 * Loading ky builds a Request, for which Node loads its whole fetch implementation. Inlined within a function, it runs
 * on first use instead, and without the real wait of an `import()`, which fake timers would outrun.
 */
const lazyKy: Plugin = {
  name: 'lazy-ky',
  setup(build) {
    build.onResolve({ filter: /^ky$/ }, () => ({ path: 'ky', namespace: 'lazy', sideEffects: false }));
    build.onLoad({ filter: /^ky$/, namespace: 'lazy' }, async () => {
      const { outputFiles } = await build.esbuild.build({
        stdin: { contents: "import ky from 'ky'; loaded = ky;", resolveDir: '.' },
        bundle: true,
        format: 'esm',
        write: false,
      });
      const load = `function load() {\n${outputFiles[0]?.text}return loaded;\n}`;
      return { contents: `let loaded;\n${load}\nexport default (...args) => (loaded ?? load())(...args);` };
    });
  },
};

/**
 * Entry points must share their chunks, or a client from one would be a stranger to the next. esbuild splits only
 * ESM, and tsup's own conversion rewrites class fields and every `?.`, so this converts each chunk instead.
 */
const toCommonJs: NonNullable<Options['plugins']>[number] = {
  name: 'to-commonjs',
  async renderChunk(chunk) {
    // Otherwise each source file's import would copy zod's hundreds of exports at start-up.
    const direct = chunk.replace(/^import \* as (\w+) from ("zod[\w/]*");$/gm, 'const $1 = require($2);');
    // Without import(), which Jest refuses in CommonJS.
    const { code } = await transform(direct, {
      format: 'cjs',
      platform: 'node',
      supported: { 'dynamic-import': false },
    });
    return { code: `"use strict";\n${code}` };
  },
};

/** Declarations of what the entries reach, as .d.ts and .d.cts. tsup's `dts` needs minutes and gigabytes for them. */
function writeTypes(): void {
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile('tsconfig.json', ts.sys.readFile).config,
    ts.sys,
    '.',
  );
  // Checking is left to `npm run typecheck`. Without `paths`, every import within the package is relative.
  const emitting = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, paths: {} };
  const files = new Set(Object.values(entries).map((file) => join(file)));
  const program = ts.createProgram([...files], { ...options, ...emitting });

  for (const file of files) {
    const { diagnostics, emitSkipped } = program.emit(program.getSourceFile(file), (_name, text) => {
      const target = join('dist/types', relative('src', file)).replace(/\.ts$/, '');
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(`${target}.d.ts`, text);
      writeFileSync(`${target}.d.cts`, text.replace(/(["']\.\.?\/[\w./-]+)\.js(?=["'])/g, '$1.cjs'));
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (fileName.startsWith('.')) files.add(join(dirname(file), fileName.replace(/\.js$/, '.ts')));
      }
    });
    if (emitSkipped) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  }
}

function writeLicences(): void {
  const texts = INLINED.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/license`, 'utf8')}`);
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', ['The built files include these packages.\n', ...texts].join('\n'));
}

const code: Options = {
  format: 'esm',
  target: 'node20',
  splitting: true,
  removeNodeProtocol: false,
  esbuildPlugins: [pureOnce, lazyKy],
  silent: true,
};

export default defineConfig(() => {
  // Not tsup's `clean`: the builds run side by side, and one would remove the files of another.
  rmSync('dist', { recursive: true, force: true });
  return [
    { ...code, entry: { ...entries, ...Object.fromEntries(CUTS.map((cut) => [`cuts/${cut}`, `src/${cut}.ts`])) } },
    // Apart, because its lazily loaded commands would cut the library into dozens of chunks, each slow to load.
    { ...code, entry: ['src/cli/bin.ts'], outDir: 'dist/cli' },
    {
      ...code,
      entry: entries,
      noExternal: INLINED,
      outExtension: () => ({ js: '.cjs' }),
      plugins: [toCommonJs],
      async onSuccess() {
        writeLicences();
        writeTypes();
      },
    },
  ];
});
