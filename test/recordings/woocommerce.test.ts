import { describe, expect, test } from 'vitest';
import { ApiError, AuthError, ConfigError, NotFoundError } from '../../src/core/index.js';
import { handleOf } from '../../src/query/builder.js';
import { failureOf, json } from '../support/http.js';
import { shop } from '../woocommerce/support.js';
import { load, namesIn } from './recordings.js';

/** The query behind each route. */
const ROUTES: [RegExp, (woo: any, id: any) => any][] = [
  [/^orders\/(\d+)\/notes/, (woo, id) => woo.orders().notes(id)],
  [/^orders\/(\d+)\/refunds/, (woo, id) => woo.orders().refunds(id)],
  [/^orders\/statuses/, (woo) => woo.orderStatuses()],
  [/^products\/(\d+)\/variations/, (woo, id) => woo.products().variations(id)],
  [/^products\/attributes\/(\d+)\/terms/, (woo, id) => woo.attributes().terms(id)],
  [/^products\/(attributes|brands|categories|tags|reviews)/, (woo, name) => woo[name]()],
  [/^products\/shipping_classes/, (woo) => woo.shippingClasses()],
  [/^customers\/(\d+)\/downloads/, (woo, id) => woo.customers().downloads(id)],
  [/^shipping\/zones\/(\d+)\/methods/, (woo, id) => woo.shippingZones().methods(id)],
  [/^shipping\/zones/, (woo) => woo.shippingZones()],
  [/^shipping_methods/, (woo) => woo.shippingMethods()],
  [/^payment_gateways/, (woo) => woo.paymentGateways()],
  [/^settings\/(\w+)/, (woo, group) => woo.settings(group)],
  [/^settings/, (woo) => woo.settingGroups()],
  [/^taxes\/classes/, (woo) => woo.taxClasses()],
  [/^taxes/, (woo) => woo.taxRates()],
  [/^(orders|products|variations|refunds|customers|coupons|webhooks)/, (woo, name) => woo[name]()],
];

function queryFor(woo, route) {
  const [pattern, build] = ROUTES.find(([candidate]) => candidate.test(route))!;
  const [matched, argument] = pattern.exec(route)!;
  return { query: build(woo, argument), rest: route.slice(matched.length + 1) };
}

/** Makes a recorded request through the resource's own methods. */
function call(woo, { method, path, body }) {
  const url = new URL(path, 'https://shop.example');
  const { query, rest } = queryFor(woo, url.pathname.replace('/wp-json/wc/v3/', ''));
  if (rest === 'batch') return query.batch(body);
  if (method === 'POST') return query.create(body);
  if (method === 'PUT') return query.update(rest, body);
  if (method === 'DELETE') return query.delete(rest, url.searchParams.has('force') ? { force: true } : {});
  return rest ? query.findOrFail(rest) : query.limit(100).get();
}

/** The client's own look-ups find what they ask for, and the recorded route gives the recorded reply. */
function replay({ request, status, headers, body }, options = {}) {
  const route = `${request.method} ${request.path.replace(/\?.*/, '').replace(/^.*\/wc\/v3\//, '')}`;
  const routes = {
    'GET products/shipping_classes': ({ slug }) => [{ id: 1, slug }],
    // A recording may be one page of several, and here it is the only one.
    [route]: json(body, status, Array.isArray(body) ? { 'x-wp-total': String(body.length) } : headers),
  };
  return shop(routes, { validation: 'strict', ...options });
}

/** Every value that was sent is still there, in its documented form. */
function expectKept(read, sent, path) {
  if (typeof sent === 'object' && sent !== null) {
    expect(typeof read, path).toBe('object');
    if (Array.isArray(sent) && sent.length > 0) expect(read, path).toHaveLength(sent.length);
    for (const key of Object.keys(sent)) expectKept(read[key], sent[key], `${path}.${key}`);
  } else if (/_gmt$/.test(path) && /^\d/.test(sent)) expect(read, path).toBe(`${sent}Z`);
  else if (sent === '' && /\.(?:image\.id|order)$/.test(path)) expect([0, null], path).toContain(read);
  else if (typeof read !== typeof sent && sent !== null) expect(String(read), path).toBe(String(sent));
  else expect(read, path).toBe(sent);
}

