import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { createFakeShop, createFakeShopRenter } from 'storewire/testing';
import { onTestFinished, vi } from 'vitest';
import { Interrupted } from '../../src/cli/exit.js';
import { run } from '../../src/cli/run.js';

const BIN = fileURLToPath(new URL('../../src/cli/bin.ts', import.meta.url));
const TSX = new URL('../../node_modules/tsx/dist/loader.mjs', import.meta.url).href;

/** A folder with these files, which lasts as long as the test. */
export function folder(files = {}) {
  const path = mkdtempSync(join(tmpdir(), 'storewire-cli-'));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  for (const [name, content] of Object.entries<any>(files)) {
    writeFileSync(join(path, name), content.constructor === Object ? JSON.stringify(content, null, 2) : content);
  }
  return path;
}

function capture(columns) {
  const write = (chunk, _encoding, done) => {
    stream.text += chunk;
    done();
  };
  const stream = Object.assign(new Writable({ write }), { text: '', isTTY: columns !== undefined, columns });
  return stream;
}

const words = (args) => (typeof args === 'string' ? args.split(' ').filter(Boolean) : args);

/** Starts a command in this process. `terminal` and `errorTerminal` give a stream a terminal of that width. */
export function start(args, { env = {}, cwd = folder(), input = '', terminal, errorTerminal }: any = {}) {
  const [stdout, stderr] = [capture(terminal), capture(errorTerminal)];
  const stop = new AbortController();
  const host = { env, cwd, stdin: Readable.from([Buffer.from(input)]), stdout, stderr, signal: stop.signal };
  const done = run(words(args), host).then((code) => ({ code, out: stdout.text, err: stderr.text }));
  const interrupt = () => {
    stop.abort(new Interrupted('SIGINT'));
    return done;
  };
  onTestFinished(async () => void (await interrupt()));
  return { stdout, stderr, done, interrupt };
}

export const cli = (args, options?) => start(args, options).done;

/** Starts a command as a process of its own. Its output waits unread until `finish()`. */
export function launch(args, { env = {}, cwd = folder(), stdout = 'pipe' }: any = {}) {
  const child = spawn(process.execPath, ['--import', TSX, BIN, ...words(args)], {
    cwd,
    env: { PATH: process.env.PATH, ...env },
    stdio: ['pipe', stdout, 'pipe'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const seen = { out: '', err: '' };
  child.stderr!.setEncoding('utf8').on('data', (text) => (seen.err += text));
  const exited = new Promise((resolve) => child.once('exit', resolve));
  const closed = new Promise((resolve) => child.once('close', resolve));
  async function finish() {
    child.stdout?.setEncoding('utf8').on('data', (text) => (seen.out += text));
    return { code: await closed, ...seen };
  }
  return { child, seen, exited, finish };
}

export const until = (condition) => vi.waitUntil(condition, { timeout: 50_000, interval: 20 }) as Promise<any>;
export const lines = (text) => text.split('\n').slice(0, -1);
export const records = (text) => lines(text).map((line) => JSON.parse(line));

/** A fake shop on loopback, with the variables for it and a folder whose config file reaches it unthrottled. */
export async function serveShop(options = {}) {
  const shop = createFakeShop(options);
  const served = await shop.listen();
  onTestFinished(() => served.close());
  const { url, consumerKey, consumerSecret } = served.options;
  const { username, appPassword } = served.wordpressOptions;
  const connection = { platform: 'woocommerce', ...served.options, retries: 0 };
  return {
    shop,
    url,
    connection,
    env: { WOO_URL: url, WOO_KEY: consumerKey, WOO_SECRET: consumerSecret },
    wpEnv: { WP_URL: url, WP_USER: username, WP_APP_PASSWORD: appPassword },
    cwd: configured({ main: connection }),
  };
}

export async function serveShopRenter(options = {}) {
  const shop = createFakeShopRenter(options);
  const served = await shop.listen();
  onTestFinished(() => served.close());
  return { shop, cwd: configured({ main: { platform: 'shoprenter', ...served.options, retries: 0 } }) };
}

export const configured = (connections) => folder({ 'storewire.config.json': { connections } });
