import type * as z from 'zod/mini';
import { ConfigError } from '../../core/errors.js';
import type { Shape } from '../../core/schema/fields.js';
import { show } from '../../core/values.js';
import { pathSegment } from '../../http/url.js';
import type { DateBound, Signal } from '../../query/source.js';
import type { Connection } from './connection.js';
import type { RawRow } from './replies.js';

/** What a resource's verbs need of their client. */
export interface Shop {
  readonly connection: Connection;
  timeZone(signal: Signal): Promise<string>;
  /** The zone, if it was given or has been read. */
  knownTimeZone(): string | undefined;
}

/** What to ask the API for, and which of its rows to keep where it cannot be asked precisely. */
export interface Selection {
  readonly filters: Readonly<Record<string, unknown>>;
  readonly keep?: ((row: RawRow) => boolean) | undefined;
}

/** A collection of the API. What it declares decides which methods its queries have. */
export interface Resource {
  /** For messages and the cache. */
  readonly name: string;
  readonly path: string;
  /** Where writes go, when `path` is read-only. */
  readonly writePath?: string | undefined;
  readonly schema: () => z.ZodMiniObject;
  /** By the API's parameter names. With `innerId`, a number can stand for an id. */
  readonly filters?: (() => Shape) | undefined;
  readonly dateBounds?: Readonly<Record<string, DateBound>> | undefined;
  /** Rows have an `innerId`, and are delivered in its order. */
  readonly numbered?: boolean | undefined;
  /** Rows hold secrets. */
  readonly uncached?: boolean | undefined;
  readonly create?: (() => z.ZodMiniType) | undefined;
  readonly update?: (() => z.ZodMiniType) | undefined;
  readonly delete?: boolean | undefined;
  /** The nested lists that POST appends to and PUT replaces. */
  readonly collections?: readonly string[] | undefined;
  /** Other resources whose cached rows a write may outdate. */
  readonly touches?: readonly string[] | undefined;
  /** Resolves names in the filters. */
  readonly select?: ((filters: Selection['filters'], signal: Signal) => Promise<Selection>) | undefined;
  /** Resolves names in a checked body. */
  readonly resolve?: ((body: RawRow, signal: Signal) => Promise<RawRow>) | undefined;
}

/** A row's own route. The docs write an id's `=` as it is, and whether `%3D` works is unknown. */
export function rowPath(name: string, path: string, id: unknown): string {
  // Servers decode %2F before routing, so a slash would reach another route even when it is encoded.
  if (typeof id !== 'string' || id.trim() === '' || /[/\\]/.test(id)) {
    throw new ConfigError(
      `An id of ${name} is the text in a row's id field, not empty and without a slash, but got ${show(id)}.`,
    );
  }
  return `${path}/${pathSegment(id).replaceAll('%3D', '=')}`;
}

export function touchedBy(resource: Resource): string[] {
  return [resource.name, ...(resource.touches ?? [])];
}
