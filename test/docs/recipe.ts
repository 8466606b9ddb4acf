import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { FakeShop } from 'storewire/testing';
import { onTestFinished, vi } from 'vitest';
import { root } from '../package/entries.js';
import { fileNameOf, read } from './examples.js';

interface Launch {
  env?: Record<string, string>;
  args?: string[];
}

/** A reader's project for one test: a folder with the page's named blocks, in which `storewire` is the source. */
export function recipe(page: string) {
  const folder = mkdtempSync(join(tmpdir(), 'storewire-recipe-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));

  const write = (file: string, text: string) => {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  };
  const blocks = (language: string) =>
    [...read(page).matchAll(/^```(\w+)\n(.*?)^```/gms)]
      .filter(([, kind]) => kind === language)
      .map((match) => match[2]);

  write('package.json', '{ "type": "module" }');
  for (const block of blocks('ts')) {
    const name = fileNameOf(block);
    if (name) write(name, block);
  }

  function start(file: string, { env, args = [] }: Launch = {}) {
    const child = spawn(process.execPath, ['--import', 'tsx', file, ...args], {
      cwd: folder,
      env: { PATH: process.env.PATH, TSX_TSCONFIG_PATH: join(root, 'tsconfig.json'), ...env },
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
    const ended = once(child, 'close').then(([code]) => ({ ...output, code: code as number | null }));
    return {
      output,
      ended,
      printed: (text: string) =>
        vi.waitFor(
          () => {
            if (!output.stdout.includes(text)) throw new Error(`No "${text}" in:\n${output.stdout}${output.stderr}`);
          },
          { timeout: 45_000 },
        ),
      stop() {
        child.kill();
        return ended;
      },
    };
  }

  return {
    folder,
    write,
    /** The page's blocks in one language: `text` holds what the page says that its programs print. */
    blocks,
    /** Starts a program that goes on running, such as a server. */
    start,
    run: (file: string, launch?: Launch) => start(file, launch).ended,
    /** Runs the command line in the same folder. */
    storewire: (launch: Launch) => start(join(root, 'src/cli/bin.ts'), launch).ended,
  };
}

/** Serves a fake shop for one test, and gives the variables that `WooCommerce.fromEnv()` reads. */
export async function serve(shop: FakeShop) {
  const served = await shop.listen();
  onTestFinished(() => served.close());
  const { url, consumerKey, consumerSecret } = served.options;
  return { WOO_URL: url, WOO_KEY: consumerKey, WOO_SECRET: consumerSecret };
}

export async function freePort(): Promise<string> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return String(port);
}
