import type { Json } from '../state.js';

/** Thrown inside the fake, and sent as WordPress's error body. */
export class Refusal extends Error {
  readonly status: number;
  readonly code: string;
  readonly data: Json;

  /** Some errors carry no object as their `data`; WordPress then answers 500. */
  constructor(status: number, code: string, message: string, data: Json = {}) {
    super(message);
    this.status = status;
    this.code = code;
    this.data = typeof data === 'object' && data !== null ? { status, ...data } : data;
  }

  toJSON(): object {
    return { code: this.code, message: this.message, data: this.data };
  }
}

/** A real shop may honour the request. Ignoring a part of it would let a wrong test pass. */
export function notModelled(what: string, advice = 'Test this against a real shop.'): Refusal {
  return new Refusal(400, 'fake_shop_not_modelled', `The fake shop does not model ${what}. ${advice}`);
}

/** `reasons` holds the refusal of each parameter, by name. */
export function invalidParams(reasons: Record<string, Refusal>): Refusal {
  const entries = Object.entries(reasons);
  return new Refusal(400, 'rest_invalid_param', `Invalid parameter(s): ${Object.keys(reasons).join(', ')}`, {
    params: Object.fromEntries(entries.map(([name, reason]) => [name, reason.message])),
    details: Object.fromEntries(entries.map(([name, reason]) => [name, reason.toJSON()])),
  });
}

export function missingParams(names: readonly string[]): Refusal {
  return new Refusal(400, 'rest_missing_callback_param', `Missing parameter(s): ${names.join(', ')}`, {
    params: names,
  });
}