const withoutOrders = () =>
  shop({ 'GET reports/sales': load('replies/woo/reports-sales.list.json').body, '*': [] }).woo;

const OWN_CALLS = {
  'currency.current': (woo) => woo.currency(),
  'reports-order-totals.list': (woo) => woo.reports().totals('orders'),
  // Recorded on HPOS, where the shop's figures are only right if it has no orders.
  'reports-sales.list': async () => [await withoutOrders().reports().sales({ period: 'week' })],
  'reports-top-sellers.list': () => withoutOrders().reports().topSellers(),
  'shipping-zone-locations.update': (woo, { body }) => woo.shippingZones().locations(1).replace(body),
  'orders.list-fields': (woo) => woo.orders().select('id', 'status', 'total', 'billing').get(),
  'site-index.get': async (woo) => {
    expect(await woo.timeZone()).toBe('Europe/Budapest');
    return woo.request('GET', 'wp-json/');
  },
  'products.batch-partial-failure': async (woo, { body }) => {
    const results = await woo.products().batch(body);
    return Object.fromEntries(Object.entries<any[]>(results).map(([list, items]) => [list, items.map(asSent)]));
  },
};

function asSent({ ok, data, error, input }) {
  return ok ? data : { id: input.id ?? (Number(input) || 0), error: { code: error.code, data: error.details } };
}

describe('replies', () => {
  test.each(namesIn('replies/woo'))('%s', async (name) => {
    const recording = load(`replies/woo/${name}.json`);
    const { woo, warnings } = replay(recording);
    const read = await (OWN_CALLS[name] ?? call)(woo, recording.request);
    // An error's message gains advice, and lists come newest first.
    const sent = JSON.parse(JSON.stringify(recording.body), (key, value) => (key === 'message' ? undefined : value));
    const byId = (rows) => (Array.isArray(rows) ? rows.toSorted((a, b) => a.id - b.id || 0) : rows);
    expectKept(byId(read), byId(sent), name);
    expect(warnings).toEqual([]);
  });
});

describe('a row that was found can be written back', () => {
  const names = namesIn('replies/woo').filter((name) =>
    /^(?:orders|products|customers|coupons|categories|reviews|taxes)\.(?:create|get|update)/.test(name),
  );

  test.each(names)('%s', async (name) => {
    const { request, body } = load(`replies/woo/${name}.json`);
    const { woo, requests, warnings } = shop({ '*': body }, { validation: 'strict' });
    const { query } = queryFor(woo, request.path.replace('/wp-json/wc/v3/', ''));
    await query.update(body.id, await query.find(body.id));
    // An order's lines and addresses do harm when they are sent back unchanged, so they are compared with the shop's.
    const between = name.startsWith('orders.') ? ['GET'] : [];
    expect(requests.map(({ route }) => route.split(' ')[0])).toEqual(['GET', ...between, 'PUT']);
    expect(warnings).toEqual([]);
  });
});

describe('errors', () => {
  /** Requests that no resource method makes, so that only request() meets these replies. */
  const RAW =
    /^(?:batch-101|date-without-time|empty-billing-email|no-route|numeric-price|per-page-101|prefixed-status|wp-)/;

  test.each(namesIn('replies/errors'))('%s', async (name) => {
    const recording = load(`replies/errors/${name}.json`);
    const { request, status, body } = recording;
    const { woo, requests } = replay(recording, { retries: 2 });
    const path = request.path.replace(/\?.*/, '');
    const raw = () => woo.request(request.method, path, { body: request.body });
    const error = await failureOf(RAW.test(name) ? raw() : call(woo, request));
    const isMissing = status === 404 || name === 'update-missing-order';
    expect(error.constructor).toBe(status === 401 ? AuthError : isMissing ? NotFoundError : ApiError);
    expect(error).toMatchObject({ status, code: body.code, details: body.data, outcomeUnknown: false });
    expect(error.message).not.toMatch(/<\w+>|&quot;/);
    expect(requests).toHaveLength(1);
  });
});

