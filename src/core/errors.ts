import type { Warning } from './warnings.js';

const KINDS = /* @__PURE__ */ Symbol.for('storewire.error.kinds');

/** One item's outcome in a batch. */
export type Result<Data, Input = unknown> =
  | {
      /** It worked, and `data` is there. */
      ok: true;
      /** What the shop answered for this item. */
      data: Data;
      /** What `onWarning` was told about this item's write, such as input that the shop ignored. Absent when there is nothing. */
      warnings?: Warning[];
    }
  | {
      /** It failed, and `error` says why. */
      ok: false;
      /** What a single call would have thrown. */
      error: StorewireError;
      /** The item as you passed it, for a report or another try. */
      input: Input;
    };

/** A batch's three lists. */
export interface BatchLists<Item> {
  /** For the items of the batch's `create`. */
  create: Item[];
  /** For the items of the batch's `update`. */
  update: Item[];
  /** For the items of the batch's `delete`. */
  delete: Item[];
}

/** How far a batch had come when one of its requests failed. */
export interface BatchProgress {
  /** Results of the items that the shop answered for, in input order. */
  done: BatchLists<Result<unknown>>;
  /** Inputs of the request that failed. They may have been applied if the error has `outcomeUnknown`. */
  failed: BatchLists<unknown>;
  /** Inputs that were never sent. */
  unsent: BatchLists<unknown>;
}

interface BaseOptions {
  /** The error that led to this one. */
  cause?: unknown;
  /** A write may have been applied. Look before you repeat it. */
  outcomeUnknown?: boolean;
}

/** The base of every error that storewire throws. */
export class StorewireError extends Error {
  /** Names the class where identity cannot: in a second copy of the package, or after minifying. */
  protected static readonly kind: string = 'StorewireError';

  /** True when a write failed but may have been applied. Look at the shop before sending it again. */
  readonly outcomeUnknown: boolean;

  /** Set when a batch stopped part-way. Not enumerable, because it holds your inputs. */
  declare readonly batch?: BatchProgress;

  constructor(message: string, options: BaseOptions = {}) {
    super(message, options.cause === undefined ? undefined : { cause: options.cause });
    const kinds: string[] = [];
    for (let type: typeof StorewireError = new.target; type.kind; type = Object.getPrototypeOf(type)) {
      kinds.push(type.kind);
    }
    Object.defineProperty(this, KINDS, { value: kinds });
    Object.defineProperty(this, 'name', { value: kinds[0], writable: true, configurable: true });
    this.outcomeUnknown = options.outcomeUnknown ?? false;
  }

  // biome-ignore-start lint/complexity/noThisInStatic: `this` is the subclass on the right of `instanceof`
  static override [Symbol.hasInstance](value: unknown): boolean {
    // A user's own subclass has no kind, and is matched by its prototype.
    if (!Object.hasOwn(this, 'kind')) return Function.prototype[Symbol.hasInstance].call(this, value);
    return (value as { [KINDS]?: string[] } | null | undefined)?.[KINDS]?.includes(this.kind) ?? false;
  }
  // biome-ignore-end lint/complexity/noThisInStatic: end of the method
}

/** Bad options or input. Nothing was sent. */
export class ConfigError extends StorewireError {
  protected static override readonly kind: string = 'ConfigError';
}

export interface ApiErrorOptions extends BaseOptions {
  /** The reply's HTTP status. */
  status: number;
  /** The API's own name for the error. Unlike the message, it is never translated. */
  code?: string | undefined;
  /** What else the API said about it. */
  details?: unknown;
}

/** The API refused the request. */
export class ApiError extends StorewireError {
  protected static override readonly kind: string = 'ApiError';
  /** The reply's HTTP status. */
  readonly status: number;
  /** The API's own code. Branch on this: messages are translated. */
  readonly code: string | undefined;
  /** Whatever else the API said, such as the invalid parameters. */
  readonly details: unknown;

  constructor(message: string, options: ApiErrorOptions) {
    super(message, options);
    this.status = options.status;
    this.code = options.code;
    this.details = options.details;
  }
}

/** The credentials were not accepted, or lack a permission. */
export class AuthError extends ApiError {
  protected static override readonly kind: string = 'AuthError';
}

/** The row or the route does not exist. */
export class NotFoundError extends ApiError {
  protected static override readonly kind: string = 'NotFoundError';
}

/** The API still answered 429 after the retries, or asked for a wait of more than a minute. */
export class RateLimitError extends ApiError {
  protected static override readonly kind: string = 'RateLimitError';
  /** The wait that `Retry-After` asked for. */
  readonly retryAfterMs: number | undefined;

  constructor(
    message: string,
    options: ApiErrorOptions & {
      /** How long the server asked to wait, if it said. */
      retryAfterMs?: number | undefined;
    },
  ) {
    super(message, options);
    this.retryAfterMs = options.retryAfterMs;
  }
}

/** A firewall or captcha answered in the API's place. */
export class BlockedError extends StorewireError {
  protected static override readonly kind: string = 'BlockedError';
  /** The reply's HTTP status. */
  readonly status: number;

  constructor(
    message: string,
    options: BaseOptions & {
      /** The reply's HTTP status. */
      status: number;
    },
  ) {
    super(message, options);
    this.status = options.status;
  }
}

/** The shop lives at another URL. Redirects are never followed. */
export class RedirectError extends StorewireError {
  protected static override readonly kind: string = 'RedirectError';
  /** Where the shop points, without the query, which may echo keys. Empty where the runtime hides it. */
  readonly location: string;

  constructor(
    message: string,
    options: BaseOptions & {
      /** Where the server pointed. */
      location: string;
    },
  ) {
    super(message, options);
    this.location = options.location;
  }
}

/** No complete reply arrived. */
export class NetworkError extends StorewireError {
  protected static override readonly kind: string = 'NetworkError';
}

/** An attempt took longer than `timeoutMs`. */
export class TimeoutError extends NetworkError {
  protected static override readonly kind: string = 'TimeoutError';
}

/** The reply is unreadable, too large or of the wrong shape. */
export class ResponseError extends StorewireError {
  protected static override readonly kind: string = 'ResponseError';
}
