import { afterAll, expect, test } from 'vitest';
import { bundle } from './child.js';

const script = await bundle('waiting-calls.ts');
afterAll(script.remove);

test.each([
  ['plain', 8000],
  ['signal', 8000],
  ['cache', 8000],
])(
  '10,000 parallel finds fit a 192 MB heap: %s, under %i bytes each',
  async (scenario, limit) => {
    const flags = ['--max-old-space-size=192', '--expose-gc'];
    const { bytesPerCall, answered } = await script.run([scenario], { flags, timeout: 170_000 });
    expect(answered).toBe(10_000);
    expect(bytesPerCall).toBeLessThan(limit);
  },
  180_000,
);
