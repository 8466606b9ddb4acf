import { type ChildProcess, spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Redis } from 'ioredis';

const HOST = '127.0.0.1';
export const DURABLE = ['--appendonly', 'yes', '--appendfsync', 'always'];

export type RedisServer = Awaited<ReturnType<typeof startRedis>>;

export function connect(port: number, options = {}): Redis {
  return new Redis({ host: HOST, port, retryStrategy: () => 50, ...options }).on('error', () => {});
}

function launch(port: number, folder: string, settings: string[]): Promise<ChildProcess> {
  const server = spawn('redis-server', [
    '--bind',
    HOST,
    '--port',
    `${port}`,
    '--dir',
    folder,
    '--save',
    '',
    ...settings,
  ]);
  let log = '';
  return new Promise((resolve, reject) => {
    server.on('error', reject).on('close', () => reject(new Error(`redis-server ended: ${log}`)));
    server.stdout.on('data', (chunk) => {
      log += chunk;
      if (log.includes('Ready to accept connections')) resolve(server);
    });
  });
}

/** Below the range that the system hands out, so that nothing else is given the port while Redis is stopped. */
async function launchOnFreePort(folder: string, settings: string[]): Promise<[number, ChildProcess]> {
  for (;;) {
    const port = randomInt(20_000, 32_000);
    try {
      return [port, await launch(port, folder, settings)];
    } catch (error) {
      if (!String(error).includes('Address already in use')) throw error;
    }
  }
}

/** A Redis of one's own, on loopback and in a temporary folder. */
export async function startRedis(settings: string[] = []) {
  const folder = await mkdtemp(join(tmpdir(), 'storewire-redis-'));
  let [port, server] = await launchOnFreePort(folder, settings);
  const clients: Redis[] = [];
  const kill = async () => void (server.kill('SIGKILL') && (await once(server, 'exit')));

  return {
    port,
    folder,
    url: `redis://${HOST}:${port}`,
    client(options = {}): Redis {
      clients.push(connect(port, options));
      return clients.at(-1)!;
    },
    kill,
    async restart() {
      await kill();
      server = await launch(port, folder, settings);
    },
    /** Connections stay open, and nothing is answered. */
    freeze: () => server.kill('SIGSTOP'),
    thaw: () => server.kill('SIGCONT'),
    async dispose() {
      for (const client of clients) client.disconnect();
      await kill();
      await rm(folder, { recursive: true, force: true });
    },
  };
}
