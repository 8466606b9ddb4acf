import { USER_AGENT } from '../../http/transport.js';
import type { Outgoing } from '../../http/types.js';
import { signWebhook } from '../signature.js';
import { addressSecrets, showAddress } from './address.js';
import { authenticatorFor } from './credentials.js';
import type { CheckedDestination } from './destination.js';
import type { Delivery } from './job.js';
import type { SenderSettings } from './options.js';
import { describe, isTransient, type Outcome, withoutReply } from './outcome.js';
import { type Answer, post } from './post.js';

/** Signs a delivery and sends it once. Every failure is an outcome: only an abort is thrown. */
export async function attemptDelivery(
  delivery: Delivery,
  destination: CheckedDestination,
  attempt: number,
  settings: SenderSettings,
  signal: AbortSignal = new AbortController().signal,
): Promise<Outcome> {
  const { url } = destination;
  const { body, scheme, shop } = delivery;
  const webhook_url = showAddress(url);
  const ownHeaders = [...settings.headers, ...(destination.headers ?? [])];
  const secrets = [...addressSecrets(url), ...ownHeaders.flatMap(([, value]) => [value, value.replace(/^\w+ /, '')])];
  try {
    const { secret: chosen = '' } = settings;
    const secret = typeof chosen === 'function' ? await chosen({ shop: shop ?? undefined }) : chosen;
    const signature = await signWebhook({ scheme, secret, body });
    const auth = destination.auth && authenticatorFor(destination.auth, shop, settings);
    secrets.push(secret, signature, ...(auth?.secrets ?? []));

    const headers = new Headers(schemeHeaders(delivery, signature, attempt));
    for (const [name, value] of ownHeaders) headers.set(name, value);
    const request: Outgoing = { method: 'POST', url: url.href, query: {}, headers };
    const send = async (): Promise<Answer> => {
      secrets.push(...((await auth?.authorize(request, signal)) ?? []));
      return post({ url, headers: new Headers(headers), body, secrets, signal }, settings);
    };
    let answer = await send();
    if (answer.status === 401 && (await auth?.renew?.(request, signal))) answer = await send();
    return { ...judge(answer), webhook_url };
  } catch (error) {
    signal.throwIfAborted();
    return { ...withoutReply('failed', describe(error, secrets), isTransient(error)), webhook_url };
  }
}

function schemeHeaders(delivery: Delivery, signature: string, attempt: number): Record<string, string> {
  const { id, orderId, source } = delivery;
  const common = { 'content-type': 'application/json', 'user-agent': USER_AGENT, 'x-storewire-delivery-id': id };
  if (delivery.scheme === 'utb') {
    return {
      ...common,
      'x-utb-webhook-signature': signature,
      'x-utb-webhook-id': String(orderId),
      'x-utb-webhook-attempt': String(attempt),
    };
  }
  return {
    ...common,
    ...(source !== null && { 'x-wc-webhook-source': source }),
    'x-wc-webhook-topic': 'order.updated',
    'x-wc-webhook-resource': 'order',
    'x-wc-webhook-event': 'updated',
    'x-wc-webhook-signature': signature,
    // The number of a webhook in the shop, and no such webhook exists.
    'x-wc-webhook-id': '0',
    'x-wc-webhook-delivery-id': id,
  };
}

function judge({ status, excerpt }: Answer): Omit<Outcome, 'webhook_url'> {
  const success = status >= 200 && status < 300;
  return {
    status: success ? 'success' : 'failed',
    response_code: status,
    response_body: excerpt,
    error_message: success ? null : `The destination answered ${status}. ${hintFor(status)}`,
    retry: status >= 500,
  };
}

function hintFor(status: number): string {
  // A browser hides a redirect behind status 0.
  if (status < 400) return 'Redirects are not followed: configure the final URL.';
  if (status === 401 || status === 403) return 'Check its credentials and the signing secret.';
  return status < 500 ? 'Check the URL and the body that it expects.' : 'It is failing or overloaded.';
}
