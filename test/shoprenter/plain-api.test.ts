import { AuthError, ConfigError, unified } from 'storewire';
import { describe, expect, it } from 'vitest';
import { countDown, failure, numbers } from './setup.js';
import { link, orderRows, statusRow, stub } from './stub.js';

const statuses = () => [statusRow('MQ==', 'Függőben'), statusRow('MQ==', 'Pending', 'ZW4=')];

describe('a list without a page count', () => {
  it.each([
    ['get', async (orders: any) => numbers(await orders.get()), countDown(450), 3],
    ['first', async (orders: any) => (await orders.first()).innerId, 450, 4],
    ['count', (orders: any) => orders.count(), 450, 4],
    ['paginate', async (orders: any) => numbers((await orders.paginate(2, 2)).data), [448, 447], 4],
    ['the oldest', async (orders: any) => (await orders.orderBy('innerId', 'asc').first()).innerId, 1, 1],
  ])('is read at most once for %s', async (_name, call, expected, requests) => {
    const { sr, sent } = stub({ orderExtend: orderRows(450) });
    expect(await call(sr.orders())).toEqual(expected);
    expect(sent).toHaveLength(requests);
  });
});

describe('filters', () => {
  it('take flags and numbers as the API spells them', () => {
    const { sr } = stub({});
    const orders = sr.orders().where('excludeAbandonedCart', 1).where('excludeStorno', '0');
    const { query } = orders.where('innerId', '172').where('innerIdMin', '0').toRequest();
    expect(query).toMatchObject({ excludeAbandonedCart: '1', innerId: '172', innerIdMin: '0' });
    expect(query).not.toHaveProperty('excludeStorno');
    expect(sr.products().where('published', '0').toRequest().query).toMatchObject({ published: '0' });
  });

  it.each(['b3JkZXI=', '0', '1e3', '1.5', -1])('refuse %s as an innerId', (value) => {
    expect(() => stub({}).sr.orders().where('innerId', value)).toThrow(ConfigError);
  });
});

describe('order statuses', () => {
  it('may be given by id in place of a name', async () => {
    const { sr, sent } = stub({ orderExtend: [], orderStatusDescriptions: statuses() });
    await sr.orders().where('status', 'MQ==').get();
    expect(sent.at(-1)?.searchParams.get('orderStatusId')).toBe('MQ==');
  });

  describe.each([
    ['the client', (sr: any) => sr],
    ['the unified view', unified],
  ])('in %s', (_name, open) => {
    it('are read again for an unknown name, unless they have just been read', async () => {
      const orderStatusDescriptions = statuses();
      const { sr, routes } = stub({ orderExtend: [], orderStatusDescriptions });
      const query = open(sr).orders().where('status', 'Shipped');
      expect(await failure(query.get())).toBeInstanceOf(ConfigError);
      expect(routes()).toEqual(['orderStatusDescriptions']);
      orderStatusDescriptions.push(statusRow('Mg==', 'Shipped'));
      expect(await query.get()).toEqual([]);
    });

    it('name their scope when it is missing', async () => {
      const error = await failure(open(stub({}).sr).orders().where('status', 'pending').get());
      expect(error).toBeInstanceOf(AuthError);
      expect(error.message).toContain('order.status:read');
    });
  });
});

describe('the unified view', () => {
  it('asks for no language when there is no name to choose', async () => {
    const productDescriptions = [{ id: 'ZA==', name: 'Bögre', language: link('languages/aHU=') }];
    const productExtend = [{ id: 'cA==', innerId: '1', productDescriptions }];
    const { sr, routes } = stub({ orderExtend: orderRows(1), orderStatusDescriptions: statuses(), productExtend });
    expect((await unified(sr).orders().first())?.status).toBe('pending');
    expect((await unified(sr).products().first())?.name).toBe('Bögre');
    expect(routes()).toEqual(['orderExtend', 'orderStatusDescriptions', 'productExtend']);
  });

  it("names a shop's own status in the shop's language", async () => {
    const { sr } = stub({
      orderExtend: orderRows(1),
      orderStatusDescriptions: [statusRow('MQ==', 'Packing', 'ZW4='), statusRow('MQ==', 'Csomagolás')],
      settings: [{ id: 'cw==', key: 'config_language', value: 'hu' }],
      languages: [{ id: 'aHU=', code: 'hu' }],
    });
    expect((await unified(sr).orders().first())?.status).toBe('Csomagolás');
  });

  it('looks for a deleted status once, not with every page', async () => {
    const orderExtend = orderRows(450, { orderStatus: link('orderStatuses/Z29uZQ==') });
    const { sr, routes } = stub({ orderExtend, orderStatusDescriptions: statuses() });
    const seen = new Set();
    for await (const { status } of unified(sr).orders()) seen.add(status);
    expect([...seen]).toEqual(['unknown']);
    expect(routes().filter((route) => route !== 'orderExtend')).toEqual(['orderStatusDescriptions']);
  });

  it('looks up a currency and a country that an order only links to', async () => {
    const { sr } = stub({
      orderExtend: orderRows(1, { currency: link('currencies/SFVG'), paymentCountry: link('countries/SFU=') }),
      orderStatusDescriptions: statuses(),
      currencies: [{ id: 'SFVG', code: 'HUF', decimalPlace: '0' }],
      countries: [{ id: 'SFU=', isoCode2: 'HU' }],
    });
    expect(await unified(sr).orders().first()).toMatchObject({
      currency: 'HUF',
      total: '3990',
      billing: { country: 'HU' },
      shipping: { country: '' },
    });
  });
});
