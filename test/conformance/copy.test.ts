import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { COPY, recordings } from '../recordings/recordings.js';

/** Settings, gateways, shipping methods, sample posts and schemas are WooCommerce's and WordPress's own text. */
const NOT_INVENTED =
  /^schemas\/|^replies\/woo\/(?:settings|payment-gateways|shipping-(?:zone-)?methods)|^replies\/wp\/(?:comments|pages|posts)\.list\./;

// After a change to the recordings: npm run test:conformance -- --update
test('the repository has a true copy of the invented recordings, and of no others', async () => {
  const lines = Object.entries(recordings)
    .filter(([path]) => !NOT_INVENTED.test(path))
    .map(([path, recording]) => `${JSON.stringify(path)}:${JSON.stringify(recording)}`);
  expect(lines.length).toBeLessThan(Object.keys(recordings).length);
  await expect(`{\n${lines.join(',\n')}\n}\n`).toMatchFileSnapshot(fileURLToPath(COPY));
});
