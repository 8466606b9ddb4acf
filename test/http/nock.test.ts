import nock from 'nock';
import { WooCommerce } from 'storewire';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { everyRendering, failureOf } from '../support/http.js';

const url = 'https://shop.example';
const keys = { consumerKey: 'ck_sample', consumerSecret: 'cs_hidden' };
const connect = (options = {}) => new WooCommerce({ url, ...keys, rateLimit: false, ...options });
const shop = (options = {}) => nock(`${url}/wp-json/wc/v3`, options);
const atOnce = { 'retry-after': '0' };

beforeAll(() => {
  if (!nock.isActive()) nock.activate();
  nock.disableNetConnect();
});
afterEach(() => {
  const pending = nock.pendingMocks();
  nock.abortPendingRequests();
  nock.cleanAll();
  expect(pending).toEqual([]);
});
afterAll(() => {
  nock.enableNetConnect();
  nock.restore();
});

test('a request arrives with its method, query, headers and body', async () => {
  const reqheaders = { 'content-type': 'application/json', 'user-agent': 'storewire', 'x-team': 'a' };
  shop({ reqheaders })
    .put('/things/1', { name: 'Árvíz' })
    .query({ q: 'a&b c' })
    .basicAuth({ user: 'ck_sample', pass: 'cs_hidden' })
    .reply(200, { id: 1 });
  const woo = connect({ headers: { 'X-Team': 'a' } });
  expect(await woo.request('PUT', 'things/1', { query: { q: 'a&b c' }, body: { name: 'Árvíz' } })).toEqual({ id: 1 });
});

test('a form that is sent again arrives whole, with the boundary that its header names', async () => {
  const forms = [];
  const answer = (status) =>
    async function (_, body) {
      const headers = { 'content-type': this.req.headers['content-type'] };
      forms.push(Object.fromEntries(await new Response(body, { headers }).formData()));
      return [status, {}, atOnce];
    };
  shop().post('/things').reply(answer(429)).post('/things').reply(answer(200));
  const body = new FormData();
  body.set('title', 'Mug');
  await connect().request('POST', 'things', { body });
  expect(forms).toEqual([{ title: 'Mug' }, { title: 'Mug' }]);
});

test('each attempt is signed afresh', async () => {
  const nonces = new Set();
  const signed = (query) => Boolean(nonces.add(query.oauth_nonce));
  shop().get('/things').query(signed).twice().reply(503, '', atOnce).get('/things').query(signed).reply(200, []);
  expect(await connect({ auth: 'oauth1' }).request('GET', 'things')).toEqual([]);
  expect(nonces.size).toBe(3);
});

test('a good status with a cut-off body is tried again', async () => {
  shop()
    .get('/things')
    .reply(200, '[{"id":1')
    .get('/things')
    .reply(200, [{ id: 1 }]);
  expect(await connect().request('GET', 'things')).toEqual([{ id: 1 }]);
});

test.each(['PUT', 'DELETE'])('a %s is not repeated, though ky would', async (method) => {
  const onRequest = vi.fn();
  shop().intercept('/things/1', method).reply(503, '', atOnce);
  const error = await failureOf(connect({ onRequest }).request(method, 'things/1'));
  expect(error).toMatchObject({ name: 'ApiError', status: 503, outcomeUnknown: true });
  expect(onRequest).toHaveBeenCalledOnce();
});

test.each([
  ['ApiError', (request) => request.reply(500, 'Failed')],
  ['RedirectError', (request) => request.reply(301, '', { location: 'https://other.example/' })],
  ['NetworkError', (request) => request.replyWithError(Object.assign(new Error('reset'), { code: 'ECONNRESET' }))],
  ['TimeoutError', (request) => request.delay(60_000).reply(200, [])],
])('a %s holds none of the keys in the URL', async (name, answer) => {
  answer(shop().get('/things').query({ consumer_key: 'ck_sample', consumer_secret: 'cs_hidden' }));
  const woo = connect({ auth: 'query', retries: 0, timeoutMs: name === 'TimeoutError' ? 1000 : 30_000 });
  const error = await failureOf(woo.request('GET', 'things'));
  expect(error.name).toBe(name);
  expect(everyRendering(error)).not.toContain('cs_hidden');
});
