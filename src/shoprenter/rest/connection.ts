import { Api, type Platform } from '../../http/api.js';
import type { ClientOptions } from '../../http/options.js';
import { LONGEST_TIMER_MS } from '../../http/options.js';
import type { ApiRequest, Method, Reply } from '../../http/types.js';
import { errorDialect } from './errors.js';
import { unwrap, withoutPasswords } from './replies.js';

/** ShopRenter's published limit, for each app and shop. */
const REQUESTS_PER_SECOND = 3;

export const MAX_PER_PAGE = 200;

/** A client's way to the API of one ShopRenter shop. */
export class Connection extends Api {
  readonly #root: string;

  constructor(options: ClientOptions, platform: Pick<Platform, 'root' | 'auth' | 'resources'>) {
    super(options, {
      ...platform,
      dialect: errorDialect,
      defaultRateLimit: REQUESTS_PER_SECOND,
      maxPageSize: MAX_PER_PAGE,
    });
    this.#root = platform.root;
  }

  /** For batches and uploads, which the shop may work on for minutes. */
  get longTimeoutMs(): number {
    return Math.min(20 * this.settings.timeoutMs, LONGEST_TIMER_MS);
  }

  urlOf(path: string): string {
    return `${this.#root}/${path}`;
  }

  /** A request to a path under the API's root, ready for `send` or `write`. */
  to(method: Method, path: string, rest: Omit<ApiRequest, 'method' | 'url'> = {}): ApiRequest {
    return { ...rest, method, url: this.urlOf(path) };
  }

  /** Every reply passes through here, so no password hash gets as far as a schema, the cache or the caller. */
  override async send(request: ApiRequest): Promise<Reply> {
    // The docs require a Content-Type of every request, whether it has a body or not.
    const headers =
      request.body === undefined ? { 'content-type': 'application/json', ...request.headers } : request.headers;
    const reply = await super.send({ ...request, headers });
    return { ...reply, body: withoutPasswords(unwrap(reply.body)) };
  }
}
