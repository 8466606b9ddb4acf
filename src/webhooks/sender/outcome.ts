import { ApiError, ConfigError, NetworkError, StorewireError } from '../../core/errors.js';
import { redact } from '../../core/redact.js';
import { messageOf, printable } from '../../core/values.js';
import type { DeliveryLogEntry } from './log.js';

/** How one attempt ended. All of its text is redacted. */
export interface Outcome
  extends Pick<DeliveryLogEntry, 'status' | 'webhook_url' | 'response_code' | 'response_body' | 'error_message'> {
  /** Another attempt may succeed. */
  readonly retry: boolean;
}

/** An attempt that got no reply. */
export function withoutReply(status: 'failed' | 'debug', message: string, retry = false): Outcome {
  return { status, webhook_url: '', response_code: null, response_body: '', error_message: message, retry };
}

/** Anything but a ConfigError came from the caller's lookup, whose shop or database may be back in a moment. */
export function lookupFailure(error: unknown): Outcome {
  if (error instanceof ConfigError) return withoutReply('failed', describe(error));
  return withoutReply('failed', `The destination could not be looked up: ${describe(error)}`, true);
}

export function isTransient(error: unknown): boolean {
  if (error instanceof ApiError) return error.status >= 500;
  return error instanceof NetworkError || !(error instanceof StorewireError);
}

export function describe(error: unknown, secrets: readonly string[] = []): string {
  return printable(redact(messageOf(error), secrets));
}
