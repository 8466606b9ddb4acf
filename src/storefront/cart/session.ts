import { abortable } from '../../core/abort.js';
import { ApiError, NetworkError, ResponseError } from '../../core/errors.js';
import { memoryStore } from '../../core/memory-store.js';
import { once } from '../../core/once.js';
import type { Field } from '../../core/schema/fields.js';
import { readRow } from '../../core/schema/read-row.js';
import { Semaphore } from '../../core/semaphore.js';
import type { Store } from '../../core/store.js';
import { unusableReply } from '../../http/api.js';
import type { ApiRequest, Method, Reply } from '../../http/types.js';
import type { Signal } from '../../query/source.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import { CartExpiredError } from '../errors.js';
import { keysRefused } from '../options.js';
import { uncached } from '../order.js';
import { type CartContents, cartSchema } from '../schemas/cart.js';
import { claimsOf, TOKEN_HEADER } from './token.js';

/** One for all clients, since a server may make a client for each request. */
const processStore = once(() => memoryStore());

/** How long the store keeps what it knows of a cart: as long as a token lasts. */
export const REMEMBERED_MS = 48 * 3600_000;

/** These set a value, so sending one twice does no harm. */
const REPEATABLE = ['update-item', 'update-customer', 'select-shipping-rate'];

type Call = Pick<ApiRequest, 'body' | 'signal' | 'repeatable' | 'secrets'>;

function expired(): CartExpiredError {
  return new CartExpiredError(
    "The shop does not take this cart's token: it has expired, or is another shop's. Start a new cart with shop.cart(). If new carts fail too, the host drops the Cart-Token header.",
    { status: 401, code: 'cart_expired' },
  );
}

/** One shopper's line to the shop: the newest token, and whose turn it is. */
export class Session {
  readonly connection: Connection;
  readonly store: Store;
  readonly #calls = new Semaphore(1);
  #token: string | undefined;
  #hasReply = false;

  constructor(connection: Connection, token: string | undefined) {
    this.connection = connection;
    this.store = connection.store ?? processStore();
    this.#token = token;
  }

  get token(): string | undefined {
    return this.#token;
  }

  /** A new cart must not take on a token that the client's `headers` hold for the catalogue. */
  get headers(): Record<string, string> {
    const isNeeded = this.#token !== undefined || this.connection.api.settings.headers.has(TOKEN_HEADER);
    return isNeeded ? { [TOKEN_HEADER]: this.#token ?? '' } : {};
  }

  /** The same for every token of this cart. */
  keyOf(purpose: 'lock' | 'checkout' | 'shipping' | 'state'): string {
    const id = claimsOf(this.#token ?? '').user_id ?? this.#token;
    return `storewire:cart:${purpose}:${this.connection.site.home}:${id}`;
  }

  /**
   * Runs `work` after every earlier call on this cart. The shop saves a cart whole, even after a read, so parallel
   * requests overwrite each other. A new cart is first read, for its token, and `work` gets what that read gave.
   */
  inTurn<Value>(work: (fresh?: CartContents) => Promise<Value>, signal: Signal): Promise<Value> {
    return this.#calls.run(async () => {
      const fresh = this.#token === undefined ? await this.read(signal) : undefined;
      return this.#locked(() => work(fresh), signal);
    }, signal);
  }

  /** An abort ends the wait for the lock. Once `work` runs, only it can say whether a write may have been applied. */
  async #locked<Value>(work: () => Promise<Value>, signal: Signal): Promise<Value> {
    let hasBegun = false;
    const begin = async (): Promise<Value> => {
      signal?.throwIfAborted();
      hasBegun = true;
      return work();
    };
    const done = this.store.lock?.(this.keyOf('lock'), begin) ?? begin();
    return abortable(done, signal).catch((error: unknown) => (hasBegun ? done : Promise.reject(error)));
  }

  read(signal: Signal): Promise<CartContents> {
    return this.send('GET', 'cart', cartSchema(), { signal });
  }

  /** Only within `inTurn`. */
  post(verb: string, body: object, signal: Signal): Promise<CartContents> {
    return this.send('POST', `cart/${verb}`, cartSchema(), { body, signal, repeatable: REPEATABLE.includes(verb) });
  }

  /** Only within `inTurn`. */
  async send<Row>(method: Method, path: string, schema: Field<Row>, call: Call): Promise<Row> {
    const { api } = this.connection;
    const query = method === 'GET' ? uncached() : undefined;
    const request = this.connection.to(method, path, { ...call, query, headers: this.headers });
    const reply = await api.send({ ...request, expect: 'object' }).catch((error) => {
      throw this.#meansExpiry(error) ? expired() : error;
    });
    this.#takeToken(reply);
    try {
      return readRow(schema, reply.body, path, api.reading);
    } catch (error) {
      throw method === 'GET' ? error : unusableReply(`${method} ${request.url}`, error, api.reading.secrets);
    }
  }

  #meansExpiry(error: unknown): boolean {
    if (error instanceof ApiError) return error.code === 'woocommerce_rest_missing_nonce';
    // Across origins, a browser hides the shop's answer to an expired token, and leaves only the token's own date.
    const isPast = Number(claimsOf(this.#token ?? '').exp) * 1000 < Date.now();
    return error instanceof NetworkError && isPast && !this.#hasReply && 'document' in globalThis;
  }

  #takeToken({ headers }: Reply): void {
    if (Number(headers.get('user-id')) > 0 && this.connection.api.settings.headers.has('authorization'))
      throw keysRefused();
    const token = headers.get(TOKEN_HEADER) || this.#token;
    if (!token) throw new ResponseError('The shop gave no Cart-Token header. A proxy or a plugin may be removing it.');
    // To a read with a bad token, the shop answers with a new, empty cart.
    if (this.#token && claimsOf(token).user_id !== claimsOf(this.#token).user_id) throw expired();
    this.#token = token;
    this.#hasReply = true;
  }
}
