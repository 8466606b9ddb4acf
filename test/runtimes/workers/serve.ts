import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { createWorkspace, engine, root } from '../setup.js';

const config = (compatibility: string) => `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [
    (name = "main", worker = (
      modules = [(name = "worker", esModule = embed "worker.js")],
      ${compatibility},
      globalOutbound = "loopback",
    )),
    (name = "loopback", network = (allow = ["127.0.0.1/32"])),
  ],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
);`;

/** Serves a Worker, bundled with the source, on workerd. */
export async function serveWorker(
  setup: object,
  compatibility: string,
  entry = join(root, 'test/runtimes/workers/worker.js'),
) {
  const folder = createWorkspace();
  await build({
    entryPoints: [entry],
    tsconfig: join(root, 'tsconfig.json'),
    outfile: join(folder, 'worker.js'),
    define: { SETUP: JSON.stringify(setup) },
    bundle: true,
    format: 'esm',
    external: ['node:*'],
  });
  writeFileSync(join(folder, 'config.capnp'), config(compatibility));
  const args = ['serve', 'config.capnp', '--control-fd=3'];
  const child = spawn(engine('workerd'), args, { cwd: folder, stdio: ['ignore', 'ignore', 'pipe', 'pipe'] });
  let log = '';
  child.stderr.on('data', (text) => {
    log += text;
  });
  const exited = once(child, 'close');
  const [listening] = await Promise.race([
    once(child.stdio[3], 'data'),
    exited.then(() => Promise.reject(new Error(`workerd ended:\n${log}`))),
  ]);
  return {
    url: `http://127.0.0.1:${JSON.parse(listening).port}`,
    log: () => log,
    async close() {
      child.kill('SIGKILL');
      await exited;
      rmSync(folder, { recursive: true });
    },
  };
}
