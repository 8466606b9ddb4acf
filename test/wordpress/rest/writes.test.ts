import { ApiError, AuthError, ConfigError, NetworkError, NotFoundError } from 'storewire';
import { describe, expect, test } from 'vitest';
import { failureOf, json, scripted } from '../../support/http.js';
import { connect } from '../../support/things.js';

const range = (count, from = 1) => Array.from({ length: count }, (_, index) => from + index);
const answer = ({ body }) =>
  json({
    create: body.create?.map((item) => ({ id: 1000 + Number(item.status) })),
    update: body.update,
    delete: body.delete?.map((id) =>
      id === 13 ? { id, error: { code: 'thing_invalid_id', message: 'Invalid ID.', data: { status: 400 } } } : { id },
    ),
  });

describe('single writes', () => {
  test('an id in the body never redirects an update', async () => {
    const fetch = scripted(json({ id: 1 }));
    await connect({ fetch }).things.update(1, { id: 2, status: 'a' });
    expect(fetch.calls).toMatchObject([{ method: 'PUT', url: { pathname: '/wp-json/wc/v3/things/1' } }]);
    expect(fetch.calls[0].body).toEqual({ status: 'a' });
  });

  test('methodOverride sends a marked POST', async () => {
    const fetch = scripted(json({ deleted: true, previous: { id: 1 } }));
    expect(await connect({ fetch, methodOverride: true }).things.delete(1, { force: true })).toMatchObject({ id: 1 });
    const [{ method, url, headers }] = fetch.calls;
    expect([method, url.search, headers.get('x-http-method-override')]).toEqual([
      'POST',
      '?force=true&_method=DELETE',
      'DELETE',
    ]);
  });

  test('a missing row is a NotFoundError, though the shop answers 400', async () => {
    const fetch = scripted(json({ code: 'shop_order_invalid_id', message: 'Invalid ID.', data: { status: 400 } }, 400));
    await expect(connect({ fetch }).things.update(9, {})).rejects.toThrow(NotFoundError);
  });

  test('an unusable reply says that the write was accepted', async () => {
    const error = await failureOf(connect({ fetch: scripted(json({ id: 5, total: 'lots' }, 201)) }).things.create({}));
    expect(error).toMatchObject({ name: 'ResponseError', outcomeUnknown: true });
    expect(error.message).toMatch(/accepted.*things 5/);
  });
});

describe('batches', () => {
  test('are split at 100 over all lists, sent in turn, and reported in input order', async () => {
    let running = 0;
    const fetch = scripted(async (call) => {
      expect(++running).toBe(1);
      await new Promise(setImmediate);
      running--;
      return answer(call);
    });
    const create = range(130).map((n) => ({ status: String(n) }));
    const result = await connect({ fetch }).things.batch({
      create,
      update: range(60).map((id) => ({ id })),
      delete: range(20),
    });
    expect(fetch.calls.map(({ body }) => Object.values(body).flat().length)).toEqual([100, 100, 10]);
    expect(result.create.map((item) => item.data.id)).toEqual(range(130, 1001));
    expect(result.update.map((item) => item.data.id)).toEqual(range(60));
    expect(result.delete.filter((item) => !item.ok)).toEqual([
      { ok: false, input: 13, error: expect.any(NotFoundError) },
    ]);
  });

  test.each([
    [{ create: [...range(150).map(() => ({})), { status: 5 }] }, /create\[150\].*status/],
    [{ update: [{ status: 'a' }] }, /update\[0\]/],
    [{ delete: [1, 0] }, /delete\[1\]/],
    [{ deletes: [1] }, /deletes/],
    [{ create: {} }, /must be a list/],
  ])('send nothing when an item is bad (%#)', async (input, message) => {
    const fetch = scripted(answer);
    const error = await failureOf(connect({ fetch }).things.batch(input));
    expect(error).toBeInstanceOf(ConfigError);
    expect(error.message).toMatch(message);
    expect(fetch.calls).toEqual([]);
  });

  test('send nothing when they are empty', async () => {
    const fetch = scripted(answer);
    expect(await connect({ fetch }).things.batch({ create: [] })).toEqual({ create: [], update: [], delete: [] });
    expect(fetch.calls).toEqual([]);
  });

  test.each([
    [json({}, 502), ApiError, true],
    [json({ code: 'no', message: 'No.' }, 401), AuthError, false],
    [json({ delete: [{ id: 1 }] }), Error, true],
  ])('say how far they came when a chunk fails (%#)', async (failure, kind, outcomeUnknown) => {
    const fetch = scripted(answer, failure);
    const error = await failureOf(connect({ fetch, retries: 3 }).things.batch({ delete: range(250) }));
    expect(error).toBeInstanceOf(kind);
    expect(error.outcomeUnknown).toBe(outcomeUnknown);
    expect(error.message).toContain('99 had gone through, 100 were in the failed request and 50 were not sent');
    expect(error.batch).toMatchObject({
      done: { delete: { length: 100 } },
      failed: { delete: range(100, 101) },
      unsent: { delete: range(50, 201) },
    });
    expect(fetch.calls).toHaveLength(2);
  });

  test('keep their progress when aborted between chunks', async () => {
    const controller = new AbortController();
    const { things } = connect({ fetch: scripted(answer), onRequest: () => controller.abort() });
    const error = await failureOf(things.batch({ delete: range(150, 20) }, { signal: controller.signal }));
    expect(error).toBeInstanceOf(NetworkError);
    expect(error).toMatchObject({ outcomeUnknown: false, batch: { done: { delete: { length: 100 } } } });
  });
});
