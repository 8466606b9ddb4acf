import { ConfigError } from '../../core/errors.js';
import { isRecord, show } from '../../core/values.js';
import type { AnyEvent, WebhookScheme } from './events.js';
import type { Decoded } from './schemes/scheme.js';

/**
 * An authentic event in its stored form. It keeps the shop's text and not the DTO, so that a job outlives changes to
 * the schemas, and keeps no URL or header, which hold the token and the signature.
 */
export interface Message {
  readonly scheme: WebhookScheme;
  /** As the request named it. */
  readonly topic: string;
  readonly source: string;
  readonly fingerprint: string;
  readonly receivedAt: string;
  readonly body: string;
}

const VERSION = 1;
const FIELDS = ['scheme', 'topic', 'source', 'fingerprint', 'receivedAt', 'body'] as const;

export function toPayload(message: Message): string {
  return JSON.stringify({ version: VERSION, ...message }, ['version', ...FIELDS]);
}

export function fromPayload(payload: string, scheme: WebhookScheme): Message {
  let stored: unknown;
  try {
    stored = JSON.parse(payload);
  } catch {}
  if (isRecord(stored) && typeof stored.version === 'number' && stored.version > VERSION) {
    throw new ConfigError(
      `A queued event has version ${show(stored.version)}, but this worker reads version ${VERSION}. Update storewire here.`,
    );
  }
  if (!isMessage(stored) || stored.scheme !== scheme) {
    throw new ConfigError(
      `A job in the queue is not an event of the scheme ${scheme}. Give each receiver and each sender a queue of its own.`,
    );
  }
  return stored;
}

function isMessage(value: unknown): value is Message {
  return isRecord(value) && value.version === VERSION && FIELDS.every((name) => typeof value[name] === 'string');
}

export function toEvent(message: Message, decoded: Decoded, attempt: number): AnyEvent {
  const { scheme, source, body, fingerprint, receivedAt } = message;
  const { resource, topic, data, methods = {} } = decoded;
  const event = { scheme, resource, topic, source, data, body, fingerprint, receivedAt, attempt };
  for (const [name, value] of Object.entries(methods)) Object.defineProperty(event, name, { value });
  return event;
}
