import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = fileURLToPath(new URL('src', import.meta.url));

/** Suites that need something from outside the repository. Each has a folder in test/ and a script of its own. */
const outside = ['conformance', 'live', 'services', 'runtimes'];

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
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: outside.map((name) => `test/${name}/**`) },
      },
      ...outside.map((name) => ({
        extends: true as const,
        test: { name, include: [`test/${name}/**/*.test.ts`], fileParallelism: name === 'conformance' },
      })),
    ],
  },
});
