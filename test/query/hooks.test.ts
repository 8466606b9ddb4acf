import { inspect } from 'node:util';
import { ApiError, ConfigError, ResponseError } from 'storewire';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { handleOf } from '../../src/query/builder.js';
import { failureOf, json, scripted } from '../support/http.js';
import { connect, listing, rowsUpTo, SECRET } from '../support/things.js';

const row = (id, status = 'open') => ({ id, status, total: '1.00' });
const REFUSED = { code: 'no', message: 'No.', data: { status: 400 } };

describe('around a read', () => {
  test('each hook gets the state of the one before, and the rows are seen with the state that was sent', async () => {
    const seen: unknown[] = [];
    const add = (status) => (state) => ({ ...state, filters: { status: [...state.filters.status, status] } });
    const afterRead = [(rows, state) => void seen.push([rows.length, state.filters.status])];
    const resource = { beforeRead: [add('b'), add('open')], afterRead };
    const query = connect({ fetch: listing(rowsUpTo(3)), resource }).things.where('status', 'a');
    expect(await query.get()).toHaveLength(3);
    await query.paginate(2);
    expect(seen).toEqual([
      [3, ['a', 'b', 'open']],
      [2, ['a', 'b', 'open']],
    ]);
  });

  test('an empty list ends the query before the next hook', async () => {
    const beforeRead = [(state) => ({ ...state, filters: { include: [] } }), () => expect.unreachable()];
    const { things } = connect({ fetch: () => expect.unreachable(), resource: { beforeRead } });
    expect([await things.get(), await things.count(), (await things.paginate()).total]).toEqual([[], 0, 0]);
  });

  test('a hook can refuse a page', async () => {
    const afterRead = [() => Promise.reject(new ResponseError('Not these.'))];
    const { things } = connect({ fetch: listing(rowsUpTo(3)), resource: { afterRead } });
    await expect(things.first()).rejects.toThrow('Not these.');
  });
});

describe('around a write', () => {
  const mark = (text) => (writes) => {
    for (const { body } of writes) body.status += text;
  };
  const warnOfStatus = ({ body, warn }, saved) => {
    if (saved.status !== body.status) warn({ code: 'other_status', message: saved.status, id: saved.id });
  };

  test('bodies are amended in order, singly and in a batch', async () => {
    const bodies: unknown[] = [];
    const fetch = scripted(({ body }) => {
      bodies.push(body);
      return json(body.update ? { update: [row(2)] } : row(1));
    });
    const { things } = connect({ fetch, resource: { beforeWrite: [mark('1'), mark('2')] } });
    await things.create({ status: 'a' });
    await things.batch({ update: [{ id: 2, status: 'b' }] });
    expect(bodies).toEqual([{ status: 'a12' }, { update: [{ id: 2, status: 'b12' }] }]);
  });

  test('the whole reply is seen, whatever was selected', async () => {
    const { things, warnings } = connect({ fetch: () => json(row(1, 'b')), resource: { afterWrite: [warnOfStatus] } });
    expect(await things.select('id').update(1, { status: 'a' })).toEqual({ id: 1 });
    expect(warnings).toEqual([{ code: 'other_status', message: 'b', id: 1 }]);
  });

  test('each result of a batch carries its own warnings', async () => {
    const fetch = () => json({ create: [row(1, 'a'), row(2, 'x')], delete: [{ deleted: true, previous: row(3) }] });
    const { things, warnings } = connect({ fetch, resource: { afterWrite: [warnOfStatus] } });
    const results = await things.batch({ create: [{ status: 'a' }, { status: 'b' }], delete: [3] });
    expect(warnings).toHaveLength(1);
    expect(results).toStrictEqual({
      create: [
        { ok: true, data: row(1, 'a') },
        { ok: true, data: row(2, 'x'), warnings },
      ],
      update: [],
      delete: [{ ok: true, data: row(3) }],
    });
  });

  test('a failure after the write says that the write happened', async () => {
    const afterWrite = [() => Promise.reject(new Error('Broken.'))];
    const { things } = connect({ fetch: () => json(row(1)), resource: { afterWrite } });
    expect(await failureOf(things.create({}))).toMatchObject({
      outcomeUnknown: true,
      message: expect.stringContaining('was accepted'),
    });
  });

  test('an error can be corrected, and a hook that fails hides nothing', async () => {
    const truer = (write, error) =>
      new ApiError(`${error.code} for ${write.id}`, { status: 400, outcomeUnknown: true });
    const onWriteError = [() => Promise.reject(new Error('Broken.')), truer];
    const fetch = scripted(({ body }) => (body.update ? json({ update: [{ error: REFUSED }] }) : json(REFUSED, 400)));
    const { things } = connect({ fetch, resource: { onWriteError } });
    expect(await failureOf(things.update(4, {}))).toMatchObject({ message: 'no for 4', outcomeUnknown: true });
    const { update } = await things.batch({ update: [{ id: 5 }] });
    expect(update).toMatchObject([{ ok: false, input: { id: 5 }, error: { message: 'no for 5' } }]);
  });

  test("a create's own options are checked, and can spare the request", async () => {
    const createOptions = () => z.strictObject({ key: z.string().optional() });
    const aroundCreate = async ({ options }, save) => (options.key === 'known' ? row(9) : save());
    const { things } = connect({ fetch: () => json(row(1)), resource: { createOptions, aroundCreate } });
    expect((await things.create({}, { key: 'known' })).id).toBe(9);
    expect((await things.create({})).id).toBe(1);
    await expect(things.create({}, { kye: 'known' })).rejects.toThrow(ConfigError);
    await expect(things.create({}, new AbortController().signal)).rejects.toThrow(ConfigError);
  });
});

describe('the inside of a query', () => {
  test('is out of sight and frozen', () => {
    const query = connect({}).things.where('status', 'a');
    expect(Reflect.ownKeys(query)).toEqual([]);
    expect(inspect(query, { depth: 20, showHidden: true, getters: true })).not.toContain(SECRET);
    expect(() => Object.assign(handleOf(query).state.filters, { status: 'b' })).toThrow(TypeError);
  });

  test('is refused for a detached method, and for a query from another copy', async () => {
    const { get, limit } = connect({}).things;
    await expect(get()).rejects.toThrow(/without its query/);
    expect(() => limit(1)).toThrow(/without its query/);
    expect(() => handleOf({ toRequest() {} })).toThrow(/another copy of storewire/);
  });
});
