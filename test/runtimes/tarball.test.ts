import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { bundle, bundledBytes, SIZE_TARGETS } from '../package/bundle.js';
import { ORDER_COUNT, serveScenario } from './scenario.js';
import { attempt, createConsumer, createWorkspace, type Engine, engine, installEngines, root, run } from './setup.js';

vi.setConfig({ testTimeout: 600_000, hookTimeout: 1_800_000 });

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const NODES = ['node20', 'node22', 'node24'] as const;
/** As on Node before 20.19. */
const NO_REQUIRE_ESM = '--no-experimental-require-module';

const workspace = createWorkspace();
const project = join(workspace, 'consumer');
const installed = join(project, 'node_modules/storewire');
let tarball: string;
let scenario: Awaited<ReturnType<typeof serveScenario>>;

const resultOf = async (name: Engine, ...args: string[]) =>
  JSON.parse(await run(engine(name), args, project, scenario.env));

beforeAll(async () => {
  await installEngines();
  await run('npm', ['pack', '--pack-destination', workspace], root);
  tarball = join(workspace, `storewire-${manifest.version}.tgz`);
  await createConsumer(project, [tarball, `@types/node@${manifest.devDependencies['@types/node']}`]);
  scenario = await serveScenario();
});

afterAll(async () => {
  await scenario?.close();
  rmSync(workspace, { recursive: true, force: true });
});

test('the install brings the licences, and none of the optional peers', () => {
  expect(readFileSync(join(installed, 'LICENSE'), 'utf8')).toContain('storewire contributors');
  expect(readFileSync(join(installed, 'dist/THIRD-PARTY-LICENSES.txt'), 'utf8')).toMatch(
    /^ky\n\nMIT.*^p-throttle\n\nMIT/ms,
  );
  const peers = Object.keys(manifest.peerDependencies);
  expect(peers.filter((name) => existsSync(join(project, 'node_modules', name)))).toEqual([]);
});

describe('queries, writes and verifies a webhook', () => {
  test.each(NODES)('on %s, by import and by require', async (node) => {
    expect(await run(engine(node), ['--version'], project)).toContain(`v${node.slice(-2)}.`);
    expect(scenario.expected.orderIds).not.toEqual([]);
    expect(await resultOf(node, 'import.js')).toEqual(scenario.expected);
    expect(await resultOf(node, NO_REQUIRE_ESM, 'require.cjs')).toEqual(scenario.expected);
  });

  test.each(['import.js', 'require.cjs'])('on Bun: %s', async (file) => {
    expect(await resultOf('bun', '--no-install', file)).toEqual(scenario.expected);
  });

  test('on Deno', async () => {
    const permissions = ['--allow-net=127.0.0.1', '--allow-env=INPUT', '--allow-read=.'];
    expect(await resultOf('deno', 'run', '--cached-only', ...permissions, 'import.js')).toEqual(scenario.expected);
  });

  test('on workerd', async () => {
    writeFileSync(join(project, 'worker.bundle.js'), await bundle("export { default } from './worker.js';", project));
    expect(await resultOf('workerd', 'test', 'worker.capnp')).toEqual(scenario.expected);
  });
});

test('errors are known to both copies, and a client to every entry of its own copy', async () => {
  const kinds = [true, true, false];
  const refusal = expect.stringMatching(/^ConfigError: .*another copy of storewire/);
  expect(await resultOf('node24', NO_REQUIRE_ESM, 'copies.js')).toEqual({
    'import, import': { kinds, synced: ORDER_COUNT },
    'require, require': { kinds, synced: ORDER_COUNT },
    'import, require': { kinds, synced: refusal },
    'require, import': { kinds, synced: refusal },
  });
});

describe.each(['import', 'require'])('loading by %s', (how) => {
  const LIBRARIES = ['storewire', 'zod', 'ky', 'p-throttle', 'big.js', 'ipaddr.js'];
  const LANDMARKS = {
    sync: 'function openDatabase(',
    redis: 'function redisLimiter(',
    storefront: 'function fromMinorUnits(',
    testing: 'function createFakeShop(',
  };

  test.each([
    ['storewire', []],
    ['storewire/webhooks', []],
    ['storewire/testing', ['testing']],
    ['storewire/sync', ['sync']],
    ['storewire/redis', ['redis']],
    ['storewire/storefront', ['storefront']],
  ])('%s changes nothing, and loads no other part, peer or command-line library', async (name, parts) => {
    const { files, touched, added, exports } = await resultOf('node24', NO_REQUIRE_ESM, 'loading.js', how, name);
    expect(exports).toEqual(Object.keys(await import(name)).sort());
    // ky looks at these two to learn what the runtime supports.
    expect(touched.filter((api) => api !== 'Request' && api !== 'Response')).toEqual([]);
    // zod shares its settings between its copies.
    expect(added.filter((key) => !key.startsWith('__zod_'))).toEqual([]);

    const packages = files.map((file) => /.*node_modules\/([^/]+)/.exec(file)![1]);
    expect(packages.filter((loaded) => !LIBRARIES.includes(loaded))).toEqual([]);
    const ours = files.filter((file) => file.includes('/storewire/dist/'));
    const code = ours.map((file) => readFileSync(file, 'utf8')).join('\n');
    expect(Object.keys(LANDMARKS).filter((part) => code.includes(LANDMARKS[part]))).toEqual(parts);
  });
});

