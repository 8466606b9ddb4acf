import { fork } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished, vi } from 'vitest';
import type { actions } from './redis-child.js';
import { startRedis } from './redis-server.js';

export const until = <Value>(check: () => Value) => vi.waitFor(check, { timeout: 45_000, interval: 20 });

/** A Redis that lives for one test. */
export async function ownRedis(settings?: string[]) {
  const server = await startRedis(settings);
  onTestFinished(server.dispose);
  return server;
}

export type Child = Awaited<ReturnType<typeof startChild>>;

/** Another process, with a connection of its own, that runs the actions of redis-child.ts. */
export async function startChild(port: number) {
  const child = fork(new URL('redis-child.ts', import.meta.url), [`${port}`], { execArgv: ['--import', 'tsx'] });
  const exited = once(child, 'exit');
  const waiting = new Map<number, (reply: any) => void>();
  child.on('message', (reply: any) => waiting.get(reply.id)?.(reply));

  async function call(action: keyof typeof actions, input = {}): Promise<any> {
    const id = waiting.size;
    const replied = new Promise((resolve) => waiting.set(id, resolve));
    child.send({ id, action, input });
    const { value, error } = (await Promise.race([
      replied,
      exited.then(() => ({ error: 'The process ended.' })),
    ])) as any;
    if (error) throw new Error(error);
    return value;
  }

  await Promise.race([
    once(child, 'message'),
    exited.then(() => Promise.reject(new Error('The process did not start.'))),
  ]);
  return {
    call,
    exited,
    freeze: () => child.kill('SIGSTOP'),
    thaw: () => child.kill('SIGCONT'),
    async kill() {
      child.kill('SIGKILL');
      await exited;
    },
  };
}

/** A process that lives for one test. */
export async function ownChild(port: number) {
  const child = await startChild(port);
  onTestFinished(child.kill);
  return child;
}
