import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { abortable } from '../../core/abort.js';
import { ConfigError } from '../../core/errors.js';
import { type SignatureScheme, signWebhook, verifyWebhook } from '../../webhooks/signature.js';
import { refuseShopFlags } from '../config/connections.js';
import type { Context } from '../context.js';
import { EXIT, Failure } from '../exit.js';
import { describeFileError } from '../file-errors.js';
import { stdoutWriter } from '../output/sink.js';
import { type SecretFlags, webhookSecret } from './secret.js';

interface SignFlags extends SecretFlags {
  scheme: SignatureScheme;
}

export async function sign(context: Context, file: string | undefined, flags: SignFlags): Promise<void> {
  refuseShopFlags(context, 'webhook sign');
  const secret = webhookSecret(context, flags);
  const signature = await signWebhook({ scheme: flags.scheme, secret, body: await readBody(context, file) });
  await stdoutWriter(context)(`${signature}\n`);
}

export async function verify(
  context: Context,
  file: string | undefined,
  flags: SignFlags & { signature: string },
): Promise<void> {
  refuseShopFlags(context, 'webhook verify');
  const secret = webhookSecret(context, flags);
  const { scheme, signature } = flags;
  const given = { scheme, secret, signature, body: await readBody(context, file) };
  if (await verifyWebhook(given)) return stdoutWriter(context)('The signature is valid.\n');

  // The usual slips are named, but never accepted.
  const otherScheme = scheme === 'utb' ? 'woocommerce' : 'utb';
  const trimmed = given.body.toString().trim();
  let cause = 'The secret differs, or the body is not byte for byte what was sent.';
  if (await verifyWebhook({ ...given, scheme: otherScheme })) cause = `It fits with --scheme ${otherScheme}.`;
  else if (await verifyWebhook({ ...given, body: trimmed })) {
    cause = 'It fits without the line break, space or byte-order mark around the body, which echo and editors add.';
  }
  throw new Failure(`The signature does not match. ${cause}`, EXIT.checkFailed);
}

async function readBody({ host }: Context, file: string | undefined): Promise<Buffer> {
  if (file === undefined && host.stdin.isTTY)
    throw new ConfigError('Name the file with the body, or pipe the body in.');
  if (file === undefined || file === '-') return abortable(buffer(host.stdin), host.signal);
  return readFile(resolve(host.cwd, file)).catch((error: unknown) => {
    throw new Failure(`Cannot read ${file}: ${describeFileError(error)}.`, EXIT.storage);
  });
}
