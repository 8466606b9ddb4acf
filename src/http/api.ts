import { ResponseError, StorewireError } from '../core/errors.js';
import { type CallOptions, integerInRange, oneOf } from '../core/options.js';
import { redact, redactError } from '../core/redact.js';
import { describeIssues } from '../core/schema/input.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import type { ReadContext } from '../core/schema/read-row.js';
import * as rule from '../core/schema/rules.js';
import { isStandardSchema, type StandardSchema, validate } from '../core/schema/standard.js';
import { Cache } from './cache.js';
import { type ClientOptions, resolveSettings, type Settings } from './options.js';
import { onlyReads } from './retry.js';
import { Transport } from './transport.js';
import type { ApiRequest, Authenticator, ErrorDialect, Method, Params, Reply } from './types.js';
import { type QueryValue, routePath, toParams } from './url.js';

/** What `request()` sends, and how it checks the reply. */
export interface RequestOptions<Output = unknown> extends CallOptions {
  /** The parameters of the URL, which are encoded for you. */
  query?: Readonly<Record<string, QueryValue>> | undefined;
  /** Sent as JSON, unless it is a Blob, FormData or URLSearchParams. */
  body?: unknown;
  /** Checks and types the reply. Any Standard Schema, such as one from zod, Valibot or ArkType. */
  schema?: StandardSchema<Output> | undefined;
}

const requestOptions = (): OptionSchema<RequestOptions> => ({
  query: rule.any(),
  body: rule.any(),
  schema: rule.custom('a Standard Schema, such as a zod schema', isStandardSchema),
  signal: rule.signal(),
});

/** Where a path leads. */
export interface Address {
  readonly url: string;
  /** For sites that take the route as a parameter. */
  readonly query?: Params | undefined;
}

/** What a client knows of its platform and shop. */
export interface Platform {
  /** The API's root, which identifies the shop. */
  readonly root: string;
  readonly dialect: ErrorDialect;
  /** Given the settings, because a token request uses the client's `fetch` and limits. */
  readonly auth: (settings: Settings) => Authenticator | undefined;
  /** The cache's resource names. */
  readonly resources: readonly string[];
  readonly defaultRateLimit?: number;
  /**
   * The most rows that the API gives in one page.
   * @default 100
   */
  readonly maxPageSize?: number;
  /** False leaves out the `User-Agent` header, which a browser's CORS preflight would have to allow. */
  readonly userAgent?: boolean | undefined;
  /** A last change to each request, such as a method override. */
  readonly rewrite?: ((request: ApiRequest) => ApiRequest) | undefined;
}

const METHODS: readonly Method[] = ['GET', 'HEAD', 'OPTIONS', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** The error for a write that went through, whatever reading its reply threw: a caller's own schema can throw anything. */
export function unusableReply(subject: string, error: unknown, secrets: readonly string[]): StorewireError {
  if (error instanceof StorewireError && error.outcomeUnknown) return error;
  const cause = redactError(error, secrets);
  const message = `${subject} was accepted, so do not repeat it unchecked, but its reply is unusable. ${cause.message}`;
  return new ResponseError(message, {
    outcomeUnknown: true,
    cause: error instanceof StorewireError ? undefined : cause,
  });
}

/** One shop's API behind one set of credentials: what every client and dialect is built on. Keep it in a private field. */
export class Api {
  readonly settings: Settings;
  readonly reading: ReadContext;
  readonly cache: Cache | undefined;
  /** Rows that a scan asks for. */
  readonly pageSize: number;
  readonly #platform: Platform;
  readonly #transport: Transport;
  #shopTime: number | undefined;

  constructor(options: ClientOptions, platform: Platform) {
    this.settings = resolveSettings(options, platform.defaultRateLimit);
    const { validation, warn, headers, params, pageSize, cache } = this.settings;
    const { maxPageSize = 100 } = platform;
    this.pageSize = integerInRange('pageSize', pageSize ?? maxPageSize, 1, maxPageSize);
    this.#platform = platform;
    this.#transport = new Transport(this.settings, platform.dialect, platform.auth(this.settings), platform.userAgent);
    const transport = this.#transport;
    this.reading = {
      validation,
      warn,
      onInvalidRow: options.onInvalidRow ?? undefined,
      get secrets() {
        return transport.secrets;
      },
    };
    const scope = {
      shop: platform.root,
      identity: JSON.stringify([transport.secrets, [...headers], ...Object.entries(params).sort()]),
      resources: platform.resources,
    };
    this.cache = cache && new Cache(cache, scope, warn);
  }

  /** The `Date` header of the latest reply, in milliseconds. */
  get shopTime(): number | undefined {
    return this.#shopTime;
  }

  /** Sends a request, past the cache. */
  async send(given: ApiRequest): Promise<Reply> {
    const request = { ...given, query: { ...this.settings.params, ...given.query } };
    const reply = await this.#transport.send(this.#platform.rewrite?.(request) ?? request);
    this.#shopTime = Date.parse(reply.headers.get('date') ?? '') || undefined;
    return reply;
  }

  /**
   * Sends a write, reads its reply with `read`, and invalidates `touched` (by default everything). A failed write
   * invalidates too, because it may have been applied in part.
   */
  async write<Value>(
    request: ApiRequest,
    touched: readonly string[] | undefined,
    read: (reply: Reply) => Value | Promise<Value>,
  ): Promise<Value> {
    try {
      const reply = await this.send(request);
      try {
        return await read(reply);
      } catch (error) {
        throw unusableReply(`${request.method} ${request.url}`, error, this.reading.secrets);
      }
    } finally {
      await this.cache?.invalidate(touched);
    }
  }

  /** A client's `request()`. `locate` receives the checked path. Never cached: an unknown route may do anything. */
  async request<Output>(
    method: string,
    path: string,
    options: RequestOptions<Output>,
    locate: (path: string) => Address,
  ): Promise<Output> {
    const { query: given, body, schema, signal } = checkOptions<RequestOptions>('request()', options, requestOptions);
    const verb = oneOf('The method', String(method).toUpperCase(), METHODS);
    const { url, query } = locate(routePath(path));
    const request: ApiRequest = { method: verb, url, query: { ...toParams(given), ...query }, body, signal };
    const read = async (reply: Reply): Promise<Output> => {
      if (!schema) return reply.body as Output;
      const result = await validate(schema, reply.body);
      if (!result.issues) return result.value as Output;
      const issues = redact(describeIssues(result), this.reading.secrets);
      throw new ResponseError(`The reply to ${verb} ${url} does not fit the schema: ${issues}.`);
    };
    return onlyReads(verb) ? read(await this.send(request)) : this.write(request, undefined, read);
  }

  /** A client's `invalidate()`. `resourcesOf` maps a webhook topic to resources, or to undefined for all of them. */
  async invalidate(
    target: InvalidationTarget,
    resourcesOf: (topic: string) => readonly string[] | undefined = () => undefined,
  ): Promise<void> {
    let resources: readonly string[] | undefined;
    if (typeof target === 'string') resources = [oneOf('The resource to invalidate', target, this.#platform.resources)];
    else if (target !== undefined) resources = resourcesOf(String(target?.topic));
    await this.cache?.invalidate(resources);
  }
}

/** A resource's name, a webhook event, or nothing for the whole shop. */
export type InvalidationTarget<Resource extends string = string> =
  | Resource
  | {
      /** As a webhook event has it, such as `order.updated`. */
      readonly topic: string;
    }
  | undefined;
