import * as z from 'zod';
import { basicAuth } from '../../src/auth/basic.js';
import { once } from '../../src/core/once.js';
import * as field from '../../src/core/schema/fields.js';
import { Connection } from '../../src/wordpress/rest/connection.js';
import { restErrors } from '../../src/wordpress/rest/errors.js';
import * as filter from '../../src/wordpress/rest/filters.js';
import { restQuery } from '../../src/wordpress/rest/query.js';
import { locateSite } from '../../src/wordpress/rest/site.js';
import { json, scripted } from './http.js';

export const SECRET = 'cs_planted/secret+1';

const input = () => z.looseObject({ status: z.string().optional() });

/** A resource with every ability, for testing the layers under the clients. */
const things = {
  name: 'things',
  path: 'things',
  schema: once(() => field.row({ id: field.id(), status: field.text(), total: field.orderAmount() })),
  filters: () => ({
    status: filter.many(filter.text()),
    include: filter.ids(),
    exclude: filter.ids(),
    search: filter.text(),
    context: filter.text(),
    ...filter.createdBounds(),
    ...filter.modifiedBounds(),
  }),
  sorts: ['id', 'date'],
  gmtFlag: true,
  create: input,
  update: input,
  delete: () => z.strictObject({ force: z.boolean().optional() }),
  batch: true,
};

export function connect({ url = 'https://shop.example', apiPath, methodOverride, auth, resource, ...options }: any) {
  const warnings: any[] = [];
  const connection = new Connection(
    { rateLimit: false, retries: 0, onWarning: (warning) => warnings.push(warning), ...options },
    {
      site: locateSite(url, apiPath),
      namespace: 'wc/v3',
      auth: auth ?? basicAuth('ck_planted', SECRET, true),
      dialect: restErrors(),
      resources: ['things', 'others'],
      methodOverride,
    },
  );
  return { connection, warnings, things: restQuery(connection, { ...things, ...resource }) as any };
}

export function rowsUpTo(count) {
  return Array.from({ length: count }, (_, index) => ({ id: index + 1, status: 'open', total: '1.00' }));
}

/** Answers a list request from `rows` as a shop does. */
export function listReply(rows, { url }, { totals = true, maxPerPage = 100 } = {}) {
  const query = Object.fromEntries(url.searchParams);
  const matches = rows
    .filter((row) => !query.status || query.status.split(',').includes(row.status))
    .sort((a, b) => (query.order === 'asc' ? 1 : -1) * (a.id - b.id));
  const offset = Number(query.offset ?? 0);
  const page = matches.slice(offset, offset + Math.min(Number(query.per_page), maxPerPage));
  return json(page, 200, totals ? { 'x-wp-total': String(page.length > 0 ? matches.length : 0) } : {});
}

export function listing(rows, options?) {
  return scripted((call) => listReply(rows, call, options));
}
