import { isRecord } from '../../core/values.js';
import type { RawRow } from '../../shoprenter/rest/replies.js';
import { type Context, listRows, type Route } from './lists.js';
import { present } from './present.js';
import { type Answer, Refusal } from './refusal.js';
import { allTables, EXTENDED, type Row, type TableName } from './tables.js';

/** Fields that two rows of a table cannot share. */
const UNIQUE: Partial<Record<TableName, string>> = { products: 'sku', customers: 'email', coupons: 'code' };
/** Nested lists that the shop computes. */
const COMPUTED = ['productPrices', 'productAttributeExtend'];

function routeOf(path: string): Route {
  if (Object.hasOwn(EXTENDED, path)) return { name: EXTENDED[path] as TableName, path, extended: true };
  if (Object.hasOwn(allTables(), path)) return { name: path as TableName, path, extended: path === 'webHooks' };
  throw new Refusal(40401, `The fake has no resource ${path}.`);
}

/** What makes a nested row a relation: its links. Other rows have none and never clash. */
function relationOf(key: string, item: unknown): string | undefined {
  if (!isRecord(item) || !/(?:Relations|Descriptions)$/.test(key)) return undefined;
  return JSON.stringify(Object.entries(item).flatMap(([name, link]) => (isRecord(link) ? [[name, link.id]] : [])));
}

/** POST appends to nested lists, and PUT replaces them. */
function mergeLists({ quirks }: Context, route: Route, method: string, row: Row, body: RawRow): RawRow {
  const merged = { ...body };
  for (const [key, old] of Object.entries(row)) {
    if (!route.extended || !Array.isArray(old) || COMPUTED.includes(key)) continue;
    const sent = body[key];
    if (method === 'PUT' && sent === undefined && quirks.omitted === 'cleared') merged[key] = [];
    if (method !== 'POST' || !Array.isArray(sent)) continue;
    const taken = old.map((item) => relationOf(key, item)).filter(Boolean);
    if (sent.some((item) => taken.includes(relationOf(key, item)))) throw new Refusal(40901, `A row of ${key} exists.`);
    merged[key] = [...old, ...sent];
  }
  return merged;
}

function save(context: Context, route: Route, method: string, id: string | undefined, sent: unknown): Answer {
  const { database, quirks } = context;
  const { name, path } = route;
  const body = isRecord(sent) && isRecord(sent.data) ? sent.data : sent;
  if (!isRecord(body)) throw new Refusal(40001, 'The request has no data.');
  if ('innerId' in body) throw new Refusal(40002, 'innerId cannot be written.');
  const { dateCreated: _created, dateUpdated: _updated, ...fields } = body;

  const row = id === undefined ? undefined : database.find(name, id);
  const unique = UNIQUE[name];
  if (unique && database.rows(name).some((other) => other !== row && other[unique] === fields[unique]))
    throw new Refusal(40901, `Another row has this ${unique}.`);
  const missing = row ? [] : (allTables()[name].required ?? []).filter((key) => fields[key] === undefined);
  if (missing.length > 0) throw new Refusal(40003, `A new row needs ${missing.join(', ')}.`);

  // As in the real API, an unknown id creates a row under that outer id.
  const saved = row
    ? database.update(name, row, mergeLists(context, route, method, row, fields))
    : database.insert(name, { ...(id !== undefined && { id }), ...fields });
  const extended = route.extended && quirks.writeReplies === 'rows';
  return { status: row ? 200 : 201, body: present(context, path, saved, extended) };
}

function runBatch(context: Context, sent: unknown): Answer {
  const requests = isRecord(sent) && isRecord(sent.data) ? sent.data.requests : undefined;
  if (!Array.isArray(requests) || !requests.every((entry) => isRecord(entry) && URL.canParse(String(entry.uri))))
    throw new Refusal(40001, 'A batch is { data: { requests } }, and each request has an absolute uri.');
  const results = requests.map(({ method, uri, data }) => {
    const { status, body = {} } = answer(context, method, new URL(uri), data);
    return { method, uri, response: { header: { statusCode: String(status) }, body } };
  });
  const request = results.length === 1 && context.quirks.oneItem === 'object' ? results[0] : results;
  return { status: 200, body: { requests: { request } } };
}

function dispatch(context: Context, method: string, url: URL, body: unknown): Answer {
  const [path = '', segment, ...deeper] = url.pathname.replace(/^\/(?:api\/)?/, '').split('/');
  if (path === 'batch' && method === 'POST') return runBatch(context, body);
  const route = routeOf(deeper.length > 0 ? url.pathname : path);
  const id = segment ? decodeURIComponent(segment) : undefined;
  if (method === 'GET' && id === undefined) return { status: 200, body: listRows(context, route, url.searchParams) };

  const isWritable = allTables()[route.name].required && path !== 'orderExtend';
  if (isWritable && (method === 'POST' || method === 'PUT')) return save(context, route, method, id, body);
  const isDeletion = isWritable && method === 'DELETE' && route.name !== 'orders';
  if (method !== 'GET' && !isDeletion) throw new Refusal(40500, `${path} does not take ${method}.`);

  const row = context.database.find(route.name, id);
  if (!row) throw isOwnId(id) ? new Refusal(40401, 'No such row.') : new Refusal(40007, 'No row has this outer id.');
  if (!isDeletion) return { status: 200, body: present(context, path, row, route.extended) };
  context.database.remove(route.name, row);
  return { status: 204 };
}

function isOwnId(id: string | undefined): boolean {
  try {
    return /_id=\d+$/.test(atob(id ?? ''));
  } catch {
    return false;
  }
}

/** Answers one authorised request, or one entry of a batch. */
export function answer(context: Context, method: string, url: URL, body: unknown): Answer {
  try {
    return dispatch(context, method, url, body);
  } catch (error) {
    if (error instanceof Refusal) return error.toAnswer(context.quirks);
    throw error;
  }
}
