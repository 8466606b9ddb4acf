import { access, constants, type FileHandle, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { abortable } from '../../core/abort.js';
import { randomHex } from '../../core/crypto.js';
import { ConfigError } from '../../core/errors.js';
import type { Context } from '../context.js';
import { EXIT, Failure, PipeClosed } from '../exit.js';
import { describeFileError, fileErrorCode } from '../file-errors.js';

const OPEN_DESCRIPTOR = /^\/(?:dev\/(?:std|fd\/)|proc\/)/;

/** Resolves once the text has been taken, so that a slow reader slows the writer down. */
export type Write = (text: string | Uint8Array) => Promise<void>;

export function stdoutWriter({ host, messages }: Context): Write {
  const { stdout, signal } = host;
  return async (text) => {
    if (text.length === 0) return;
    const overlay = stdout.isTTY ? messages.overlay : undefined;
    overlay?.hide();
    const written = new Promise<void>((done, fail) => {
      stdout.write(text, (error) => (error ? fail(writeFailure('the output', error)) : done()));
    });
    await abortable(written, signal);
    overlay?.show();
  };
}

/** Lends a writer for standard output, or for a file that appears only if `produce` succeeds. */
export async function withOutput(
  context: Context,
  out: string | undefined,
  produce: (write: Write) => Promise<void>,
): Promise<void> {
  if (out === undefined || out === '-') return produce(stdoutWriter(context));
  if (out === '') throw new ConfigError('--out is empty. If it comes from a variable, check that it is set.');
  const guard = <Value>(work: Promise<Value>): Promise<Value> =>
    work.catch((error: unknown) => Promise.reject(writeFailure(out, error)));

  const given = resolve(context.host.cwd, out);
  const existing = await stat(given).catch(() => undefined);
  // A device or a named pipe must not be replaced by a file, nor a file that the shell has opened for us.
  const inPlace = existing !== undefined && (!existing.isFile() || OPEN_DESCRIPTOR.test(given));
  const target = existing && !inPlace ? await guard(realpath(given)) : given;
  if (existing) await guard(access(target, constants.W_OK));
  const draft = inPlace ? target : join(dirname(target), `.storewire-${randomHex(6)}.tmp`);
  const file: FileHandle = await guard(open(draft, inPlace ? 'a' : 'wx', existing?.mode));
  try {
    await produce((text) => guard(file.writeFile(text)));
    context.host.signal.throwIfAborted();
    if (inPlace) return;
    await guard(file.sync());
    await guard(file.close());
    await guard(rename(draft, target));
  } finally {
    await file.close().catch(() => {});
    if (!inPlace) await rm(draft, { force: true });
  }
}

function writeFailure(name: string, error: unknown): Failure {
  if (['EPIPE', 'ECONNRESET', 'ERR_STREAM_DESTROYED'].includes(fileErrorCode(error))) return new PipeClosed();
  return new Failure(`Cannot write ${name}: ${describeFileError(error)}.`, EXIT.storage);
}