const SCHEMA_ROUTES = {
  'attribute-terms': 'products/attributes/1/terms',
  'order-notes': 'orders/1/notes',
  'order-refunds': 'orders/1/refunds',
  'shipping-zones': 'shipping/zones',
  variations: 'products/1/variations',
  ...Object.fromEntries(
    ['attributes', 'brands', 'categories', 'reviews', 'tags'].map((name) => [name, `products/${name}`]),
  ),
};

const SET_BY_THE_BUILDER = /^(?:page|per_page|offset|order|orderby|dates_are_gmt|(?:order|product|attribute)_id)$/;

/** What a schema lists but the shop does not honour. docs/reference/woocommerce-quirks.md says what it does instead. */
const NOT_HONOURED = {
  'attribute-terms': ['parent', 'term_group'],
  brands: ['term_group'],
  categories: ['term_group'],
  tags: ['parent', 'term_group'],
  orders: ['title', 'slug'],
  'order-refunds': ['search', 'parent', 'parent_exclude', 'order_item_display_meta', 'title', 'slug'],
  products: ['post__in', 'sales', 'random'],
  variations: ['parent', 'parent_exclude'],
  webhooks: ['after', 'before'],
};

const WRITE_ONLY = /^(?:set_paid|manual_update|password|secret|added_by_user|api_refund|api_restock)$|\.refund_total$/;

/** The paths of a JSON schema's fields. */
function pathsOf(schema, prefix = '') {
  return Object.entries<any>(schema.properties ?? schema.items?.properties ?? {}).flatMap(([key, child]) => [
    prefix + key,
    ...pathsOf(child, `${prefix}${key}.`),
  ]);
}

/** The object schema under any wrappers. */
function objectIn(schema) {
  const { def } = schema;
  if (def.type === 'object') return schema;
  return [def.in, def.out, def.innerType, def.element].filter(Boolean).map(objectIn).find(Boolean);
}

function declares(schema, [key, ...rest]: string[]) {
  const object = objectIn(schema);
  // A record names no key and types every value. Any other object's catch-all only keeps unknown fields.
  const isRecord = object && Object.keys(object.shape).length === 0;
  const child = isRecord ? object.def.catchall : object?.shape[key!];
  return child !== undefined && (rest.length === 0 || declares(child, rest));
}

describe.each(namesIn('schemas').filter((name) => name !== 'routes' && !name.startsWith('wp-')))(
  'schema of %s',
  (name) => {
    const { endpoints, schema } = load(`schemas/${name}.json`);
    const { query } = queryFor(shop().woo, SCHEMA_ROUTES[name] ?? name);
    const { source } = handleOf(query);

    test('every field is typed', () => {
      const paths = pathsOf(schema).filter((path) => !WRITE_ONLY.test(path));
      expect(paths.length).toBeGreaterThan(2);
      expect(paths.filter((path) => !declares(source.schema(), path.split('.')))).toEqual([]);
    });

    test('every list argument and sort is typed, or known not to work', () => {
      const { args } = endpoints.find(({ methods }) => methods.includes('GET'));
      const filters = Object.keys(args).filter((key) => !SET_BY_THE_BUILDER.test(key) && !(key in source.filters()));
      const sorts = (args.orderby?.enum ?? []).filter((key) => !source.sorts?.includes(key));
      expect([...filters, ...sorts].sort()).toEqual((NOT_HONOURED[name] ?? []).toSorted());
      for (const key of filters) expect(() => query.where(key, 1)).toThrow(ConfigError);
    });

    test('every writable field is checked before it is sent', async () => {
      const { args } = endpoints.find(({ methods }) => methods.includes('POST'));
      const ignored =
        { 'order-refunds': ['refunded_by'], reviews: ['product_name'], variations: ['tax_status'] }[name] ?? [];
      const unchecked: string[] = [];
      for (const key of Object.keys(args).filter((arg) => !/^(?:order|attribute)_id$/.test(arg))) {
        const error = await failureOf(query.create({ [key]: () => {} }));
        if (!new RegExp(`[:;] ${key}: (?!It is read-only)`).test(error.message)) unchecked.push(key);
      }
      expect(unchecked.filter((key) => !(name === 'variations' && key === 'product_id'))).toEqual(ignored);
    });
  },
);
