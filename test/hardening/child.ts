import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

/** Bundles a script of this folder, so that its process holds no loader with threads, timers and memory of its own. */
export async function bundle(name) {
  const folder = mkdtempSync(join(tmpdir(), 'storewire-hardening-'));
  const outfile = join(folder, 'script.mjs');
  const entryPoints = [fileURLToPath(new URL(name, import.meta.url))];
  await build({ entryPoints, outfile, bundle: true, format: 'esm', platform: 'node', logLevel: 'silent' });
  return {
    remove: () => rmSync(folder, { recursive: true, force: true }),
    /** Resolves to the JSON that the script prints, once it has ended by itself and without an error. */
    run: (args: string[], { flags = [] as string[], timeout }) =>
      new Promise<any>((resolve, reject) => {
        const options = { timeout, killSignal: 'SIGKILL' as const };
        execFile(process.execPath, [...flags, outfile, ...args], options, (error, stdout, stderr) => {
          if (!error && stderr === '') return resolve(JSON.parse(stdout));
          const end = error?.killed ? 'did not end' : `ended with ${error?.signal ?? error?.code ?? 0}`;
          reject(new Error(`${name} ${end}.\n${stdout.slice(0, 2000)}\n${stderr.slice(0, 2000)}`));
        });
      }),
  };
}
