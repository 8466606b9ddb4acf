import type { ShopRenterQuirks } from './quirks.js';

/** The one code whose first digits are not its status. */
export const NO_SUCH_SKU = 40033;

/** Thrown by a route to answer with one of the API's errors. The code's first three digits are the status. */
export class Refusal extends Error {
  readonly code: number;

  constructor(code: number, message: string) {
    super(message);
    this.code = code;
  }

  toAnswer({ errors }: ShopRenterQuirks): Answer {
    const { code, message } = this;
    const bodies = { flat: { error: code, message }, nested: { error: { code, message } }, code: { code, message } };
    return { status: code === NO_SUCH_SKU ? 404 : Math.floor(code / 100), body: bodies[errors] };
  }
}

export interface Answer {
  readonly status: number;
  readonly body?: unknown;
}
