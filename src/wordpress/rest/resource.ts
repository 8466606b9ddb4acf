import type * as z from 'zod/mini';
import { ConfigError } from '../../core/errors.js';
import type { Shape } from '../../core/schema/fields.js';
import { show } from '../../core/values.js';
import type { Params } from '../../http/types.js';
import { pathSegment } from '../../http/url.js';
import type { QueryState, Signal } from '../../query/source.js';
import type { Connection } from './connection.js';
import type { ListReader } from './lists.js';

export interface HookContext {
  readonly connection: Connection;
  readonly signal: Signal;
}

export interface WriteContext extends HookContext {
  /** For each body, the row that it updates and what the caller passed. */
  readonly targets: readonly { readonly id?: unknown; readonly input: unknown }[];
}

/** A collection of the REST API. What it declares decides which methods its queries have. */
export interface Resource {
  /** For messages and the cache. */
  readonly name: string;
  /** Within the namespace: `products/7/variations`. */
  readonly path: string;
  readonly schema: () => z.ZodMiniObject;
  /** By the API's parameter names. `after`, `modified_after` and `search` also bring their methods. */
  readonly filters?: (() => Shape) | undefined;
  /** The values of `orderby`. */
  readonly sorts?: readonly string[] | undefined;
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
  /** The API has `dates_are_gmt`. */
  readonly gmtFlag?: boolean | undefined;
  readonly create?: (() => z.ZodMiniType) | undefined;
  readonly update?: (() => z.ZodMiniType) | undefined;
  /** The options of `delete()` besides `signal`, which are sent as parameters. */
  readonly delete?: (() => z.ZodMiniType<object>) | undefined;
  /** Whether there is a `/batch` route. It takes the verbs declared above. */
  readonly batch?: boolean | undefined;
  /** Other resources whose cached rows a write may outdate. */
  readonly touches?: readonly string[] | undefined;

  /** Runs before a list is read, to resolve slugs or to work round a filter that the API gets wrong. An empty list as a filter ends the query with no rows. */
  readonly prepare?: ((state: QueryState, context: HookContext) => Promise<QueryState>) | undefined;
  /** A last change to the parameters of each read, such as adding a field that a selected one depends on. */
  readonly adjust?: ((params: Params) => Params) | undefined;
  /** Runs once before a write or a whole batch, with the checked bodies. Throws to refuse them, and may amend them. */
  readonly checkWrites?:
    | ((
        bodies: readonly Record<string, unknown>[],
        verb: 'create' | 'update' | 'batch',
        context: WriteContext,
      ) => Promise<void>)
    | undefined;
}

/** A numeric id from a caller. Digits pass too, since ids often come from a URL or a command line. */
export function numericId(name: string, id: unknown, min = 1): number {
  const value = typeof id === 'string' && /^\d+$/.test(id) ? Number(id) : id;
  if (Number.isSafeInteger(value) && Number(value) >= min) return value as number;
  throw new ConfigError(`An id of ${name} is a whole number of at least ${min}, but got ${show(id)}.`);
}

export function checkId(resource: Resource, id: unknown): number | string {
  if (resource.id !== 'text') return numericId(resource.name, id, resource.id === 'number-or-zero' ? 0 : 1);
  // Servers decode %2F before routing, so a slash would reach another route even when it is encoded.
  if (typeof id === 'string' && id.trim() !== '' && !/[/\\]/.test(id)) return id;
  throw new ConfigError(`An id of ${resource.name} is text that is not empty and has no slash, but got ${show(id)}.`);
}

export function rowPath(resource: Resource, id: unknown): string {
  return `${resource.path}/${pathSegment(checkId(resource, id))}`;
}
