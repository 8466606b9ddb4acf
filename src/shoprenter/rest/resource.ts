import { ConfigError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import type { Method, Params } from '../../http/types.js';
import { pathSegment } from '../../http/url.js';
import type { Declaration } from '../../query/declaration.js';
import type * as hooks from '../../query/hooks.js';
import type { Call } from '../../query/methods.js';
import type { DateBound, Signal, Source } from '../../query/source.js';
import type { StatusNames } from '../status-names.js';
import type { Connection } from './connection.js';
import type { RawRow } from './replies.js';

/** What a resource's verbs need of their client. */
export interface Shop {
  readonly connection: Connection;
  readonly statuses: StatusNames;
  timeZone(signal: Signal): Promise<string>;
  /** The zone, if it was given or has been read. */
  knownTimeZone(): string | undefined;
}

/** One resource of one shop. */
export interface ResourceContext {
  readonly shop: Shop;
  readonly resource: Resource;
}

export interface HookContext extends ResourceContext {
  readonly signal: Signal;
}

export type ResourceCall = Call<ResourceContext>;
export type BeforeRead = hooks.BeforeRead<HookContext>;
export type BeforeWrite = hooks.BeforeWrite<HookContext>;
export type AfterWrite = hooks.AfterWrite<HookContext>;

/** What to ask the API for, and which of its rows to keep where it cannot be asked precisely. */
export interface Selection {
  readonly filters: Readonly<Record<string, unknown>>;
  readonly keep?: ((row: RawRow) => boolean) | undefined;
}

/** A row's `id`, its `innerId`, or a product's SKU. */
export type Target = string | number | { readonly sku: string };

/** One request of a write, whether it is sent alone or as an entry of a batch. */
export interface Step {
  readonly method: Method;
  readonly path: string;
  readonly query?: Params | undefined;
  readonly body?: RawRow | undefined;
  /** The nested row of the input that it appends. */
  readonly appends?: RawRow | undefined;
}

/** An update as its strategy sees it. */
export interface Update extends Pick<hooks.Write, 'body' | 'before'> {
  /** Where the row is. */
  readonly address: Pick<Step, 'path' | 'query'>;
  /** The nested lists in `body`. */
  readonly lists: readonly string[];
  /** Whether those take the place of the row's own. */
  readonly replaces: boolean;
}

/** Which requests carry an update. The resources differ in which method keeps, adds to or replaces nested rows. */
export interface UpdateStrategy {
  /** Whether `steps` needs the row as it is. */
  needsRow?(update: Omit<Update, 'address' | 'before'>): boolean;
  steps(update: Update, resource: Resource): Step[];
  /** How many steps there are, if not one. */
  countSteps?(update: Omit<Update, 'address' | 'before'>): number;
  /** Its requests need more scopes than one POST does, so that is tried for credentials that lack one. */
  readonly fallsBackToPost?: boolean;
}

/** A collection of the API. What it declares decides which methods its queries have. */
export interface Resource
  extends Pick<Declaration<ResourceContext>, 'name' | 'path' | 'schema' | 'filters' | 'create' | 'update' | 'methods'>,
    Pick<hooks.Hooks<HookContext>, 'beforeRead' | 'beforeWrite'> {
  /** Where writes go, when `path` is read-only. */
  readonly writePath?: string | undefined;
  /** The date methods, by the API's parameter names. */
  readonly dateBounds?: Readonly<Record<string, DateBound>> | undefined;
  /** Rows have an `innerId` and are delivered in its order. If it is a filter too, a number can stand for an id. */
  readonly numbered?: boolean | undefined;
  /** `{ sku }` can stand for an id. */
  readonly bySku?: boolean | undefined;
  readonly uncached?: boolean | undefined;
  readonly delete?: boolean | undefined;
  /** The nested lists, which a PUT replaces. */
  readonly collections?: readonly string[] | undefined;
  /** The link by which nested rows point back at their row. */
  readonly backLink?: string | undefined;
  /** What the shop works out, besides numbers and dates of creation. It is left out when a row that was read is written. */
  readonly computed?: readonly string[] | undefined;
  /** Default: one PUT. */
  readonly updateBy?: UpdateStrategy | undefined;
  /** Other resources whose cached rows a write may outdate. */
  readonly touches?: readonly string[] | 'all' | undefined;
  /** Splits filters that have been through `beforeRead` into what the API can be asked, and a test for the rest. */
  readonly narrow?: ((filters: Selection['filters']) => Selection) | undefined;
  /** Takes the place of parts of the usual reading, for a route that has no pages. */
  readonly source?: ((shop: Shop) => Partial<Source>) | undefined;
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

/** Undefined for all of them. */
export function touchedBy({ name, touches = [] }: Resource): string[] | undefined {
  return touches === 'all' ? undefined : [name, ...touches];
}
