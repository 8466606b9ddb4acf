import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = fileURLToPath(new URL('src', import.meta.url));

/** Suites that need a shop, a server, a runtime or a browser. Each has a folder in test/ and a script of its own. */
const outside = ['live', 'services', 'runtimes', 'browser'];

/** Fault and fuzz runs, and tests that wait or start processes. Name a new file of that kind `*.slow.test.ts`. */
const slow = [
  'test/**/*.slow.test.ts',
  'test/fuzz/**/*.test.ts',
  'test/hardening/**/*.test.ts',
  'test/cli/process.test.ts',
  'test/shoprenter/app/example.test.ts',
];

const elsewhere = ['conformance', ...outside].map((name) => `test/${name}/**`);

export default defineConfig({
  resolve: {
    alias: [
      { find: /^storewire$/, replacement: `${source}/index.ts` },
      { find: /^storewire\/(\w+)$/, replacement: `${source}/$1/index.ts` },
    ],
  },
  test: {
    testTimeout: 60_000,
    hookTimeout: 120_000,
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    // Keeps transformed files between runs, which takes a third off the start.
    experimental: { fsModuleCache: true },
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: [...elsewhere, ...slow],
          // Loading the library anew would take longer than most files' tests. A file must undo what it changes globally.
          isolate: false,
          setupFiles: ['test/support/restore-globals.ts'],
        },
      },
      { extends: true, test: { name: 'slow', include: slow, exclude: elsewhere } },
      {
        extends: true,
        test: {
          name: 'conformance',
          include: ['test/{conformance,recordings}/**/*.test.ts'],
          env: { RECORDINGS: 'all' },
        },
      },
      ...outside.map((name) => ({
        extends: true as const,
        test: {
          name,
          include: [`test/${name}/**/*.test.ts`],
          fileParallelism: false,
          // Concurrent tests wait for one another's requests to a shop.
          ...(name === 'live' && { testTimeout: 180_000 }),
        },
      })),
    ],
  },
});
