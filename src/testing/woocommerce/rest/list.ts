import type { Row, State } from '../state.js';
import { sanitizeText } from '../text.js';
import { choice, readArgs, type Specs } from './args.js';
import type { Call, Collection, Keep, Reply } from './collection.js';
import { notModelled, Refusal } from './errors.js';
import { readQuery, shapingOf } from './params.js';
import { collectionUrl, omit, render } from './render.js';

const PAGING: Specs = {
  page: { min: 1, max: Number.MAX_SAFE_INTEGER },
  per_page: { min: 1, max: 100 },
  offset: 'integer',
};
/** The filters that the shop cleans before it matches. */
const SANITIZED = ['search', 'search_sku', 'search_name_or_sku', 'sku', 'code'];
const SORTING: Specs = { order: choice('asc', 'desc'), orderby: 'string' };

/** The latest matches of each collection, so that the pages of a scan do not each sort a large table. */
const latest = /* @__PURE__ */ new WeakMap<Collection, { key: string; rows: Row[] }>();

function readListArgs(state: State, collection: Collection, call: Call): Row {
  const { filters, paging, ignores = [] } = collection;
  const entries = Object.entries(filters);
  const own = Object.fromEntries(entries.map(([name, filter]) => [name, filter.spec]));
  const specs = omit({ ...shapingOf(collection), ...(!paging && { ...PAGING, ...SORTING }), ...own }, ignores);
  const fallbacks = Object.fromEntries(entries.map(([name, filter]) => [name, filter.fallback]));
  const ignored = paging ? [...ignores, ...Object.keys(PAGING)] : ignores;
  const sent = Object.entries(readQuery(state, call.query, specs, ignored)).map(([name, value]) => [
    name,
    SANITIZED.includes(name) ? sanitizeText(value) : value,
  ]);
  return { ...readArgs(fallbacks, own), ...Object.fromEntries(sent.filter(([, value]) => value?.length !== 0)) };
}

function sorted(collection: Collection, rows: Row[], args: Row): Row[] {
  const { orderby = collection.defaultSort[0], order = collection.defaultSort[1] } = args;
  const keyOf = Object.hasOwn(collection.sorts, orderby) ? collection.sorts[orderby] : undefined;
  if (!keyOf) throw notModelled(`sorting by ${JSON.stringify(orderby)} on this route`);
  if (orderby === 'include' && !args.include && collection.pastLastPage)
    throw new Refusal(400, 'rest_orderby_include_missing_include', 'Ordering by include needs an include parameter.');
  const sign = order === 'asc' || orderby.startsWith('include') ? 1 : -1;
  return rows
    .map((row) => ({ row, key: keyOf(row, args) }))
    .sort((a, b) => sign * (a.key < b.key ? -1 : a.key > b.key ? 1 : a.row.id - b.row.id))
    .map(({ row }) => row);
}

function matches(state: State, collection: Collection, args: Row, call: Call): Row[] {
  // Prices and sales depend on the clock too.
  const key = JSON.stringify([
    state.version,
    state.now(),
    call.parentId,
    call.signedIn,
    omit(args, Object.keys(PAGING)),
  ]);
  const known = latest.get(collection);
  if (known?.key === key) return known.rows;

  const { parent, owns, filters } = collection;
  const tests = [
    owns,
    parent && ((row: Row) => row[parent.field] === call.parentId),
    collection.listed?.(args, call),
    ...Object.entries(filters).map(([name, filter]) => (name in args ? filter.keep(args[name], args) : undefined)),
  ].filter((test): test is Keep => test !== undefined);
  const kept = collection.table.all().filter((row) => tests.every((test) => test(row)));
  const rows = sorted(collection, kept, args);
  latest.set(collection, { key, rows });
  return rows;
}

/** Like a real shop's, these echo the whole query, keys included. */
function pageLinks(collection: Collection, call: Call, page: number, pages: number): Record<string, string> {
  const base = collectionUrl(collection, { [collection.parent?.field ?? '']: call.parentId }, call.home);
  const link = (to: number, rel: string): string =>
    `<${base}?${new URLSearchParams({ ...call.query, page: String(to) })}>; rel="${rel}"`;
  const links = [...(page > 1 ? [link(page - 1, 'prev')] : []), ...(page < pages ? [link(page + 1, 'next')] : [])];
  return links.length > 0 ? { link: links.join(', ') } : {};
}

export function list(state: State, collection: Collection, call: Call): Reply {
  const args = readListArgs(state, collection, call);
  const rows = matches(state, collection, args, call);
  const show = (row: Row): Row => render(state, collection, row, call, true);
  if (collection.paging) {
    const totals = { 'x-wp-total': String(rows.length), 'x-wp-totalpages': '1' };
    return { body: rows.map(show), headers: collection.paging === 'bare' ? {} : totals };
  }

  const { page = 1, per_page: perPage = 10, offset } = args;
  const start = offset ? Math.abs(offset) : (page - 1) * perPage;
  const slice = rows.slice(start, start + perPage);
  const losesTotal = collection.losesTotal === 'always' || (collection.losesTotal === 'offset' && offset);
  const total = slice.length === 0 && losesTotal ? 0 : rows.length;
  const pages = Math.ceil(total / perPage);
  if (collection.pastLastPage && total > 0 && page > pages) throw collection.pastLastPage();
  return {
    body: slice.filter((row) => call.signedIn || (collection.isPublic?.(row) ?? true)).map(show),
    headers: {
      'x-wp-total': String(total),
      'x-wp-totalpages': String(pages),
      allow: call.signedIn && collection.verbs.includes('create') ? 'GET, POST' : 'GET',
      ...pageLinks(collection, call, page, pages),
    },
  };
}
