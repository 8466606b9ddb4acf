import type { Json, Row, Table } from '../state.js';
import type { Spec, Specs } from './args.js';
import type { Refusal } from './errors.js';

export interface Upload {
  readonly name: string;
  readonly type: string;
  readonly size: number;
}

/** A request that has been routed and authenticated. */
export interface Call {
  readonly home: string;
  readonly signedIn: boolean;
  /** The reply to a write shows raw fields, as `context=edit` does. */
  readonly isWrite?: boolean;
  readonly query: Row;
  readonly body: Row;
  readonly upload?: Upload | undefined;
  /** The id in the route of a nested collection. */
  readonly parentId?: number | undefined;
}

export interface Reply {
  readonly body: Json;
  readonly status?: number;
  readonly headers?: Record<string, string>;
}

export type Verb = 'list' | 'read' | 'create' | 'update' | 'delete' | 'batch';
export type Keep = (row: Row) => boolean;

export interface Filter {
  readonly spec: Spec;
  /** The value when none is sent. */
  readonly fallback?: Json;
  /** Not called for an empty value, which the shop reads as no filter. Undefined keeps every row. */
  keep(value: Json, args: Row): Keep | undefined;
}

export type Filters = Readonly<Record<string, Filter>>;
export type SortKey = (row: Row, args: Row) => string | number;

/** One REST collection. The verbs are implemented once, from this declaration. */
export interface Collection {
  /** Such as `wc/v3/orders/:parent/notes`. */
  readonly route: string;
  readonly table: Table;
  readonly verbs: readonly Verb[];
  /** Which rows of a shared table are this collection's. */
  readonly owns?: Keep;
  /** The field that holds the route's `:parent`, and a check that throws when it does not exist. */
  readonly parent?: { readonly field: string; check?(id: number, verb: Verb): void };
  /** The error code for an id that does not exist, and the status of an update to one where that is not 404. */
  readonly missing: string;
  readonly missingOnUpdate?: number;
  /** Throws for an anonymous caller who may not do this. By default, they may do nothing. */
  guard?(verb: Verb, call: Call, row: Row | undefined): void;

  readonly filters: Filters;
  /** Which rows a list may hold at all. */
  listed?(args: Row, call: Call): Keep;
  /** Rows that are hidden from an anonymous caller only after paging, and so are still counted. */
  readonly isPublic?: Keep;
  readonly sorts: Readonly<Record<string, SortKey>>;
  readonly defaultSort: readonly [by: string, direction: 'asc' | 'desc'];
  /** Parameters that shape a reply and select nothing. */
  readonly shaping?: Specs;
  /** Parameters that a real shop is known to ignore here. */
  readonly ignores?: readonly string[];
  /** `whole` lists are not paged; `bare` ones lack total headers too. */
  readonly paging?: 'whole' | 'bare';
  /** Which way of paging past the end makes the shop report a total of 0. */
  readonly losesTotal?: 'offset' | 'always';
  pastLastPage?(): Refusal;

  /** What a write accepts. Plain values that the row has a field for are copied into it. */
  readonly fields: Specs;
  readonly required?: readonly string[];
  blank(): Row;
  /** Finishes a draft after the plain values are in, or throws. `before` is undefined for a new row. */
  write?(draft: Row, input: Row, before: Row | undefined, call: Call): void;
  /** Finishes a row that was put in directly, from the fields that were `given`. */
  complete?(draft: Row, given: Row): void;
  /** What `DELETE` does without `force`: trash the row, refuse, or delete it anyway. */
  readonly unforced: 'trash' | 'refuse' | 'delete';
  readonly deleteArgs?: Specs;
  /** Answers `DELETE` as `wp/v2` does: with the trashed row, or `{ deleted, previous }`. */
  readonly deletesLikeWordPress?: boolean;
  trashing?(row: Row): void;
  /** Runs before a row is deleted for good. */
  removing?(row: Row, args: Row): void;
  /** The resource in webhook topics. */
  readonly topic?: string;

  /** The reply for a stored row, before local dates and links are added. */
  view?(row: Row, call: Call): Row;
  embeds?(row: Row, call: Call): Row;
}

export const ALL_VERBS: readonly Verb[] = ['list', 'read', 'create', 'update', 'delete', 'batch'];
export const UNBATCHED: readonly Verb[] = ['list', 'read', 'create', 'update', 'delete'];

export function isWordPress({ route }: Collection): boolean {
  return route.startsWith('wp/');
}

/** A route that is no collection. */
export interface Endpoint {
  readonly route: string;
  readonly isPublic?: boolean;
  readonly params?: Specs;
  get(call: Call): Reply;
}
