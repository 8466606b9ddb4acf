import { ShopRenter } from 'storewire';
import { describe, expect, it } from 'vitest';
import { failure, setUp } from './setup.js';

const FORBIDDEN = { error: 40101, message: 'No permission.' };

/** A client whose requests, and entries of batches, are refused where `METHOD path` matches. */
function narrowed(fake, refused: RegExp) {
  const isRefused = (method, url) => refused.test(`${method} ${new URL(url).pathname.replace(/^\/(api\/)?/, '')}`);
  async function fetch(url, init) {
    if (isRefused(init.method, url)) return Response.json(FORBIDDEN, { status: 403 });
    if (!url.endsWith('/batch')) return fake.fetch(url, init);
    const { requests } = JSON.parse(init.body).data;
    const allowed = requests.filter(({ method, uri }) => !isRefused(method, uri));
    const reply = await fake.fetch(url, { ...init, body: JSON.stringify({ data: { requests: allowed } }) });
    const answers = (await reply.json()).requests.request;
    const refusal = { response: { header: { statusCode: '403' }, body: FORBIDDEN } };
    const request = requests.map((entry) => (allowed.includes(entry) ? answers.shift() : refusal));
    return Response.json({ requests: { request } });
  }
  return new ShopRenter({ ...fake.options, retries: 0, fetch }) as any;
}

const WAYS = {
  alone: (query, id, input) => query.update(id, input, { collections: 'append' }),
  'in a batch': async (query, id, input) => {
    const [result] = (await query.batch({ update: [{ id, ...input }] }, { collections: 'append' })).update;
    if (!result.ok) throw result.error;
    return result.data;
  },
};

describe.each(Object.entries(WAYS))('an update %s', (_, update) => {
  function customer() {
    const { fake } = setUp({ customers: 1 });
    const { id, addresses } = fake.customers.get(1)!;
    const { country } = addresses[0]!;
    const address = { firstname: 'A', lastname: 'B', address1: 'C', postcode: '1011', city: 'Győr', country };
    return { fake, id, append: { firstname: 'Új', addresses: [address], loyaltyPoints: [{ value: 5 }] } };
  }

  it('needs no read scope, and gives the whole row', async () => {
    const { fake, id } = customer();
    const row = await update(narrowed(fake, /^GET/).customers(), id, { firstname: 'Új' });
    expect(row).toMatchObject({ firstname: 'Új', addresses: { length: 1 } });
  });

  it.each([/^GET/, /^POST loyaltyPoints/])('appends each row once though %s is refused', async (refused) => {
    const { fake, id, append } = customer();
    const expected = { firstname: 'Új', addresses: [{}, { city: 'Győr' }], loyaltyPoints: [{ value: 5 }] };
    expect(await update(narrowed(fake, refused).customers(), id, append)).toMatchObject(expected);
    expect(fake.customers.get(1)).toMatchObject(expected);
  });

  it('of a webhook needs no read scope, and keeps its targets', async () => {
    const { fake, sr } = setUp();
    const webHookParameters = [{ type: 'json', url: 'https://app.example/' }];
    const { id } = await sr.webhooks().create({ label: 'A', event: 'order_confirm', status: true, webHookParameters });
    const row = await update(narrowed(fake, /^GET/).webhooks(), id, { status: false });
    expect(row).toMatchObject({ status: false, webHookParameters });
  });

  it('names the missing scope where the shop takes no POST', async () => {
    const { fake, id, append } = customer();
    const error = await failure(update(narrowed(fake, /^GET|^POST customerExtend/).customers(), id, append));
    expect(error).toMatchObject({ name: 'AuthError', message: expect.stringContaining('customer.customer:read') });
  });

  it('is not sent unchecked where it could create a row', async () => {
    const { fake } = setUp();
    const error = await failure(update(narrowed(fake, /^GET/).categories(), 'typo', { sortOrder: 1 }));
    expect([error.name, fake.categories.ids()]).toEqual(['AuthError', setUp().fake.categories.ids()]);
  });
});

it('keeps a batch that appends rows within 200 entries', async () => {
  const { sr, fake, sent } = setUp({ customers: 70 });
  const update = fake.customers
    .all()
    .map(({ id }) => ({ id, firstname: 'Új', loyaltyPoints: [{ value: 1 }, { value: 2 }] }));
  const results = await sr.customers().batch({ update }, { collections: 'append' });
  expect(results.update).toMatchObject(update.map(({ id }) => ({ data: { id, loyaltyPoints: { length: 2 } } })));
  expect(Math.max(...sent('POST').map(({ body }: any) => body.data.requests.length))).toBe(198);
});

it('the fake takes the raw requests that it always took', async () => {
  const { sr, fake } = setUp({ customers: 1 });
  const { id } = fake.customers.get(1)!;
  const body = { firstname: 'Új', loyaltyPoints: [{ value: '5', dateCreated: '2026-01-01 00:00:00' }] };
  await sr.request('POST', `customerExtend/${id}`, { body });
  expect(fake.customers.get(1)).toMatchObject({ firstname: 'Új', loyaltyPoints: [{ value: 5 }] });
});
