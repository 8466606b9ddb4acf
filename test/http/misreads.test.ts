import { ConfigError, RedirectError, ResponseError } from 'storewire';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { everyRendering, failureOf, html, json, scripted } from '../support/http.js';
import { connect, SECRET } from '../support/things.js';

describe('a reply that only looks like an answer', () => {
  test.each([
    ['an error', '[]\n{"code":"db_down","message":"No.","data":{"status":500}}'],
    ['a damaged list', '[]\n[{"id":1,Warning: out of memory}]'],
    ['a damaged list that comes first', '[{"id":1,Warning: out of memory}]\n[]'],
  ])('a stray [] beside %s is not an empty list', async (_, body) => {
    await expect(connect({ fetch: scripted(html(body)) }).things.get()).rejects.toThrow(ResponseError);
  });

  test("a gateway's 404 in JSON is not a missing row", async () => {
    const { things } = connect({ fetch: scripted(json({ code: 404, message: 'No upstream.' }, 404)) });
    await expect(things.find(1)).rejects.toMatchObject({ status: 404 });
  });
});

describe('a write that may have been applied says so', () => {
  const throwing = z.unknown().transform(() => {
    throw new TypeError(`no ${SECRET}`);
  });

  test("when the caller's schema throws on the reply", async () => {
    const { things, connection } = connect({ fetch: scripted(json({ id: 1, extra: 1 })) });
    for (const write of [
      () => things.extend({ extra: throwing }).create({}),
      () => connection.request('POST', 'things', { schema: throwing }),
    ]) {
      const error = await failureOf(write());
      expect(error).toMatchObject({ name: 'ResponseError', outcomeUnknown: true });
      expect(everyRendering(error)).not.toContain(SECRET);
    }
  });

  test("when the caller's schema throws on an item of a batch", async () => {
    const { things } = connect({ fetch: scripted(json({ create: [{ id: 1, extra: 1 }] })) });
    const { create } = await things.extend({ extra: throwing }).batch({ create: [{}] });
    expect(create).toMatchObject([{ ok: false, error: { outcomeUnknown: true } }]);
  });

  test('when an item of a batch fails with 500, but not with 400 or 501', async () => {
    const create = [500, 400, 501].map((status) => ({ error: { code: 'x', message: 'No.', data: { status } } }));
    const results = await connect({ fetch: scripted(json({ create })) }).things.batch({ create: [{}, {}, {}] });
    expect(results.create.map(({ error }) => error.outcomeUnknown)).toEqual([true, false, false]);
  });

  test('when a browser hides which redirect it was', async () => {
    const { things } = connect({ fetch: async () => ({ status: 0, headers: new Headers(), body: null }) });
    await expect(things.create({})).rejects.toMatchObject({ name: 'RedirectError', outcomeUnknown: true });
  });
});

describe('input that JSON or a URL would silently change', () => {
  test.each([new Set([1]), new Map([['a', 1]]), {}, { a: undefined }])('the parameter %o is refused', (value) => {
    expect(() => connect({}).things.param('ids', value)).toThrow(ConfigError);
  });

  test.each<any>(
    [new Map([['status', 'open']]), 'status=open', new URLSearchParams('status=a&status=b')].map((query) => [query]),
  )('so is the whole query %o', async (query) => {
    const { connection } = connect({ fetch: scripted(json([])) });
    await expect(connection.request('GET', 'things', { query })).rejects.toThrow(ConfigError);
  });

  test.each([new Date(Number.NaN), new Set([1]), new Map([['a', 1]]), Buffer.from('a'), Number.NaN, 1n])(
    '%o in a body is refused before any chunk of a batch is sent',
    async (value) => {
      const fetch = scripted(({ body }) => json({ id: 1, create: body.create?.map(() => ({ id: 1 })) }));
      const { things } = connect({ fetch });
      await expect(things.create({ value })).rejects.toThrow(ConfigError);
      await expect(things.batch({ create: [...Array(100).fill({}), { value }] })).rejects.toThrow(/create\[100\]/);
      expect(fetch.calls).toEqual([]);
    },
  );
});

test('a redirect to a host that is masked is still a RedirectError', async () => {
  const fetch = scripted(html('', 301, { location: 'https://ck_planted.example/wp-json/wc/v3/things' }));
  await expect(connect({ fetch }).things.get()).rejects.toThrow(RedirectError);
});
