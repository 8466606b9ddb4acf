import fc from 'fast-check';
import { ResponseError, ShopRenter } from 'storewire';
import { expect, test } from 'vitest';
import { descriptionOf } from '../../src/core/schema/description.js';
import { readRow } from '../../src/core/schema/read-row.js';
import { handleOf } from '../../src/query/builder.js';
import { table } from '../../src/shoprenter/table/table.js';

const modules = import.meta.glob(['../../src/**/schemas/**/*.ts', '../../src/**/*schemas.ts'], { eager: true });
const EXPORTED = Object.values<any>(modules)
  .flatMap((module) => Object.entries<any>(module))
  .filter(
    ([name, build]) =>
      name.endsWith('Schema') && build.length === 0 && 'shape' in build() && descriptionOf(build()).kind === 'object',
  )
  .map(([name, build]) => [name, build()]);

const sr = new ShopRenter({ shop: 'demo', clientId: 'id', clientSecret: 'secret' });
const BY_PATH = Object.keys(table())
  .filter((path) => 'toRequest' in sr.resource(path as any))
  .map((path) => [path, handleOf(sr.resource(path as any)).source.schema()])
  .filter(([, schema]) => !EXPORTED.some(([, exported]) => exported === schema));
const ROWS = [...EXPORTED, ...BY_PATH];

const OWN_ID = /^(?:id|innerId|instance_id|product_id|order_id|interval|download_id|slug|code|order|order\.id)$/;
const ORDER = /^(?:order|cart|refund|shopRenterOrder|deliveredOrder|abandonedCart|utbOrder)Schema$/;
/** Amounts of other rows that an order brings along. */
const NOT_THE_ORDERS = /nominal_amount$|(?:^|\.)prices\.|^(?:coupon|currency)\./;

const SAMPLES = { id: 7, money: '1.50', number: 2, text: 'a', flag: true, json: 1 };
const DATE = '2026-01-31T10:00:00';

function sampleOf({ kind, fields, item }, name = '') {
  if (kind === 'link') return { id: `to-${name}` };
  if (kind === 'object') return Object.fromEntries([...fields].map(([key, field]) => [key, sampleOf(field, key)]));
  if (kind === 'list') return [sampleOf(item), sampleOf(item)];
  return kind === 'record' ? { key: sampleOf(item) } : (SAMPLES[kind] ?? DATE);
}

function* placesIn(field, path: any[] = []) {
  if (path.length > 0) yield { path, field };
  if (field.item) yield* placesIn(field.item, [...path, field.kind === 'list' ? 0 : 'key']);
  for (const [key, child] of field.fields ?? []) yield* placesIn(child, [...path, key]);
}

function withValue(json, path, value) {
  const row = JSON.parse(json);
  path.slice(0, -1).reduce((parent, key) => parent[key], row)[path.at(-1)] = value;
  return JSON.stringify(row);
}

/** Whether a value has a type that its field promises. */
function fits({ kind, fields, item }, value) {
  if (value === null || value === undefined || kind === 'json') return true;
  if (kind === 'object')
    return typeof value === 'object' && [...fields].every(([key, field]) => fits(field, value[key]));
  if (kind === 'list')
    return Array.isArray(value) && Array.from(value).every((one) => one !== undefined && fits(item, one));
  if (kind === 'record') return Object.values(value).every((one) => fits(item, one));
  if (kind === 'link') return typeof value.id === 'string';
  if (kind === 'id') return Number.isSafeInteger(value) || typeof value === 'string';
  if (kind === 'flag') return typeof value === 'boolean' || value === 'parent';
  return kind === 'number' ? Number.isFinite(value) : typeof value === 'string';
}

const KNOWN_ODD = ['svc__vat__20', '5990.-', { id: 2 }, [[1]], true, null, undefined];
const RANDOM_ODD = fc.sample(fc.jsonValue({ maxDepth: 2 }), { seed: Number(process.env.SEED ?? 1), numRuns: 500 });

test('the schemas of every platform are found', () => {
  expect(ROWS.map(([name]) => name).filter((name) => ORDER.test(name))).toHaveLength(8);
  expect(ROWS.length).toBeGreaterThan(120);
});

test.each(ROWS)("in %s, only the row's own id and an order's amounts are fatal", (name, schema) => {
  const description = descriptionOf(schema);
  const valid = JSON.stringify(sampleOf(description as any));
  const context = { validation: 'lenient', secrets: [], warn() {} } as const;
  const whole: any = readRow(schema, JSON.parse(valid), name, { ...context, validation: 'strict' });
  const faults: string[] = [];
  let drawn = 0;

  for (const { path, field } of placesIn(description)) {
    const place = path.join('.');
    const isAmount = ORDER.test(name) && field.kind === 'money' && !NOT_THE_ORDERS.test(place);
    const mayBeFatal = isAmount || (OWN_ID.test(place) && field.kind !== 'text');
    const others = (from) => JSON.stringify({ ...whole, ...from, [path[0]]: null });
    const untouched = others(whole);
    for (const value of [...KNOWN_ODD, ...[1, 2, 3].map(() => RANDOM_ODD[drawn++ % RANDOM_ODD.length])]) {
      const sent = withValue(valid, path, value);
      const raw = JSON.parse(sent);
      const fault = (what) => faults.push(`${place} = ${JSON.stringify(value)}: ${what}`);
      try {
        const row: any = readRow(schema, raw, name, context);
        if (isAmount && value === '5990.-') fault('an amount was guessed');
        if (!fits(description as any, row)) fault('the row breaks its type');
        if (others(row) !== untouched) fault('another field changed');
      } catch (error) {
        if (!(error instanceof ResponseError) || !mayBeFatal) fault(error);
        if (JSON.stringify(raw) !== sent) fault('the refused row was changed');
      }
    }
  }
  expect(faults.slice(0, 10)).toEqual([]);
});
