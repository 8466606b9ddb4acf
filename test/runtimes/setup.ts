import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
const enginesFolder = join(root, 'node_modules/.cache/storewire-engines');

/** Each runtime's program, within its npm package. */
const PROGRAMS = {
  node20: 'bin/node',
  node22: 'bin/node',
  node24: 'bin/node',
  bun: 'bin/bun.exe',
  deno: 'deno',
  workerd: 'bin/workerd',
};
export type Engine = keyof typeof PROGRAMS;
export const engine = (name: Engine): string => join(enginesFolder, 'node_modules', name, PROGRAMS[name]);

/** No update checks, telemetry or crash reports. */
const QUIET = {
  DO_NOT_TRACK: '1',
  BUN_ENABLE_CRASH_REPORTING: '0',
  DENO_NO_UPDATE_CHECK: '1',
  NO_COLOR: '1',
  npm_config_update_notifier: 'false',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
};

/** Neither a shop of the developer's own, nor the settings of the npm script that started the tests. */
const inherited = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(?:WOO_|WP_|SHOPRENTER_|STOREWIRE_|NODE_PATH$|npm_(?:package|lifecycle|config_local))/.test(name),
  ),
);

export function attempt(program: string, args: string[], cwd: string, env: Record<string, string> = {}) {
  return new Promise<{ code: unknown; out: string; err: string }>((resolve) => {
    const options = { cwd, env: { ...inherited, ...QUIET, ...env }, timeout: 900_000, maxBuffer: 2 ** 26 };
    execFile(program, args, options, (error, out, err) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, out, err }),
    );
  });
}

/** The standard output of a program that must succeed. */
export async function run(...command: Parameters<typeof attempt>): Promise<string> {
  const { code, out, err } = await attempt(...command);
  if (code !== 0) throw new Error(`${command[0]} ${command[1].join(' ')} ended with ${code}:\n${out}${err}`);
  return out;
}

/** Installs the runtimes, unless the locked versions are there already. */
export async function installEngines(): Promise<void> {
  const source = join(root, 'test/runtimes/engines');
  const lock = readFileSync(join(source, 'package-lock.json'), 'utf8');
  const stamp = join(enginesFolder, 'installed');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lock) return;
  cpSync(source, enginesFolder, { recursive: true });
  // Without links, or the three packages would compete for the name `node`.
  await run('npm', ['ci', '--no-bin-links'], enginesFolder);
  writeFileSync(stamp, lock);
}

/** Outside the repository, so that none of its dependencies can be found from there. */
export function createWorkspace(): string {
  return mkdtempSync(join(tmpdir(), 'storewire-runtimes-'));
}

/** A copy of the consumer project, with these packages installed. */
export async function createConsumer(folder: string, packages: string[]): Promise<string> {
  cpSync(join(root, 'test/runtimes/consumer'), folder, { recursive: true });
  await run('npm', ['install', '--prefer-offline', ...packages], folder);
  return folder;
}
