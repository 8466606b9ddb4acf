import { messageOf } from '../../../core/values.js';
import type { State } from '../state.js';
import { each } from './args.js';
import type { Authenticate } from './auth.js';
import { readBody } from './body.js';
import type { Call, Collection, Endpoint, Reply, Verb } from './collection.js';
import { Refusal } from './errors.js';
import { authenticationError } from './oauth1.js';
import { readQuery } from './params.js';
import { parsePhpQuery, toRow } from './php-query.js';
import { selectFields } from './render.js';
import { type Notify, notAllowed, perform } from './verbs.js';

/** Answers a request to `path` within `wc/store/v1`. */
export type StoreApi = (request: Request, method: string, path: string, call: Call, notify: Notify) => Promise<Reply>;

interface Api {
  readonly state: State;
  readonly collections: readonly Collection[];
  readonly endpoints: readonly Endpoint[];
  readonly authenticate: Authenticate;
  readonly store: StoreApi;
}

const VERBS: Readonly<Record<string, Readonly<Record<string, Verb>>>> = {
  collection: { GET: 'list', POST: 'create' },
  row: { GET: 'read', POST: 'update', PUT: 'update', PATCH: 'update', DELETE: 'delete' },
  batch: { POST: 'batch', PUT: 'batch', PATCH: 'batch' },
};

/** The REST route of a URL, such as `wc/v3/orders`. Undefined outside the API. */
export function routeOf(url: URL, home: string): string | undefined {
  const base = new URL(home).pathname.replace(/\/$/, '');
  if (!`${url.pathname}/`.startsWith(`${base}/`)) return undefined;
  const inPath = /^(?:\/index\.php)?\/wp-json(\/.*|)$/.exec(url.pathname.slice(base.length))?.[1];
  return (url.searchParams.get('rest_route') ?? inPath)?.replace(/^\/|\/$/g, '');
}

/** Of a route's schema, only the writable fields and their choices, and the names of the filters. */
function describe({ fields, filters }: Collection): Reply {
  const properties = Object.entries(fields).map(([name, spec]) => [
    name,
    typeof spec === 'object' && 'oneOf' in spec ? { enum: spec.oneOf } : {},
  ]);
  const endpoints = [{ methods: ['GET'], args: each({}, Object.keys(filters)) }];
  return { body: { endpoints, schema: { properties: Object.fromEntries(properties) } } };
}

function dispatch(
  { state, collections, endpoints }: Api,
  notify: Notify,
  method: string,
  route: string,
  call: Call,
): Reply {
  const endpoint = method === 'GET' && endpoints.find((candidate) => candidate.route === route);
  if (endpoint) {
    if (!call.signedIn && !endpoint.isPublic) throw notAllowed('list');
    readQuery(state, call.query, { context: 'string', ...endpoint.params }, ['page', 'per_page', 'offset']);
    const { body, headers = {} } = endpoint.get(call);
    return {
      headers,
      body: Array.isArray(body) ? body.map((row) => selectFields(row, call)) : selectFields(body, call),
    };
  }

  if (route === 'wp/v2/users/me' && !call.signedIn)
    throw new Refusal(401, 'rest_not_logged_in', 'You are not currently logged in.');
  const resolved = route === 'wp/v2/users/me' ? `wp/v2/users/${state.adminId}` : route;
  const [, path = '', tail] = /^(.*?)(?:\/(\d+|batch))?$/s.exec(resolved) ?? [];
  const parentId = /\/(\d+)\//.exec(path)?.[1];
  const collection = collections.find((candidate) => candidate.route === path.replace(/\/\d+\//, '/:parent/'));
  const kind = tail === undefined ? 'collection' : tail === 'batch' ? tail : 'row';
  if (method === 'OPTIONS' && collection) return describe(collection);
  const verb = VERBS[kind]?.[method];
  if (!verb || !collection?.verbs.includes(verb) || (collection.parent && parentId === undefined))
    throw new Refusal(404, 'rest_no_route', `The fake shop has no route for ${method} /${route}.`);
  const nested = { ...call, parentId: parentId === undefined ? undefined : Number(parentId) };
  return perform(state, notify, collection, verb, kind === 'row' ? tail : undefined, nested);
}

async function answer(api: Api, notify: Notify, request: Request, route: string, home: string): Promise<Reply> {
  const params = parsePhpQuery(new URL(request.url).searchParams);
  const access = await api.authenticate(request, params, home);
  const query = toRow(params);
  const asked = String(query._method ?? request.headers.get('x-http-method-override') ?? request.method).toUpperCase();
  const method = asked === 'HEAD' ? 'GET' : asked;
  if (access === 'read' && method !== 'GET' && method !== 'OPTIONS')
    throw authenticationError('The API key provided does not have write permissions.');
  if (access === 'write' && method === 'GET')
    throw authenticationError('The API key provided does not have read permissions.');
  const call = { home, query, signedIn: access !== 'anonymous', ...(await readBody(request)) };
  const storePath = /^wc\/store\/v1\/(.*)/s.exec(route)?.[1];
  if (storePath !== undefined) return api.store(request, method, storePath, call, notify);
  return dispatch(api, notify, method, route, call);
}

/** Answers one request to the site at `home`. */
export async function respond(api: Api, notify: Notify, request: Request, home: string): Promise<Response> {
  const route = routeOf(new URL(request.url), home);
  if (route === undefined) {
    const page = '<!doctype html><title>Page not found</title><p>The fake shop has only a REST API.</p>';
    return new Response(page, { status: 404, headers: { 'content-type': 'text/html; charset=UTF-8' } });
  }
  const { body, status = 200, headers } = await answer(api, notify, request, route, home).catch(toReply);
  return new Response(request.method === 'HEAD' ? null : JSON.stringify(body), {
    status,
    headers: {
      'content-type': 'application/json; charset=UTF-8',
      date: new Date(api.state.clock()).toUTCString(),
      link: `<${home}/wp-json/>; rel="https://api.w.org/"`,
      ...headers,
    },
  });
}

/** Unchecked input, as inside a batch, can crash PHP too. */
export function toReply(error: unknown): Reply {
  const refusal =
    error instanceof Refusal
      ? error
      : new Refusal(500, 'internal_server_error', `The fake shop failed: ${messageOf(error)}`);
  return { status: refusal.status, body: refusal.toJSON() };
}
