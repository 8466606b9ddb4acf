import { createServer } from 'node:http';
import { inspect } from 'node:util';
import { onTestFinished, vi } from 'vitest';

export function json(body, status = 200, headers = {}) {
  return Response.json(body, { status, headers });
}

export function html(body, status = 200, headers = {}) {
  return new Response(body, { status, headers: { 'content-type': 'text/html', ...headers } });
}

/** A fetch that gives these replies in turn and then repeats the last. A reply may be a function of the request. */
export function scripted(...replies) {
  const calls: { url: URL; method: string; headers: Headers; body: any; signal: AbortSignal; at: number }[] = [];
  const fetch = async (url, init) => {
    const body = typeof init.body === 'string' ? JSON.parse(init.body) : init.body;
    const call = { ...init, url: new URL(url), headers: new Headers(init.headers), body, at: Date.now() };
    const reply = replies[Math.min(calls.push(call), replies.length) - 1];
    return typeof reply === 'function' ? reply(call) : reply.clone();
  };
  return Object.assign(fetch, { calls });
}

/** A loopback server that lives for one test. Resolves to its URL. */
export async function listen(handler) {
  const server = createServer(handler);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${(server.address() as any).port}`;
}

/** What a promise rejects with. */
export async function failureOf(promise): Promise<any> {
  const value = await promise.then(
    (result) => ({ result }),
    (error) => ({ error }),
  );
  if ('result' in value) throw new Error(`Expected a rejection, but got ${inspect(value.result)}`);
  return value.error;
}

export function useFakeClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  onTestFinished(() => void vi.useRealTimers());
}

/** Moves the fake clock from timer to timer until the promise settles. */
export async function fastForward(promise) {
  let settled = false;
  const watched = promise.finally(() => {
    settled = true;
  });
  watched.catch(() => {});
  while (!settled) {
    await new Promise(setImmediate);
    if (!settled) await vi.advanceTimersToNextTimerAsync();
  }
  return watched;
}

/** Every way in which a value may end up in a log. */
export function everyRendering(value) {
  return [inspect(value, { depth: 20, showHidden: true }), JSON.stringify(value), String(value?.stack)].join('\n');
}
