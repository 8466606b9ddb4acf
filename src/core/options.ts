import { ConfigError } from './errors.js';
import { isRecord, show } from './values.js';

/** What every call accepts. */
export interface CallOptions {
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

export function checkCallback<Callback>(name: string, value: Callback): Callback {
  if (value === undefined || typeof value === 'function') return value;
  throw new ConfigError(`${name} must be a function, but is ${show(value)}.`);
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

/** Refuses a misspelt option, which would otherwise leave its default in force unnoticed. */
export function refuseUnknownOptions(owner: string, options: unknown, known: readonly string[]): void {
  if (!isRecord(options)) throw new ConfigError(`${owner} takes an object of options: ${known.join(', ')}.`);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    throw new ConfigError(`${owner} has no option ${show(unknown)}. Its options are ${known.join(', ')}.`);
  }
}
