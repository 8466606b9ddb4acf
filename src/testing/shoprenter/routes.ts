import { isRecord } from '../../core/values.js';
import type { RawRow } from '../../shoprenter/rest/replies.js';
import { factsOf } from '../../shoprenter/table/table.js';
import { type Context, listRows, type Route, show } from './lists.js';
import { type Answer, NO_SUCH_SKU, Refusal } from './refusal.js';
import { EXTENDED, type Row, requiredBy, tableOf } from './tables.js';
import { UNLISTED } from './unlisted.js';

/** Fields that two rows of a table cannot share. */
const UNIQUE: Partial<Record<string, string>> = { products: 'sku', customers: 'email', coupons: 'code' };
/** Nested lists that the shop computes. */
const COMPUTED = ['productPrices', 'productAttributeExtend', 'cmsContentTags'];

function routeOf(path: string): Route {
  if (Object.hasOwn(EXTENDED, path)) return { name: EXTENDED[path] as string, path, extended: true };
  const { nested, inline } = factsOf(path) ?? {};
  if (tableOf(path)) return { name: path, path, extended: path === 'webHooks' || Boolean(nested ?? inline) };
  throw new Refusal(40401, `The fake has no resource ${path}.`);
}

/** What a new row needs on this route. Undefined when the route is read-only. */
function requiredOn({ name, path }: Route): readonly string[] | undefined {
  const facts = factsOf(path);
  if (facts && !facts.declared) return requiredBy(facts);
  return path === 'orderExtend' ? undefined : tableOf(name)?.required;
}

/** Whether two rows of a table of relations or descriptions tie the same rows together. */
function isSameRelation(name: string, row: RawRow, fields: RawRow): boolean {
  const links = Object.entries(fields).filter(([, link]) => isRecord(link));
  const isSame = ([key, link]: [string, unknown]): boolean => (row[key] as Row | null)?.id === (link as Row).id;
  return /(?:Relations|Descriptions)$/.test(name) && links.length > 0 && links.every(isSame);
}

/** POST appends to nested lists, and PUT replaces them. */
function mergeLists({ quirks }: Context, route: Route, method: string, row: Row, body: RawRow): RawRow {
  const merged = { ...body };
  for (const [key, old] of Object.entries(row)) {
    if (!route.extended || !Array.isArray(old) || COMPUTED.includes(key)) continue;
    const sent = body[key];
    if (method === 'PUT' && sent === undefined && quirks.omitted === 'cleared') merged[key] = [];
    if (method !== 'POST' || !Array.isArray(sent)) continue;
    if (sent.some((item) => isRecord(item) && old.some((other) => isSameRelation(key, other, item))))
      throw new Refusal(40901, `A row of ${key} exists.`);
    merged[key] = [...old, ...sent];
  }
  return merged;
}

function save(context: Context, route: Route, method: string, id: string | undefined, sent: unknown): Answer {
  const { database, quirks } = context;
  const { name, path } = route;
  const body = isRecord(sent) && isRecord(sent.data) ? sent.data : sent;
  if (!isRecord(body)) throw new Refusal(40001, 'The request has no data.');
  // The docs' own example of a badge's description sends its innerId.
  if ('innerId' in body && name !== 'productBadgeDescriptions') throw new Refusal(40002, 'innerId cannot be written.');
  const { dateCreated: _created, dateUpdated: _updated, ...fields } = body;

  const row = id === undefined ? undefined : database.find(name, id);
  const unique = UNIQUE[name];
  if (unique && database.rows(name).some((other) => other !== row && other[unique] === fields[unique]))
    throw new Refusal(40901, `Another row has this ${unique}.`);
  if (!row && database.rows(name).some((other) => isSameRelation(name, other, fields)))
    throw new Refusal(40901, 'The row exists.');
  const resent = factsOf(path)?.resend ?? [];
  const missing = (row ? [resent].flat() : (requiredOn(route) ?? [])).filter((key) => fields[key] === undefined);
  if (missing.length > 0) throw new Refusal(40003, `The data needs ${missing.join(', ')}.`);

  // As in the real API, an unknown id creates a row under that outer id.
  const saved = row
    ? database.update(name, row, mergeLists(context, route, method, row, fields))
    : database.insert(name, { ...(id !== undefined && { id }), ...fields });
  const extended = route.extended && quirks.writeReplies === 'rows';
  return { status: row ? 200 : 201, body: show(context, { ...route, extended }, saved) };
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
  const unlisted = UNLISTED[`${method} ${path}`];
  if (unlisted) return unlisted(context, method, url.searchParams, body);
  const route = routeOf(deeper.length > 0 ? url.pathname : path);
  if (method === 'GET' && !segment) return { status: 200, body: listRows(context, route, url.searchParams) };
  const id = segment ? decodeURIComponent(segment) : idForSku(context, path, url.searchParams.get('sku'));

  const isWritable = requiredOn(route) !== undefined;
  const takesPut = factsOf(path)?.writes !== 'create delete';
  if (isWritable && (method === 'POST' || (method === 'PUT' && takesPut)))
    return save(context, route, method, id, body);
  const isDeletion = isWritable && method === 'DELETE' && route.name !== 'orders';
  if (method !== 'GET' && !isDeletion) throw new Refusal(40500, `${path} does not take ${method}.`);

  const row = context.database.find(route.name, id);
  if (!row) throw isOwnId(id) ? new Refusal(40401, 'No such row.') : new Refusal(40007, 'No row has this outer id.');
  if (!isDeletion) return { status: 200, body: show(context, route, row) };
  context.database.remove(route.name, row);
  return { status: 204 };
}

function idForSku({ database }: Context, path: string, sku: string | null): string | undefined {
  if (path !== 'productExtend' || sku === null) return undefined;
  const product = database.rows('products').find((row) => String(row.sku).toLowerCase() === sku.toLowerCase());
  if (product) return product.id;
  throw new Refusal(NO_SUCH_SKU, 'No product has this SKU.');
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
