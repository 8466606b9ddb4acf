import type { Fetch } from '../../core/options.js';
import { redact, redactStart } from '../../core/redact.js';
import { printable } from '../../core/values.js';
import { exchange } from '../../http/exchange.js';
import type { Settings } from '../../http/options.js';
import { type Body, readBody } from '../../http/read-body.js';
import { isFailure } from '../../http/retry.js';
import { showAddress } from './address.js';

export interface Post {
  readonly url: URL;
  readonly headers: Headers;
  readonly body: string;
  readonly secrets: readonly string[];
  readonly signal: AbortSignal;
}

export interface Answer {
  readonly status: number;
  /** The start of the body, fit for the log. */
  readonly excerpt: string;
}

const EXCERPT_LENGTH = 500;

/**
 * Sends one request, and throws only when no status arrives. The status alone is the answer: were a body that is
 * too long, stalls or breaks off taken for a failure, an accepted delivery would be sent again.
 */
export async function post({ url, headers, body, secrets, signal }: Post, settings: Settings): Promise<Answer> {
  let status: number | undefined;
  let reply: Body = { text: '', truncated: false };
  const fetch: Fetch = async (address, init) => {
    const { fetch: send } = settings;
    const response = await send(address, init);
    status = response.status;
    reply = await readBody(response, settings.maxResponseBytes, init.signal as AbortSignal);
    return new Response();
  };
  const context = { label: `POST ${showAddress(url)}`, repeatable: true, secrets };
  const result = await exchange(url.href, { method: 'POST', headers, body, signal }, { ...settings, fetch }, context);
  if (status === undefined && isFailure(result)) throw result.error;
  return { status: status as number, excerpt: excerptOf(reply, secrets) };
}

/** Redacted before it is cut, so that the cut cannot leave half a secret. */
function excerptOf({ text, truncated }: Body, secrets: readonly string[]): string {
  const masked = (truncated ? redactStart : redact)(text, secrets);
  return [...printable(masked).slice(0, 2 * EXCERPT_LENGTH)].slice(0, EXCERPT_LENGTH).join('');
}
