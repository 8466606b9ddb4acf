import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { memoryDeliveryLog, memoryQueue } from '../../../src/webhooks/sender/index.js';
import { failureOf, fastForward, useFakeClock } from '../../support/http.js';
import { HOOK, oauthConfig, order, product, setUp } from './support.js';

const never = () => new Promise<never>(() => {});
const fail = () => {
  throw new Error('Broken');
};

describe('retries', () => {
  it('come after 5, 15 and 60 seconds with the same body, and the hook hears of the end alone', async () => {
    useFakeClock();
    const config = { custom_json_enabled: true, custom_json_template: '"{date_iso}"' };
    const { calls, ended, deliver } = setUp({ config, retryDelaysMs: undefined, reply: () => 503 });
    const log = await fastForward(deliver());
    expect(calls.map(({ at }) => at - calls[0]!.at)).toEqual([0, 5000, 20_000, 80_000]);
    expect(calls.map(({ headers }) => headers.get('x-utb-webhook-attempt'))).toEqual(['1', '2', '3', '4']);
    expect(new Set(calls.map(({ body, headers }) => body + headers.get('x-storewire-delivery-id'))).size).toBe(1);
    expect(log).toMatchObject([1, 2, 3, 4].map((attempt) => ({ attempt, status: 'failed', response_code: 503 })));
    expect(ended).toEqual([log[3]]);
  });

  it.each([
    ['a 500', () => 500, '500'],
    ['a timeout', never, 'within 30000 ms'],
    ['a connection error', () => Promise.reject(Object.assign(new Error(), { code: 'ECONNRESET' })), 'ECONNRESET'],
  ])('follow %s', async (_name, first, message) => {
    useFakeClock();
    const { sender, deliver } = setUp({ reply: (_call, count) => (count === 1 ? first() : 202) });
    expect(await fastForward(deliver())).toMatchObject([
      { status: 'failed', error_message: expect.stringContaining(message) },
      { status: 'success', attempt: 2 },
    ]);
    expect(await sender.log.stats()).toEqual({ successes24h: 1, failures24h: 1, total: 2, activeProducts: 1 });
  });

  it.each([400, 401, 404, 408, 429])('never follow a %i', async (status) => {
    const { deliver, warnings } = setUp({ reply: () => status, onDelivery: undefined });
    expect(await deliver()).toMatchObject([{ status: 'failed', response_code: status }]);
    expect(warnings).toMatchObject([{ code: 'delivery_failed' }]);
  });

  it('follow a lookup that failed', async () => {
    const findProduct = vi
      .fn(async () => product())
      .mockResolvedValueOnce(product())
      .mockImplementationOnce(fail);
    expect(await setUp({ findProduct }).deliver()).toMatchObject([
      { error_message: 'The destination could not be looked up: Broken' },
      { status: 'success' },
    ]);
  });

  it('stop when the product is switched off', async () => {
    const config = { enviar_automatico: true };
    const reply = () => {
      config.enviar_automatico = false;
      return 500;
    };
    const { deliver, ended } = setUp({ config, reply });
    expect(await deliver()).toMatchObject([{ status: 'failed' }, { status: 'debug' }]);
    expect(ended).toEqual([]);
  });
});

it.each([
  ['throw', fail],
  ['reject', async () => fail()],
  ['hang', never],
])('delivers once and warns when the log and the hook %s', async (_how, broken) => {
  useFakeClock();
  const queue = memoryQueue();
  const { calls, warnings, deliver } = setUp({
    queue,
    log: { ...memoryDeliveryLog(), append: broken },
    onDelivery: broken,
  });
  await fastForward(deliver());
  expect(calls).toHaveLength(1);
  expect(queue.failed()).toEqual([]);
  expect(warnings).toMatchObject([{ code: 'delivery_log_failed' }, { code: 'delivery_hook_failed' }]);
});

