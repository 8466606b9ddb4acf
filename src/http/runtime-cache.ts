import { randomHex } from '../core/crypto.js';

/** Keeps a request away from the cache of the runtime, the browser or the framework. */
export function bypassCaches(init: RequestInit & { headers: Headers }): void {
  // Next.js ignores `no-store` under `force-cache`, and fails a static export over it. Its keys include the headers.
  if (runsInNext()) init.headers.set('x-storewire-nonce', randomHex(8));
  else init.cache = 'no-store';
}

/** The variable is spelt out, because Next.js replaces it as text. Deno would ask for permission to read it. */
function runsInNext(): boolean {
  return typeof process !== 'undefined' && !('Deno' in globalThis) && Boolean(process.env?.NEXT_RUNTIME);
}
