import { ResponseError } from '../../../core/errors.js';
import { nestsTooDeep, TOO_DEEP, tryParse } from '../../../core/json.js';
import type { ReadContext } from '../../../core/schema/read-row.js';

/** A request whose body has been read. */
export interface Incoming {
  readonly url: URL;
  readonly headers: Headers;
  readonly bytes: Uint8Array;
}

/** One event of a delivery, not yet read. */
export interface Part {
  /** As the request names it; empty where it names none. */
  readonly topic: string;
  /** JSON text. */
  readonly body: string;
  /** The shop, where the body names it. */
  readonly source?: string;
}

export interface Decoded {
  readonly resource: string;
  readonly topic: string;
  readonly data: unknown;
  /** Stands for topic and body in recognising a repeat. */
  readonly identity?: string;
  /** The identity of an earlier event that this one reverses, whose next copy is therefore news. */
  readonly reverses?: string;
  /** Put on the event, but not enumerable, so that it stays plain data. */
  readonly methods?: Readonly<Record<string, unknown>>;
}

/** All that differs between platforms. `split` and `decode` throw a ResponseError for an unreadable delivery. */
export interface Scheme {
  /** What `on()` takes besides `*`, for its message. */
  readonly patterns: readonly string[];
  /** Topics with a free part, which `on()` takes too. */
  readonly openTopic?: RegExp;
  /** What to check when deliveries are refused. */
  readonly refusalHint: string;
  isPing?(incoming: Incoming): boolean;
  /** The shop that the request claims to come from. */
  claimedSource(incoming: Incoming): string;
  /** The signature or the token. */
  proof(incoming: Incoming): string | null;
  verify(proof: string, secrets: readonly string[], incoming: Incoming): boolean | Promise<boolean>;
  split(incoming: Incoming): Part[] | Promise<Part[]>;
  decode(part: Part, context: ReadContext): Decoded;
}

export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new ResponseError("A delivery's body is not UTF-8 text. Check that nothing on the way compresses it.");
  }
}

export function parseJson(text: string): unknown {
  const parsed = tryParse(text);
  if (parsed) return parsed.value;
  // The text is not quoted, as it holds customers' details.
  throw new ResponseError(
    `A delivery's body is ${nestsTooDeep(text) ? TOO_DEEP : 'not JSON'}. Check the webhook's format, and its template if it has one.`,
  );
}

/** For platforms that do not name the shop: `?shop=` in the delivery URL. */
export function shopParameter({ url }: Incoming): string {
  return url.searchParams.get('shop') ?? '';
}
