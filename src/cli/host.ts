import type { Readable, Writable } from 'node:stream';
import type { Env } from '../core/env.js';

export interface OutputStream extends Writable {
  readonly isTTY?: boolean;
  readonly columns?: number;
}

/** All that a command may know of its process, so that tests can run it without one. */
export interface Host {
  readonly env: Env;
  readonly cwd: string;
  readonly stdin: Readable & { readonly isTTY?: boolean };
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
  /** Aborts with `Interrupted`. */
  readonly signal: AbortSignal;
}

export function hasColor({ env }: Host, stream: OutputStream): boolean {
  return stream.isTTY === true && !env.NO_COLOR && env.TERM !== 'dumb';
}
