import { readdirSync, readFileSync } from 'node:fs';
import { ShopRenter } from 'storewire';
import { createFakeShopRenter } from 'storewire/testing';
import { describe, expect, it } from 'vitest';
import { handleOf } from '../../src/query/builder.js';
import { scopeFor } from '../../src/shoprenter/rest/errors.js';
import { columnsOf } from '../../src/shoprenter/table/schemas.js';
import { factsOf } from '../../src/shoprenter/table/table.js';
import { expectKept, serving } from './shoprenter-support.js';

const folder = new URL('../../../shared/shoprenter/', import.meta.url);
const read = (path: string) => JSON.parse(readFileSync(new URL(path, folder), 'utf8'));
const documented = Object.entries<any>(read('resources.json'));
const examples = readdirSync(new URL('examples', folder));

/** Where the docs' list of scopes has no path, or another than the resource's own page. */
const PATHS = { order_credit_card: 'orderCreditCards', webhook: 'webHooks' };
const UNLISTED = ['files', 'reloadOrderUrls'];
/** In a list of fields, but spelt otherwise in every example. */
const MISSPELT = ['maxlistOfOptions', 'attribute', 'TaxRate', 'paymentDescriptions'];
/** Fields that only link to a list. Their names are those of resources, but for these. */
const LIST_LINKS = ['attributeWidgetLimits', 'productAddonRelations', 'relatedProducts', 'collateralProducts'];

const plain = (names: string[]) => names.map((name) => name.replace(' *', ''));

it('knows 100 resources', () => expect(documented).toHaveLength(100));

describe.each(documented)('%s', (name, docs) => {
  const path = PATHS[name] ?? docs.path;
  const fake = () => new ShopRenter({ ...createFakeShopRenter({ orders: 1 }).options, validation: 'strict' }) as any;

  it("has the docs' scopes, and the verbs that go with them", () => {
    const scopes = docs.scopes ?? {};
    for (const [method, scope] of Object.entries(scopes)) expect(scopeFor(method, path)).toBe(scope);
    const query = fake().resource(path);
    expect(['create' in query, 'delete' in query]).toEqual(['POST' in scopes, 'DELETE' in scopes]);
    // The scopes name PUT for relations too, whose own pages have none.
    if (!path.endsWith('Relations')) expect('update' in query).toBe('PUT' in scopes);
  });

  if (UNLISTED.includes(path)) return;

  it("has the docs' list parameters, which the fake takes too", async () => {
    const query = fake().resource(path);
    const { filters, dateBounds = {} } = handleOf(query).source;
    const own = [...Object.keys(filters()), ...Object.keys(dateBounds)];
    const extra = { orderExtend: ['status'], priceMultipliers: ['priceMultiplierId'] }[path] ?? [];
    const listed = docs.listParameters.filter((key) => /\w/.test(key) && !['page', 'limit', 'full'].includes(key));
    expect(own.sort()).toEqual([...listed, ...extra].sort());
    expect(await query.get()).toBeInstanceOf(Array);
    for (const key of listed) {
      const value = /^(created|updated)/.test(key) ? '2026-01-01' : '1';
      expect(await query.where(key, value).get(), key).toBeInstanceOf(Array);
    }
  });

  const facts = factsOf(path)!;
  if (!facts.declared)
    it("has the docs' fields, and requires what they require", () => {
      const columns = columnsOf(facts);
      const own = ['id', ...(facts.numbered ? ['innerId'] : []), ...columns.map(({ name }) => name)];
      const lacking = plain(docs.fields).filter(
        (field) => !own.includes(field) && !factsOf(field) && ![...MISSPELT, ...LIST_LINKS].includes(field),
      );
      expect(lacking).toEqual([]);
      if (!facts.writes) return;
      const required = columns.filter((column) => column.required).map(({ name }) => name);
      expect(required.sort()).toEqual(
        plain(docs.required)
          .filter((field) => field !== 'id')
          .sort(),
      );
    });

  for (const file of examples.filter((file) => file.startsWith(`${name}.`)))
    it(`takes ${file}`, async () => {
      const body = read(`examples/${file}`);
      if (file.includes('.get_')) {
        for (const raw of [body.items ?? body].flat().filter((row) => row.id))
          expectKept(
            raw,
            await serving(() => raw)
              .sr.resource(path)
              .findOrFail(raw.id),
          );
        return;
      }
      const reply = read(`examples/${name}.get_id.json`);
      const { sr, writes } = serving(() => reply);
      const query = sr.resource(path);
      await (file.includes('post') ? query.create(body) : query.update(reply.id, body, { collections: 'replace' }));
      expect(writes).toEqual([body]);
    });
});
