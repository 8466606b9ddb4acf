import { defineConfig, type Options } from 'tsup';

const entry = {
  index: 'src/index.ts',
  webhooks: 'src/webhooks/index.ts',
  testing: 'src/testing/index.ts',
  sync: 'src/sync/index.ts',
  redis: 'src/redis/index.ts',
};

const shared: Options = { entry, target: 'node20', dts: true, splitting: true, removeNodeProtocol: false };

export default defineConfig([
  { ...shared, format: 'esm', entry: { ...entry, bin: 'src/cli/bin.ts' }, dts: { entry } },
  // These two are ESM only: left external, they load under require() and then crash on first use.
  { ...shared, format: 'cjs', noExternal: ['ky', 'p-throttle'] },
]);
