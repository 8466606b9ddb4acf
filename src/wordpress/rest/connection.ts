import { toDecimal } from '../../core/decimal.js';
import { AuthError, ResponseError } from '../../core/errors.js';
import { lookup } from '../../core/lookup.js';
import type { Store } from '../../core/store.js';
import { isRecord } from '../../core/values.js';
import { type Address, Api, type RequestOptions } from '../../http/api.js';
import type { ClientOptions } from '../../http/options.js';
import type { ApiRequest, Authenticator, ErrorDialect, Method, Reply } from '../../http/types.js';
import { resolveRoute, type Site } from './site.js';

interface ConnectionSetup {
  readonly site: Site;
  /** The client's own, such as `wc/v3`. */
  readonly namespace: string;
  readonly auth: Authenticator | undefined;
  readonly dialect: ErrorDialect;
  readonly resources: readonly string[];
  readonly methodOverride: boolean | undefined;
  /** False leaves out the `User-Agent` header, which a browser's CORS preflight would have to allow. */
  readonly userAgent?: boolean | undefined;
  /** For a client whose creates take a `key`. */
  readonly store?: Store | undefined;
}

/** A client's way to the REST API of one WordPress site. */
export class Connection {
  readonly api: Api;
  readonly site: Site;
  readonly store: Store | undefined;
  readonly #namespace: string;
  readonly #timeZone = lookup((signal) => this.#loadTimeZone(signal));

  constructor(
    options: ClientOptions,
    { site, namespace, auth, dialect, resources, methodOverride = false, userAgent, store }: ConnectionSetup,
  ) {
    this.site = site;
    this.store = store;
    this.#namespace = namespace;
    const rewrite = methodOverride ? sendAsPost : undefined;
    this.api = new Api(options, { root: site.home, dialect, auth: () => auth, resources, rewrite, userAgent });
  }

  /** A request to a path in the client's namespace, ready for `api.send` or `api.write`. */
  to(method: Method, path: string, rest: Omit<ApiRequest, 'method' | 'url'> = {}): ApiRequest {
    const { url, query } = this.site.address(`${this.#namespace}/${path}`);
    return { ...rest, method, url, query: { ...rest.query, ...query } };
  }

  /** The client's public `request()`. */
  request<Output>(method: string, path: string, options: RequestOptions<Output> = {}): Promise<Output> {
    return this.api.request(method, path, options, (checked) =>
      this.site.address(resolveRoute(checked, this.#namespace)),
    );
  }

  /** The site's zone, as a name or a fixed `+05:30`. Asked for once. */
  timeZone(signal: AbortSignal | undefined): Promise<string> {
    return this.#timeZone.get(signal);
  }

  async #loadTimeZone(signal: AbortSignal | undefined): Promise<string> {
    const ask = ({ url, query }: Address, anonymous: boolean): Promise<Reply> => {
      const fields = { ...query, _fields: 'timezone_string,gmt_offset' };
      return this.api.send({ method: 'GET', url, query: fields, expect: 'object', anonymous, cacheable: true, signal });
    };
    // Outside wc/v3, WordPress takes shop keys for a wrong password. Only a site closed to visitors needs credentials.
    const { body } = await ask(this.site.address(''), true).catch((error: unknown) => {
      if (error instanceof AuthError) return ask(this.#indexWhenSignedIn(), false);
      throw error;
    });
    return zoneOf(isRecord(body) ? body : {});
  }

  /**
   * WordPress refuses a staging site's password as a wrong application password, unless WooCommerce has signed the
   * request in first. That goes by the path, while `rest_route` decides which route answers.
   */
  #indexWhenSignedIn(): Address {
    const isBehindPassword = this.api.settings.headers.has('authorization');
    if (!isBehindPassword || this.#namespace !== 'wc/v3' || this.site.routeInQuery) return this.site.address('');
    return { url: this.site.address(this.#namespace).url, query: { rest_route: '/' } };
  }
}

function zoneOf({ timezone_string: name, gmt_offset: hours }: Record<string, unknown>): string {
  if (typeof name === 'string' && name !== '') return name;
  const minutes = Math.round(Number(toDecimal(hours)) * 60);
  if (Number.isNaN(minutes))
    throw new ResponseError(
      "The site's index does not give its time zone. Pass dates with a zone, or as Date objects.",
    );
  const pad = (value: number): string => String(Math.floor(value)).padStart(2, '0');
  return `${minutes < 0 ? '-' : '+'}${pad(Math.abs(minutes) / 60)}:${pad(Math.abs(minutes) % 60)}`;
}

/** Says it both ways, because hosts that block a method often strip the header too, and an unmarked POST would update. */
function sendAsPost(request: ApiRequest): ApiRequest {
  const { method, query, headers } = request;
  if (method !== 'PUT' && method !== 'PATCH' && method !== 'DELETE') return request;
  return {
    ...request,
    method: 'POST',
    query: { ...query, _method: method },
    headers: { ...headers, 'x-http-method-override': method },
  };
}
