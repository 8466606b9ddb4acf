/** The methods that only some queries have. Each is a plain function whose first argument stands for the query. */
import { signalOf } from '../core/call-options.js';
import type { QueryHandle } from './handle.js';
import * as refine from './refiners.js';
import type { Source } from './source.js';
import * as read from './terminals.js';
import type { CreationDated, Findable, ModificationDated, Rows, Searchable, Sortable } from './types.js';

/** A method's first argument: the query that it was called on, beside whatever the dialect adds. */
export type Call<Context = unknown> = Context & { readonly query: QueryHandle };

/** The functions behind an interface of public methods. Where that returns `this`, they return a refined query. */
export type Implementation<Methods, Context = unknown> = {
  readonly [Name in keyof Methods]: Methods[Name] extends (...args: infer Args) => infer Returned
    ? (call: Call<Context>, ...args: Args) => Returned extends Methods ? Rows<unknown> : Returned
    : never;
};

/** Any implementations, by name. */
export type MethodTable<Context = unknown> = Readonly<
  Record<string, (call: Call<Context>, ...args: never[]) => unknown>
>;

const findable: Implementation<Findable<unknown, unknown>> = {
  async find({ query }, id, options) {
    query.refuseFilters('find');
    return read.find(query, id, signalOf(options));
  },
  async findOrFail({ query }, id, options) {
    query.refuseFilters('find');
    return read.findOrFail(query, id, signalOf(options));
  },
};

const sortable: Implementation<Sortable<string>> = {
  orderBy: ({ query }, key, direction = 'asc') => query.with(refine.orderBy(query, key, direction)),
};

const searchable: Implementation<Searchable> = {
  search: ({ query }, text) => query.where('search', text),
};

const dated: Implementation<CreationDated> & Implementation<ModificationDated> = {
  after: ({ query }, time) => query.withDate('after', time),
  before: ({ query }, time) => query.withDate('before', time),
  modifiedAfter: ({ query }, time) => query.withDate('modifiedAfter', time),
  modifiedBefore: ({ query }, time) => query.withDate('modifiedBefore', time),
};

/** Those of the methods above that a source honours. */
export function honouredMethods(source: Source): MethodTable {
  return {
    ...(source.finder && findable),
    ...(source.sorts?.length ? sortable : undefined),
    ...('search' in source.filters() && searchable),
    ...Object.fromEntries(Object.values(source.dateBounds ?? {}).map((bound) => [bound, dated[bound]])),
  };
}
