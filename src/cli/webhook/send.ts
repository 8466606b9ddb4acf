import { ConfigError } from '../../core/errors.js';
import { isLoopback } from '../../core/loopback.js';
import { parseHttpUrl } from '../../http/url.js';
import type { DeliveryLog } from '../../webhooks/sender/log.js';
import { createSender } from '../../webhooks/sender/sender.js';
import type { SignatureScheme } from '../../webhooks/signature.js';
import { openClient } from '../clients.js';
import type { Context } from '../context.js';
import { EXIT, Failure } from '../exit.js';
import { stdoutWriter } from '../output/sink.js';
import { type SecretFlags, webhookSecret } from './secret.js';

interface SendFlags extends SecretFlags {
  url?: string;
  product?: number;
  scheme?: SignatureScheme;
  db?: string;
  allowHttp?: boolean;
  allowPrivate?: string[];
}

export async function send(context: Context, orderId: number, flags: SendFlags): Promise<void> {
  const { signal } = context.host;
  const secret = webhookSecret(context, flags);
  // The address guards are there for URLs that come out of the shop. One that the user types is trusted.
  const typed = flags.url === undefined ? undefined : parseHttpUrl('--url', flags.url);
  const allowHttp = flags.allowHttp === true || (typed?.protocol === 'http:' && isLoopback(typed.hostname));
  if (typed?.protocol === 'http:' && !allowHttp) {
    throw new ConfigError('--url uses http, which would send the order unencrypted. Use https, or add --allow-http.');
  }
  const woo = await openClient(context, ['woocommerce']);
  const order = await woo.orders().find(orderId, { signal });
  if (!order) throw new Failure(`None of the shop's orders has the id ${orderId}.`, EXIT.notFound);

  const deliver = async (log?: DeliveryLog): Promise<void> => {
    const sender = createSender({
      secret,
      scheme: flags.scheme ?? (typed && flags.product === undefined ? 'woocommerce' : 'utb'),
      findProduct: (id) => woo.products().find(id, { signal }),
      timeoutMs: context.globals.timeout,
      allowHttp,
      allowPrivate: [...(flags.allowPrivate ?? []), ...(typed ? [typed.host] : [])],
      log,
      // Without it, the sender would warn of the failure that is reported below.
      onDelivery: () => {},
      onWarning: (warning) => context.messages.warnOnce(warning),
    });
    const options = { url: typed?.href, productId: flags.product, shop: woo.url, signal };
    const { error } = await sender.send(order, options).finally(() => sender.close());
    if (error !== null) throw new Failure(`Order ${orderId} was not delivered. ${error}`, EXIT.checkFailed);
  };

  if (flags.db === undefined) await deliver();
  else {
    const { refuseToMix, withDatabase } = await import('../database.js');
    await withDatabase(context, { db: flags.db, create: true }, async (database) => {
      await refuseToMix(context, database);
      await deliver(database.deliveryLog());
    });
  }
  await stdoutWriter(context)(`Order ${orderId} was delivered.\n`);
}
