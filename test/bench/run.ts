// The figures of docs/reference/performance.md, measured on dist: npm run bench [-- export cpu stream sync verify import size]
import { execFile, execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { cpus, loadavg } from 'node:os';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { releasedDist } from './released.js';

const beside = (file) => fileURLToPath(new URL(file, import.meta.url));
const server = fork(beside('server.mjs'), { execArgv: [] });
const [{ port, orderBytes }] = await once(server, 'message');

async function read(client, count, { latencyMs = 0, flags = [] as string[], dist = '' } = {}) {
  const url = `http://127.0.0.1:${port}/${count}-${latencyMs}`;
  const { stdout } = await promisify(execFile)(process.execPath, [...flags, beside('client.mjs'), client, url, dist]);
  const cost = JSON.parse(stdout);
  if (cost.rows !== count) throw new Error(`${client} read ${cost.rows} of ${count} orders.`);
  return cost;
}

const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
const script = (...args) => execFileSync(process.execPath, args, { stdio: 'inherit' });
const SMALL_HEAP = { flags: ['--max-old-space-size=64'] };

const benchmarks = {
  async export() {
    console.log("4,000 orders at 800 ms a page, default settings (target: at least 3.3× the official client's speed)");
    const clients = ['official', 'ts-api', 'storewire'];
    // Side by side, since they mostly wait.
    const costs = await Promise.all(clients.map((client) => read(client, 4000, { latencyMs: 800 })));
    for (const [index, { seconds }] of costs.entries()) {
      console.log(`  ${clients[index]}: ${seconds.toFixed(1)} s, ${(costs[0].seconds / seconds).toFixed(2)}×`);
    }
  },

  async cpu() {
    console.log("Client CPU for 50,000 orders, median of 15 rounds (target: at most 1.25× the official client's)");
    const runs = { official: [], 'ts-api': [], fetch: [], unthrottled: [] };
    for (let round = 0; round < 15; round++) {
      for (const [client, seconds] of Object.entries<number[]>(runs))
        seconds.push((await read(client, 50_000)).cpuSeconds);
    }
    for (const [client, seconds] of Object.entries(runs)) {
      const name = client === 'unthrottled' ? 'storewire' : client;
      // Compared within each round, because a machine's speed drifts between rounds.
      const ratios = seconds.map((value, round) => value / runs.official[round]);
      const range = `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
      console.log(`  ${name}: ${median(seconds).toFixed(2)} s, ${median(ratios).toFixed(2)}× (${range})`);
    }
  },

  async stream() {
    console.log('Streaming in a 64 MB heap (target: completes, in linear time)');
    for (const count of [20_000, 200_000]) {
      const { seconds, peakMegabytes } = await read('unthrottled', count, SMALL_HEAP);
      console.log(
        `  ${count}: ${seconds.toFixed(1)} s, ${Math.round((seconds * 1e6) / count)} µs an order, peak RSS ${Math.round(peakMegabytes)} MB`,
      );
    }
  },

  async sync() {
    console.log("First sync to SQLite, median of 3 rounds (target: at least 0.75× the release's rate, memory flat)");
    const dist = releasedDist();
    for (const count of [20_000, 100_000]) {
      const rounds: any[] = [];
      for (let round = 0; round < 3; round++)
        rounds.push({ released: await read('sync', count, { dist }), current: await read('sync', count) });
      const of = (measure) => median(rounds.map(measure));
      for (const build of ['released', 'current']) {
        const rate = Math.round(count / of((round) => round[build].seconds));
        console.log(
          `  ${count}, ${build}: ${rate} a second, peak RSS ${Math.round(of((round) => round[build].peakMegabytes))} MB`,
        );
      }
      const ratio = (cost) => of(({ released, current }) => released[cost] / current[cost]).toFixed(2);
      console.log(`  ${count}: ${ratio('seconds')}× the release's rate, ${ratio('cpuSeconds')}× by CPU time`);
    }
    script(beside('sync-requests.mjs'), `http://127.0.0.1:${port}/100000-0`, dist);
  },

  verify: () => script(beside('verify.mjs')),
  import: () => script('--import', 'tsx', beside('import.ts')),
  size: () => script('--import', 'tsx', beside('size.ts')),
};

try {
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks);
  const unknown = chosen.find((name) => !Object.hasOwn(benchmarks, name));
  if (unknown) throw new Error(`There is no benchmark ${unknown}. Choose from ${Object.keys(benchmarks).join(', ')}.`);
  const machine = `${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}`;
  console.log(`Node ${process.versions.node}, ${machine}; orders of ${(orderBytes / 1000).toFixed(1)} kB`);
  for (const name of chosen) await benchmarks[name]();
} finally {
  server.disconnect();
}
