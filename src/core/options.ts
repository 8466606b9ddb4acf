import { ConfigError } from './errors.js';
import { show } from './values.js';

/** What every call accepts. */
export interface CallOptions {
  /** Stops the call, waits and retries included. A write that was already sent may still be applied. */
  signal?: AbortSignal | undefined;
}

/** The part of `fetch` that storewire calls. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

export function integerInRange(name: string, value: unknown, min: number, max = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value;
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  throw new ConfigError(`${name} must be a whole number ${range}, but is ${show(value)}.`);
}

export function positiveInteger(name: string, value: unknown): number {
  return integerInRange(name, value, 1);
}

export function oneOf<const Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw new ConfigError(`${name} must be one of ${choices.join(', ')}, but is ${show(value)}.`);
}

/** A key or secret without the whitespace that pasting adds. The value never reaches the message. */
export function credential(name: string, value: unknown): string {
  const trimmed = typeof value === 'string' ? value.trim() : '';
  if (trimmed === '')
    throw new ConfigError(`${name} is missing or empty. If it comes from the environment, check that it is set.`);
  if (/\p{Cc}/u.test(trimmed))
    throw new ConfigError(`${name} holds a line break or a control character. Copy it again.`);
  return trimmed;
}