test.each(SIZE_TARGETS)('$name alone bundles to at most $ceiling bytes', async ({ name, from, ceiling }) => {
  expect(await bundledBytes(`export { ${name} } from '${from}';`, project)).toBeLessThanOrEqual(ceiling);
});

test.each([
  ['nodenext', 'nodenext', ['types.ts', 'types.cts']],
  ['bundler', 'preserve', ['types.ts']],
  ['node10', 'commonjs', ['types.ts']],
])('the types check under %s', async (moduleResolution, module, files) => {
  copyFileSync(join(project, 'types.ts'), join(project, 'types.cts'));
  const strictest = {
    strict: true,
    exactOptionalPropertyTypes: true,
    skipLibCheck: false,
    noEmit: true,
    declaration: true,
  };
  // Without the DOM library under nodenext, as on a server.
  const lib = moduleResolution === 'nodenext' ? ['es2022'] : ['es2022', 'dom'];
  const compilerOptions = { ...strictest, module, moduleResolution, lib, types: ['node'], ignoreDeprecations: '6.0' };
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  expect(await attempt(process.execPath, [tsc], project)).toMatchObject({ code: 0, out: '' });
});

describe('the installed command', () => {
  const storewire = (node: Engine, folder: string, line: string) =>
    attempt(join(folder, 'node_modules/.bin/storewire'), line.split(' '), folder, {
      ...scenario.env,
      PATH: dirname(engine(node)),
    });

  async function expectSync(node: Engine, folder: string): Promise<void> {
    const { code, out, err } = await storewire(node, folder, `sync orders --db ${node}.db --format json`);
    expect(code, err).toBe(0);
    expect(JSON.parse(out)).toMatchObject([{ resource: 'orders', created: ORDER_COUNT, total: ORDER_COUNT }]);
  }

  test.each(NODES)('exports on %s', async (node) => {
    expect(await storewire(node, project, '--version')).toMatchObject({ code: 0, out: `${manifest.version}\n` });
    expect(await storewire(node, project, `orders --fields id,total --out ${node}.csv`)).toMatchObject({ code: 0 });
    const lines = readFileSync(join(project, `${node}.csv`), 'utf8')
      .trim()
      .split(/\r?\n/);
    expect(lines).toEqual(['id,total', ...scenario.orders.map(({ id, total }) => `${id},${total}`)]);
  });

  test.each(['node22', 'node24'] as const)('syncs with node:sqlite on %s', (node) => expectSync(node, project));

  test('names the install command on node20', async () => {
    const { code, err } = await storewire('node20', project, 'sync orders --db unused.db');
    expect(err).toContain('npm install libsql');
    expect(code).toBe(2);
  });

  test('syncs with libsql on node20', async () => {
    const packages = [tarball, `libsql@${manifest.devDependencies.libsql}`];
    const folder = await createConsumer(join(workspace, 'with-libsql'), packages);
    await expectSync('node20', folder);
    // The CommonJS copy loads a peer in its own way.
    const copies = JSON.parse(await run(engine('node20'), [NO_REQUIRE_ESM, 'copies.js'], folder, scenario.env));
    expect(copies['require, require'].synced).toBe(ORDER_COUNT);
  });
});

test('a git URL installs', async () => {
  // A repository of the work tree, so that changes count before they are committed.
  const repository = join(workspace, 'repository');
  const listed = await run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], root);
  for (const file of listed.split('\0').filter((name) => name !== '' && existsSync(join(root, name)))) {
    mkdirSync(dirname(join(repository, file)), { recursive: true });
    copyFileSync(join(root, file), join(repository, file));
  }
  const settings = ['-c', 'user.name=sample', '-c', 'user.email=sample@example.com', '-c', 'commit.gpgsign=false'];
  for (const line of ['init -q', 'add -A', 'commit -q -m sample']) {
    await run('git', [...settings, ...line.split(' ')], repository);
  }

  const folder = await createConsumer(join(workspace, 'from-git'), [`git+file://${repository}`]);
  expect(JSON.parse(await run(process.execPath, ['import.js'], folder, scenario.env))).toEqual(scenario.expected);
  expect(existsSync(join(folder, 'node_modules/storewire', manifest.types))).toBe(true);
  expect(await run(join(folder, 'node_modules/.bin/storewire'), ['--version'], folder)).toBe(`${manifest.version}\n`);
});
