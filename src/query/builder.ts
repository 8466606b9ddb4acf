import { instantiate } from './internals.js';
import { orderBy, refiners, search, withDate } from './refiners.js';
import type { Source } from './source.js';
import { finders, terminals } from './terminals.js';
import type { Query, ResourceTypes } from './types.js';

/**
 * An unfiltered query on a source, with only the methods that the source honours. `methods` adds the dialect's writes
 * and the resource's own; each is called with the query as `this`.
 */
export function createQuery<Types extends ResourceTypes>(source: Source, methods: object = {}): Query<Types> {
  const dateMethods = Object.values(source.dateBounds ?? {}).map((bound) => [
    bound,
    function (this: object, time: unknown): object {
      return withDate(this, bound, time);
    },
  ]);
  const prototype = {
    ...refiners,
    ...terminals,
    ...Object.fromEntries(dateMethods),
    ...(source.finder && finders),
    ...(source.sorts?.length ? { orderBy } : undefined),
    ...('search' in source.filters() && { search }),
    ...methods,
  };
  return instantiate(prototype, source, { filters: {}, params: {}, dates: {} }) as Query<Types>;
}
