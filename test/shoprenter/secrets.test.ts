import { inspect } from 'node:util';
import { expect, it } from 'vitest';
import * as z from 'zod';
import { failure, HASH, setUp } from './setup.js';

const customer = { firstname: 'Sample', lastname: 'Buyer', email: 'a@example.com', telephone: '1', password: HASH };
const expectNoHash = (value: unknown) =>
  expect(inspect(value, { depth: 20, maxStringLength: null })).not.toMatch(/\$2y\$|aB3/);

it('keeps password hashes out of rows, raw replies, batches and the cache', async () => {
  const entries = new Map<string, string>();
  const { sr, fake } = setUp({}, { cache: { ttl: 60, store: entries } });
  const created = await sr.customers().create(customer);
  const uri = `https://demo.api2.myshoprenter.hu/api/customers/${created.id}`;
  const replies = [
    created,
    await sr.customers().get(),
    await sr.customers().find(1),
    await sr.customers().paginate(),
    await sr.customers().extend({ password: z.string().optional() }).get(),
    await sr.customers().batch({ update: [{ id: created.id, fax: '2' }] }),
    await sr.request('GET', 'customers', { query: { full: 1 } }),
    await sr.request('POST', 'batch', { body: { data: { requests: [{ method: 'GET', uri }] } } }),
  ];
  for (const reply of replies) expect(JSON.stringify(reply)).toContain(customer.email);
  expect([...entries.values()].join()).toContain(customer.email);
  expectNoHash([replies, entries]);

  const authorization = `Basic ${btoa(`${fake.options.clientId}:${fake.options.clientSecret}`)}`;
  expect(await (await fake.fetch(uri, { headers: { authorization } })).text()).toContain(HASH);
});

it('removes one from a batch result whose body is JSON text', async () => {
  const { sr, fake } = setUp();
  const body = {
    requests: { request: [{ response: { header: { statusCode: 200 }, body: JSON.stringify(customer) } }] },
  };
  fake.inject({ type: 'status', status: 200, path: '/batch', body });
  const reply = await sr.request('POST', 'batch', { body: {} });
  expect(JSON.stringify(reply)).toContain(customer.email);
  expectNoHash(reply);
});

it.each([
  [409, { error: 40901, message: `Exists: ${HASH}`, customer }],
  [500, { customer }],
  [200, [{ password: HASH }]],
  [200, `{"password":"${HASH.replaceAll('/', '\\/')}","firstname":"Sam`],
  [200, { password: HASH, id: 'a', innerId: { password: HASH } }],
])('keeps them out of the error for %i %j', async (status, body) => {
  const { sr, fake } = setUp();
  fake.inject({ type: 'status', status, body, path: '/a' });
  expectNoHash(await failure(sr.customers().find('a')));
});

it('keeps them out of warnings and of failed batch items', async () => {
  const { sr, fake, warnings } = setUp({ customers: 1 }, { validation: 'lenient' });
  fake.inject({ type: 'rewrite', path: /customerExtend\//, body: (row: any) => ({ ...row, fax: customer }) });
  await sr.customers().find(fake.customers.ids()[0]!);
  expect(warnings).toMatchObject([{ path: 'fax' }]);
  const response = { header: { statusCode: '400' }, body: `Cannot store ${HASH}` };
  fake.inject({ type: 'status', status: 200, path: '/batch', body: { requests: { request: { response } } } });
  const [item] = (await sr.customers().batch({ create: [customer] })).create as any[];
  expect(item.error.message).toContain('Cannot store');
  expectNoHash([warnings, item.error]);
});