describe('jobs', () => {
  const fixture = readFileSync(new URL('fixtures/job-v1.json', import.meta.url), 'utf8');

  it.each([{ webhook_auth_type: 'bearer', webhook_auth_token: 'token' }, oauthConfig])(
    'are written as the version 1 fixture, which holds no setting of %j',
    async (auth) => {
      const queue = { add: vi.fn(), work: vi.fn() };
      const template = {
        custom_json_enabled: true,
        custom_json_template: '{"id": {order_id}, "name": "{customer_name}"}',
      };
      const { sender } = setUp({ queue, work: false, secret: undefined, config: { ...auth, ...template } });
      await sender.dispatch(order(), { shop: 'main' });
      const [[job]] = queue.add.mock.calls as any;
      expect({ ...job, payload: JSON.parse(job.payload) }).toEqual({
        id: expect.stringMatching(/^[\da-f]{32}$/),
        payload: JSON.parse(fixture),
      });
      expect(queue.work).not.toHaveBeenCalled();
    },
  );

  it('of version 1 are sent by a worker that looks the destination up itself', async () => {
    const queue = memoryQueue();
    await queue.add({ id: 'stored', payload: fixture });
    const findProduct = vi.fn(() => product({ webhook_auth_type: 'bearer', webhook_auth_token: 'rotated' }));
    const { sender, calls } = setUp({ queue, findProduct });
    await sender.idle();
    expect(findProduct).toHaveBeenCalledExactlyOnceWith(7, { shop: 'main' });
    expect(calls).toMatchObject([{ url: HOOK, body: '{"id": 42, "name": "Sample Buyer"}' }]);
    expect(calls[0]!.headers.get('authorization')).toBe('Bearer rotated');
  });

  it.each([
    [JSON.stringify({ ...JSON.parse(fixture), version: 2 }), 'Upgrade storewire'],
    [JSON.stringify({ ...JSON.parse(fixture), productId: null, destination: 'new' }), 'no destination "new"'],
    [fixture, 'Pass findProduct'],
    ['{"version":1}', 'not a delivery'],
    ['{', 'not a delivery'],
  ])('are kept when this worker cannot run them (%#)', async (payload, message) => {
    const queue = memoryQueue();
    const { calls, warnings } = setUp({ queue, findProduct: undefined });
    await queue.add({ id: 'stored', payload });
    await queue.idle();
    expect(queue.failed()).toEqual([{ id: 'stored', payload }]);
    expect(warnings).toMatchObject([{ code: 'delivery_kept', message: expect.stringContaining(message) }]);
    expect(calls).toEqual([]);
  });
});

describe('idle and close', () => {
  it('wait for a dispatch that was not awaited', async () => {
    const { sender, calls, warnings } = setUp();
    void sender.dispatch(order());
    await sender.idle();
    expect(calls).toHaveLength(1);
    void sender.dispatch(order({ id: 43 }));
    await sender.close();
    expect(calls).toHaveLength(2);
    expect(warnings).toEqual([]);
  });

  it('leave no timer and no waiter behind, and say what was lost', async () => {
    useFakeClock();
    const { sender, warnings } = setUp({ retryDelaysMs: [5000], reply: () => 500 });
    await sender.dispatch(order());
    const waiting = failureOf(sender.idle());
    await sender.close();
    expect(vi.getTimerCount()).toBe(0);
    expect((await waiting).message).toContain('closed while deliveries were waiting');
    expect(warnings).toMatchObject([{ code: 'deliveries_lost' }]);
    await expect(sender.dispatch(order())).rejects.toThrow('is closed');
  });

  it('idle follows its signal, and needs a queue that can tell', async () => {
    const { sender } = setUp({ queue: memoryQueue(), work: false });
    await sender.dispatch(order());
    await expect(sender.idle({ signal: AbortSignal.timeout(1) })).rejects.toMatchObject({ name: 'TimeoutError' });
    await expect(setUp({ queue: { ...memoryQueue(), idle: undefined } }).sender.idle()).rejects.toThrow('cannot tell');
  });
});
