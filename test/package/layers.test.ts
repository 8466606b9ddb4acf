import { expect, test } from 'vitest';
import { layerFaults, layersIn } from './layers.js';

const layers = layersIn(
  '## Layers\n| Folder | Job |\n| `core` | Not `cli`. |\n| `sync`, `redis` | |\n| `cli` | |\n## Next',
);

test.each([
  ['src/core/a.ts', "import type { A } from '../sync/a.js';", 'not in a layer above'],
  ['src/core/deep/a.ts', "export * from '../../cli/a.js';", 'not in a layer above'],
  ['src/sync/a.ts', "type A = import('../redis/a.js').A;", 'not in a layer above'],
  ['src/sync/a.ts', "await import('../index.js');", 'not in a layer above'],
  ['src/cli/a.ts', "import { a } from 'storewire/sync';", 'by its own name'],
  ['src/other/a.ts', '', 'not in the Layers table'],
])('refuses in %s: %s', (file, text, fault) => {
  expect(layerFaults(file, text, layers)).toEqual([expect.stringContaining(fault)]);
});

test('accepts its own folder, those above it, and other packages', () => {
  const text = "import '../a.js'; import '../../core/a.js'; import 'zod/mini';";
  expect(layerFaults('src/redis/deep/a.ts', text, layers)).toEqual([]);
});
