// What the built package adds to a browser bundle: npm run build && npx tsx test/bench/size.ts

import { builtinModules } from 'node:module';
import { bundledBytes, SIZE_TARGETS } from '../package/bundle.js';
import { root } from '../package/entries.js';

const kB = (bytes: number): string => `${(bytes / 1000).toFixed(1)} kB`;

console.log('Minified and gzipped, browser platform');
// It imports Node's modules. The stand-ins that a browser would need for them are not counted.
const official = await bundledBytes(
  "export { default } from '@woocommerce/woocommerce-rest-api';",
  root,
  builtinModules,
);
console.log(`  official client: ${kB(official)}`);
for (const { name, from, target } of SIZE_TARGETS) {
  const bytes = await bundledBytes(`export { ${name} } from '${from}';`, root);
  const ratio = name === 'WooCommerce' ? `, ${(bytes / official).toFixed(2)}x the official client` : '';
  console.log(`  ${name}: ${kB(bytes)}${ratio} (target at most ${kB(target)}: ${bytes <= target ? 'met' : 'MISSED'})`);
}
