import { ceilToSecond, type Moment, toDigits, toInstant } from '../../core/dates.js';
import { without } from '../../core/values.js';
import type { Params } from '../../http/types.js';
import { toParams } from '../../http/url.js';
import type { DateBound, QueryState } from '../../query/source.js';
import type { HookContext, Resource } from './resource.js';

export const DATE_BOUNDS: Readonly<Record<string, DateBound>> = {
  after: 'after',
  before: 'before',
  modified_after: 'modifiedAfter',
  modified_before: 'modifiedBefore',
};

const LOWER_BOUNDS: readonly DateBound[] = ['after', 'modifiedAfter'];
const SECOND = 1000;
const HOUR = 3600 * SECOND;

/** The parameters of a read by id. */
export function rowParams(resource: Resource, state: QueryState): Params {
  const params = { ...filterParams(state), ...toParams(state.params), ...fieldsParam(resource, state) };
  return resource.adjust?.(params) ?? params;
}

/** The parameters of a list, without its page. */
export function listParams(resource: Resource, state: QueryState): Params {
  const params = {
    ...filterParams(state),
    ...dateParams(resource, state),
    ...toParams(state.params),
    ...sortParams(resource, state),
    ...fieldsParam(resource, state),
  };
  return resource.adjust?.(params) ?? params;
}

/** Lists of free text. WordPress splits one at spaces and commas, unless it comes as `name[0]=…`. */
const TEXT_LISTS = ['created_via', 'include_meta', 'exclude_meta', 'roles', 'capabilities'];

function filterParams({ filters }: QueryState): Params {
  const needsIndexes = (key: string, value: unknown): value is unknown[] =>
    TEXT_LISTS.includes(key) && /[\s,]/.test([value].flat().join(''));
  const entries = Object.entries(filters).map(([key, value]) => [key, needsIndexes(key, value) ? { ...value } : value]);
  return toParams(Object.fromEntries(entries));
}

/** These mean something else to a route of terms or attributes, and would hide the one that is looked for. */
const TERM_FILTERS = ['search', 'include', 'exclude', 'parent', 'slug', 'hide_empty', 'product', 'post', 'context'];

/** What a query's `param()` passes on to its look-ups in other routes, such as a plugin's `lang`. */
export function lookUpParams({ params }: Pick<QueryState, 'params'>): Params {
  return toParams(without(params, ...TERM_FILTERS));
}

function sortParams({ sorts, idSort = 'id' }: Resource, { sort }: QueryState): Params {
  if (sort) return { orderby: sort.by, order: sort.direction };
  return sorts?.includes(idSort) ? { orderby: idSort, order: 'desc' } : {};
}

/** The id always comes along: the scan needs it, and so do warnings. */
function fieldsParam({ idField = 'id', schema }: Resource, { fields }: QueryState): Params {
  if (!fields) return {};
  return toParams({
    _fields: fields.includes(idField) || !(idField in schema().shape) ? fields : [...fields, idField],
  });
}

/**
 * The API excludes both bounds, so a lower one is sent a second early. Instants go as UTC digits beside
 * `dates_are_gmt`. The flag covers every bound, so beside a local time, or where there is no flag, they carry a `Z`.
 * Never both, and never a fraction: either makes the shop shift the time.
 */
function dateParams(resource: Resource, { dates }: QueryState): Params {
  const moments = Object.values(dates);
  const flagged = resource.gmtFlag === true && moments.length > 0 && moments.every((moment) => !moment.local);
  const params: Params = flagged ? { dates_are_gmt: 'true' } : {};
  for (const [name, bound] of Object.entries(DATE_BOUNDS)) {
    const moment = dates[bound];
    if (!moment) continue;
    const digits = toDigits(ceilToSecond(moment.ms) - (LOWER_BOUNDS.includes(bound) ? SECOND : 0));
    params[name] = moment.local || flagged ? digits : `${digits}Z`;
  }
  return params;
}

/**
 * The second before a local 03:00:00 may not exist, or may exist twice, on a night when the clocks change, and the
 * shop would then be an hour off. Only such bounds cost a look-up of the site's zone, and become instants.
 */
export async function settleClockChanges(state: QueryState, { connection, signal }: HookContext): Promise<QueryState> {
  const dates = { ...state.dates };
  for (const bound of LOWER_BOUNDS) {
    const moment = dates[bound];
    if (!moment || !mayEndClockChange(moment)) continue;
    const zone = await connection.timeZone(signal);
    const instant = toInstant(moment.ms, zone);
    if (instant - toInstant(moment.ms - SECOND, zone) !== SECOND) dates[bound] = { ms: instant, local: false };
  }
  return { ...state, dates };
}

function mayEndClockChange({ ms, local }: Moment): boolean {
  const hour = new Date(ms).getUTCHours();
  return local && ms % HOUR === 0 && hour >= 1 && hour <= 4;
}

/** The API ignores `exclude` beside `include`, so the difference is taken here. */
export function subtractExcluded(state: QueryState): QueryState {
  const { include, exclude, ...rest } = state.filters;
  if (include === undefined || exclude === undefined) return state;
  const excluded = new Set([exclude].flat());
  return { ...state, filters: { ...rest, include: [include].flat().filter((id) => !excluded.has(id)) } };
}
