import { abortable } from '../../core/abort.js';
import { randomHex } from '../../core/crypto.js';
import { ConfigError } from '../../core/errors.js';
import type { CallOptions } from '../../core/options.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { term } from '../../core/terms.js';
import { show } from '../../core/values.js';
import { checkAddress } from '../../http/address-guard.js';
import type { Order } from '../../woocommerce/schemas/order.js';
import { attemptDelivery } from './attempt.js';
import { buildDelivery, checkOrder, eventOf, type Occasion } from './delivery.js';
import type { CheckedDestination } from './destination.js';
import { type DispatchOptions, dispatchOptions } from './dispatch.js';
import type { Target } from './job.js';
import type { DeliveryLogEntry } from './log.js';
import type { SenderSettings } from './options.js';
import { lookupFailure, type Outcome } from './outcome.js';
import { report } from './report.js';
import { findDestination, nameOf, requireKnown, targetsOf } from './routing.js';

/** Where to send a logged delivery again. */
export interface ResendOptions extends CallOptions {
  /** In place of the configured URL. The destination's credentials and headers go only to its own origin. */
  url?: string | undefined;
}

/** Which of an order's destinations to send to at once. */
export interface SendOptions extends ResendOptions, DispatchOptions {
  /** Uses this product's settings. Needed only when the order has several destinations. */
  productId?: number | undefined;
  /** Uses the destination with this name. */
  destination?: string | undefined;
}

const resendOptions = (): OptionSchema<ResendOptions> => ({ url: rule.any(), signal: rule.signal() });

const sendOptions = (): OptionSchema<SendOptions> => ({
  productId: rule.any(),
  destination: rule.text(),
  ...resendOptions(),
  ...dispatchOptions(),
});

/** How a delivery by hand ended. A refusal by the destination is a result, not an exception. */
export type SendResult =
  | {
      /** The destination took it. */
      success: true;
      error: null;
    }
  | {
      /** It was not delivered. */
      success: false;
      /** Null, or why it failed. */
      error: string;
    };

/** A target, with its destination or the reason why it has none. */
interface Route {
  readonly target: Target;
  readonly found: CheckedDestination | ConfigError;
}

const NO_TARGET: Target = { productId: null, destination: null };

export async function send(order: Order, given: SendOptions, settings: SenderSettings): Promise<SendResult> {
  const options = checkOptions('send()', given, sendOptions);
  checkOrder(order);
  const { productId = null, destination = null } = options;
  if (productId !== null && destination !== null) throw new ConfigError('Pass productId or destination, not both.');
  const occasion = { order, shop: options.shop ?? null, event: eventOf(order, options.event) };
  return sendNow(randomHex(16), occasion, { productId, destination }, options, settings);
}

export async function resend(
  entry: DeliveryLogEntry,
  order: Order,
  given: ResendOptions,
  settings: SenderSettings,
): Promise<SendResult> {
  const options = checkOptions('resend()', given, resendOptions);
  checkOrder(order);
  if (entry?.order_id !== order.id) {
    throw new ConfigError(`resend() takes a log entry and its order, but the entry is not one of order ${order.id}.`);
  }
  const target = { productId: entry.product_id, destination: entry.destination };
  if (!isNamed(target) && options.url === undefined) {
    throw new ConfigError(
      'That delivery went to a URL given by hand, which the log does not keep. Pass { url } again.',
    );
  }
  return sendNow(entry.delivery_id, { order, shop: entry.shop, event: entry.event }, target, options, settings);
}

function isNamed({ productId, destination }: Target): boolean {
  return productId !== null || destination !== null;
}

async function sendNow(
  id: string,
  occasion: Occasion,
  asked: Target,
  { url: address, signal }: ResendOptions,
  settings: SenderSettings,
): Promise<SendResult> {
  const { order } = occasion;
  requireKnown(asked, settings);
  if (asked.productId !== null && !order.line_items.some((line) => line.product_id === asked.productId)) {
    throw new ConfigError(`Order ${order.id} has no line with the product id ${show(asked.productId)}.`);
  }
  const url = address === undefined ? undefined : checkAddress('url', address, settings);
  signal?.throwIfAborted();
  const { target, found }: Route =
    url && !isNamed(asked)
      ? { target: NO_TARGET, found: { url, events: [] } }
      : await abortable(onlyRoute(occasion, asked, settings), signal);

  const isWrong = found instanceof ConfigError;
  const delivery = buildDelivery(id, occasion, target, isWrong ? undefined : found.template, settings);
  const outcome: Outcome = isWrong
    ? lookupFailure(found)
    : await attemptDelivery(delivery, redirected(found, url), 1, settings, signal);
  await report(delivery, 1, { ...outcome, retry: false }, settings);
  return outcome.error_message === null
    ? { success: true, error: null }
    : { success: false, error: outcome.error_message };
}

/** The destination that was asked for, or else the only one that the order has. */
async function onlyRoute({ order, shop }: Occasion, asked: Target, settings: SenderSettings): Promise<Route> {
  const lookups = (isNamed(asked) ? [asked] : targetsOf(order, settings)).map(async (target) => {
    const found = await findDestination({ ...target, shop, byHand: true }, settings);
    return found ? [{ target, found }] : [];
  });
  const routes = (await Promise.all(lookups)).flat();
  if (routes.length > 1) {
    const names = routes.map(({ target }) => nameOf(target)).join(', ');
    throw new ConfigError(`Order ${order.id} has several destinations: ${names}. Pass productId or destination.`);
  }
  const owner = isNamed(asked) ? nameOf(asked) : `order ${order.id}`;
  return (
    routes[0] ?? {
      target: asked,
      found: new ConfigError(`No webhook_url is set for ${owner}. Set one, or send with ${term('{ url }')} alone.`),
    }
  );
}

function redirected(destination: CheckedDestination, url: URL = destination.url): CheckedDestination {
  return url.origin === destination.url.origin ? { ...destination, url } : { url, events: destination.events };
}
