import { once } from 'node:events';
import { linkedController } from '../../core/abort.js';
import { ConfigError } from '../../core/errors.js';
import { isLoopback } from '../../core/loopback.js';
import { messageOf } from '../../core/values.js';
import type { ApplyOutcome, SyncEvent } from '../../sync/types.js';
import type { WebhookScheme } from '../../webhooks/receiver/events.js';
import { toNodeHandler } from '../../webhooks/receiver/node.js';
import { createReceiver } from '../../webhooks/receiver/receiver.js';
import { openClient } from '../clients.js';
import { refuseShopFlags } from '../config/connections.js';
import type { Context } from '../context.js';
import { column } from '../output/columns.js';
import { type Format, fixedLayout, Printer } from '../output/printer.js';
import { stdoutWriter } from '../output/sink.js';
import { type SecretFlags, webhookSecret } from './secret.js';
import { startServer } from './server.js';

interface ListenFlags extends SecretFlags {
  port: number;
  host: string;
  scheme: WebhookScheme;
  db?: string;
  limit?: number;
  format?: Format;
}

type Apply = (event: SyncEvent) => Promise<ApplyOutcome>;

const ID_FIELDS = { woocommerce: 'data.id', utb: 'data.order.id', shoprenter: 'data.innerId' };

export async function listen(context: Context, flags: ListenFlags): Promise<void> {
  const secret = webhookSecret(context, flags);
  if (flags.db === undefined) {
    refuseShopFlags(context, 'webhook listen without --db');
    return receive(context, flags, secret);
  }
  if (flags.scheme === 'utb')
    throw new ConfigError('UTB deliveries are not rows of a shop, so --db cannot store them.');
  if (context.globals.demo) throw new ConfigError('The fake shop sends no deliveries. Leave out --demo.');
  const client = await openClient(context, [flags.scheme]);
  const { refuseToMix, withDatabase } = await import('../database.js');
  await withDatabase(context, { db: flags.db, create: true }, async (database) => {
    await refuseToMix(context, database);
    await receive(context, flags, secret, (event) => database.apply(client, event, { signal: context.host.signal }));
  });
}

/** Ends with a signal, with the last event of `--limit`, or when the output can take no more. */
async function receive(context: Context, flags: ListenFlags, secret: string, apply?: Apply): Promise<void> {
  const { host, messages } = context;
  const { scheme, limit } = flags;
  const columns = ['receivedAt', 'topic', ID_FIELDS[scheme], 'source', ...(apply ? ['applied'] : [])];
  const encoder = new Printer(context, flags).encoder(fixedLayout(columns.map((name) => column(name))));
  const write = stdoutWriter(context);
  const stop = linkedController(host.signal);
  let failure: unknown;
  let count = 0;

  const receiver = createReceiver({
    scheme,
    secret,
    onError: (error) => messages.warn(`A delivery was not handled. ${messageOf(error)}`),
    onWarning: ({ message }) => messages.warn(message),
  });
  receiver.on('*', async (event) => {
    const { receivedAt, source, topic, data } = event;
    const applied = await apply?.(event);
    // The shop gets its 200 only for an event that was written.
    await write(encoder.page([{ receivedAt, scheme, source, topic, applied, data }])).catch((error: unknown) => {
      failure ??= error;
      stop.abort();
      throw error;
    });
    if (++count === limit) stop.abort();
  });

  const server = await startServer(toNodeHandler(receiver), flags.host, flags.port);
  if (!isLoopback(flags.host)) messages.warn('Other machines can reach this port, and it has no TLS.');
  messages.note(`Listening on ${server.url} for ${scheme} deliveries. Stop with Ctrl-C.`);
  if (!stop.signal.aborted) await once(stop.signal, 'abort');
  await server.close();
  if (failure && !host.signal.aborted) throw failure;
}
