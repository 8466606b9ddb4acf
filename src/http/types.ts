import type { StorewireError } from '../core/errors.js';
import type { CallOptions } from '../core/options.js';

export type Method = 'GET' | 'HEAD' | 'OPTIONS' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

export type Scalar = string | number | boolean;

/** A query string before encoding, one value a name. */
export type Params = Record<string, string>;

/** A request as a dialect states it. */
export interface ApiRequest extends CallOptions {
  readonly method: Method;
  /** Absolute and without a query. Users' text in it has been through `pathSegment`. */
  readonly url: string;
  readonly query?: Params | undefined;
  readonly headers?: Readonly<Record<string, string>> | undefined;
  /** Sent as JSON, unless it is a Blob, FormData or URLSearchParams. */
  readonly body?: unknown;
  /** The shape of a good reply. Default `any`, which also allows 204. */
  readonly expect?: Shape | undefined;
  /** A good reply stays text until this resolves. Parsed pages that wait to be read make each garbage collection slow. */
  readonly wanted?: Promise<void> | undefined;
  /** Asked before each retry, with the failed attempt's error and its number from 1. False throws that error instead. */
  readonly mayRetry?: ((error: StorewireError, attempt: number) => boolean) | undefined;
  /** Takes the place of the client's `timeoutMs`. */
  readonly timeoutMs?: number | undefined;
  /** The runtime's or framework's cache may answer it. Any other request is sent past it. */
  readonly cacheable?: boolean | undefined;
  /** What the body holds that no message may repeat. */
  readonly secrets?: readonly string[] | undefined;
  /** Sent without the client's credentials. */
  readonly anonymous?: boolean | undefined;
  /** Whether sending it twice is harmless. By default only for GET, HEAD and OPTIONS. */
  readonly repeatable?: boolean | undefined;
}

export type Shape = 'list' | 'object' | 'any';

/** One attempt, as an authenticator may change it. */
export interface Outgoing {
  readonly method: Method;
  readonly url: string;
  readonly query: Params;
  readonly headers: Headers;
  /** When this attempt began to wait in line, by `nextMoment()`. */
  readonly queuedAt?: number | undefined;
}

/** A complete reply, not yet interpreted. */
export interface RawReply {
  readonly status: number;
  readonly headers: Headers;
  readonly text: string;
}

export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  readonly body: unknown;
}

export interface Authenticator {
  /** Long-lived secrets, masked in every message. They also keep clients apart in a shared cache. */
  readonly secrets: readonly string[];
  /** The header that it sets, if any, in lower case. */
  readonly header?: string;
  /** Adds credentials to one attempt. Returns any short-lived secret that it used, such as a token. */
  authorize(request: Outgoing, signal: AbortSignal | undefined): Promise<readonly string[]> | readonly string[];
  /** Called at most once a request, after a 401. Resolves to true if other credentials are worth one more attempt. */
  renew?(refused: Outgoing, signal: AbortSignal | undefined): Promise<boolean>;
  /** Called when the attempt after `renew` got a 401 too, which points to a missing permission. */
  refusedAgain?(): void;
}

/** A reply that did not succeed, with all of its text already redacted. */
export interface Refusal {
  readonly request: ApiRequest;
  readonly status: number;
  /** The JSON in the reply, or undefined if it holds none. */
  readonly body: unknown;
}

/** What a platform's error body says. */
export interface Explanation {
  readonly code?: string | undefined;
  readonly message: string;
  readonly details?: unknown;
  /** The likely cause and the fix. */
  readonly hint?: string | undefined;
  /** Overrides the class that the status suggests, as for a missing row that is answered with 400. */
  readonly kind?: 'auth' | 'not-found' | undefined;
  /** The API refused before doing anything, though its status is 5xx: no retry, and no unknown outcome. */
  readonly final?: boolean | undefined;
}

/** What the transport needs to know of a platform. */
export interface ErrorDialect {
  /** Reads the API's own error body. Undefined when the reply is not one. */
  explain(refusal: Refusal): Explanation | undefined;
  /** The likely cause and the fix when something other than the API answered. */
  hintForPage?(refusal: Refusal): string | undefined;
  /** The setting to change for a redirect to `location`. */
  hintForRedirect?(location: string): string | undefined;
  /** The ways to sign in that leave the Authorization header to the user. */
  readonly hintForAuthorization?: string;
}

/** An attempt that did not succeed. */
export interface Failure {
  readonly error: StorewireError;
  /** Another attempt may succeed, and cannot apply a write twice. */
  readonly retry: boolean;
  readonly retryAfterMs?: number | undefined;
}
