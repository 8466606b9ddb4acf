import { ConfigError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import type { ApiRequest, Params } from '../../http/types.js';
import { pathSegment } from '../../http/url.js';
import type { Declaration } from '../../query/declaration.js';
import type * as hooks from '../../query/hooks.js';
import type { Call } from '../../query/methods.js';
import type { PageSize } from '../../query/page-size.js';
import type { Finder, QueryState, RawPage, Signal, Source } from '../../query/source.js';
import type { Connection } from './connection.js';

/** What it takes to ask the shop something on the way. */
export interface HookContext {
  readonly connection: Connection;
  readonly signal: Signal;
}

/** One resource of one shop. */
export interface ResourceContext {
  readonly connection: Connection;
  readonly resource: Resource;
}

export interface ReadContext extends HookContext, ResourceContext {}

export interface WriteContext extends ReadContext {
  /** From `param()`. */
  readonly params: QueryState['params'];
  /** Those that shape the reply, such as `include_meta`: a write takes no others. */
  readonly filters: QueryState['filters'];
  /** The shop validates a single write, but not the items of a batch. */
  readonly isBatch: boolean;
}

export type ResourceCall = Call<ResourceContext>;
export type BeforeRead = hooks.BeforeRead<ReadContext>;
export type AfterRead = hooks.AfterRead<ReadContext>;
export type BeforeWrite = hooks.BeforeWrite<WriteContext>;
export type AfterWrite = hooks.AfterWrite<WriteContext>;
export type OnWriteError = hooks.OnWriteError<WriteContext>;
export type AroundCreate = hooks.AroundCreate<WriteContext>;

/** Reads a list from a state that has been through `beforeRead`. */
export interface ListReader extends Pick<Source, 'page' | 'count'> {
  /** Scans that serve one call share their `size`, so that only the first meets a page that is too heavy. */
  scan(state: QueryState, signal: Signal, size?: PageSize): AsyncIterable<RawPage>;
  firstRequest(state: QueryState): ApiRequest;
}

/** A collection of the REST API. Filters named `after` and `modified_after` bring the date methods. */
export interface Resource extends Declaration<ResourceContext>, hooks.Hooks<ReadContext, WriteContext> {
  /** Within the namespace. `{parent}` stands for the id of the row that it belongs to: `orders/{parent}/notes`. */
  readonly path: string;
  /** Not declared: what took the place of `{parent}`. */
  readonly parent?: number | string | undefined;
  /** The value of `orderby` that sorts by id. Default `id`. */
  readonly idSort?: string | undefined;
  /** The field that identifies a row. Default `id`. */
  readonly idField?: string | undefined;
  /** The kind of id in a row's own route. Default `number`; `none` when rows have no route. */
  readonly id?: 'number' | 'number-or-zero' | 'text' | 'none' | undefined;
  /** False when the API lists everything at once. */
  readonly paged?: boolean | undefined;
  /** Reads the lists of a route that pages in a way of its own. */
  readonly list?: ((connection: Connection, resource: Resource) => ListReader) | undefined;
  /** Finds a row where its own route will not do. */
  readonly finder?: ((connection: Connection, resource: Resource) => Finder) | undefined;
  /** The API has `dates_are_gmt`. */
  readonly gmtFlag?: boolean | undefined;
  /** A last change to the parameters of each read, such as adding a field that a selected one depends on. */
  readonly adjust?: ((params: Params) => Params) | undefined;
}

/** A numeric id from a caller. Digits pass too, since ids often come from a URL or a command line. */
export function numericId(name: string, id: unknown, min = 1): number {
  const value = typeof id === 'string' && /^\d+$/.test(id) ? Number(id) : id;
  if (Number.isSafeInteger(value) && Number(value) >= min) return value as number;
  throw new ConfigError(`An id of ${name} is a whole number of at least ${min}, but got ${show(id)}.`);
}

export function checkId(resource: Pick<Resource, 'name' | 'id'>, id: unknown): number | string {
  if (resource.id !== 'text') return numericId(resource.name, id, resource.id === 'number-or-zero' ? 0 : 1);
  // Servers decode %2F before routing, so a slash would reach another route even when it is encoded.
  if (typeof id === 'string' && id.trim() !== '' && !/[/\\]/.test(id)) return id;
  throw new ConfigError(`An id of ${resource.name} is text that is not empty and has no slash, but got ${show(id)}.`);
}

export function rowPath(resource: Resource, id: unknown): string {
  return `${resource.path}/${pathSegment(checkId(resource, id))}`;
}
