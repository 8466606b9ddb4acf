import { randomHex } from '../core/crypto.js';

/** Keeps a request away from the cache of the runtime, the browser or the framework. */
export function bypassCaches(init: RequestInit & { headers: Headers }): void {
  init.cache = 'no-store';
  // A Next.js route with `fetchCache = 'force-cache'` ignores that, even for a write, but its keys include the headers.
  if (runsInNext()) init.headers.set('x-storewire-nonce', randomHex(8));
}

/** The variable is spelt out, because Next.js replaces it as text. Deno would ask for permission to read it. */
function runsInNext(): boolean {
  return typeof process !== 'undefined' && !('Deno' in globalThis) && Boolean(process.env?.NEXT_RUNTIME);
}
