// Start-up cost of the built package beside the official client's: npm run build && npx tsx test/bench/import.ts

import { execFileSync } from 'node:child_process';
import { root } from '../package/entries.js';

const OFFICIAL = '@woocommerce/woocommerce-rest-api';
const ROUNDS = 15;
const TARGET = 1.5;

const loaders = {
  import: { type: 'module', load: (name: string) => `await import('${name}')` },
  require: { type: 'commonjs', load: (name: string) => `require('${name}')` },
};

/** CPU time, which a busy machine disturbs less than the clock, of loading alone: Node's own start is left out. */
function cpuMs(type: string, statement: string): number {
  const script = `const before = process.cpuUsage(); ${statement};
    const { user, system } = process.cpuUsage(before); process.stdout.write(String((user + system) / 1000));`;
  // On standard input, because --eval loads node:crypto first. Without NODE_OPTIONS, which may hold a loader.
  const env = { ...process.env, NODE_OPTIONS: '' };
  return Number(execFileSync(process.execPath, [`--input-type=${type}`], { cwd: root, env, input: script }));
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!;

console.log(`Cold load on Node ${process.versions.node}: CPU time, the median of ${ROUNDS} alternating runs`);
for (const [form, { type, load }] of Object.entries(loaders)) {
  const rounds = Array.from({ length: ROUNDS }, () => [cpuMs(type, load('storewire')), cpuMs(type, load(OFFICIAL))]);
  const ours = median(rounds.map((round) => round[0]!));
  const official = median(rounds.map((round) => round[1]!));
  const ratio = ours / official;
  console.log(
    `  ${form}: storewire ${ours.toFixed(0)} ms, official ${official.toFixed(0)} ms, ` +
      `${ratio.toFixed(2)}x (target at most ${TARGET}x: ${ratio <= TARGET ? 'met' : 'MISSED'})`,
  );
}
