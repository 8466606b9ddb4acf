import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { sleep } from '../../src/core/abort.js';
import type { DurableQueue, Job, JobHandler, Queue, QueueWorker } from '../../src/webhooks/queue.js';

export interface QueueUnderTest {
  queue: Queue;
  /** Runs after the test's workers have closed. */
  dispose?(): unknown;
}

const job = (id: string, note = id): Job => ({ id, payload: JSON.stringify({ version: 1, note }) });
const until = (check: () => unknown) => vi.waitFor(check, { timeout: 30_000, interval: 10 });
/** Time for something that must not happen to show itself. A slow machine can hide a fault, but never invent one. */
const settle = () => sleep(250);

/** What every `Queue` must do, on real timers. `open` gives a new, empty queue for each test. */
export function queueSuite(name: string, open: (options?: object) => QueueUnderTest | Promise<QueueUnderTest>): void {
  describe(`${name} as a Queue`, () => {
    let opened: QueueUnderTest;
    let queue: Queue;
    let workers: QueueWorker[];
    let runs: (Job & { attempt: number; at: number })[];
    let gate: Promise<undefined>;
    let openGate: () => void;

    function work(handler: JobHandler = async () => undefined): QueueWorker {
      const worker = queue.work(({ id, payload }, attempt) => {
        runs.push({ id, payload, attempt, at: Date.now() });
        return handler({ id, payload }, attempt);
      });
      workers.push(worker);
      return worker;
    }
    const ran = (count: number) => until(() => expect(runs).toHaveLength(count));

    beforeEach(async () => {
      workers = [];
      runs = [];
      gate = new Promise((resolve) => {
        openGate = () => resolve(undefined);
      });
      opened = await open();
      queue = opened.queue;
    });

    afterEach(async () => {
      openGate();
      await Promise.all(workers.map((worker) => worker.close()));
      await opened.dispose?.();
    });

    it('runs jobs once, whether they were added before or after the worker started', async () => {
      await queue.add(job('before'));
      work();
      await ran(1);
      await queue.add(job('after'));
      await ran(2);
      await settle();
      expect(runs).toMatchObject([
        { ...job('before'), attempt: 1 },
        { ...job('after'), attempt: 1 },
      ]);
    });

    it('keeps ids and payloads exactly as given', async () => {
      const payload = `{ "version":1,  "b":1.50, "a":"'); DROP TABLE jobs;-- \\u0000 ő 🎁 ${'x'.repeat(200_000)}" }`;
      const ids = ['42', 'shop:order:42', 'a', 'A', `it's "ő" %_/`];
      for (const id of ids) await queue.add({ id, payload });
      work();
      await ran(ids.length);
      expect(runs.map((run) => run.id).sort()).toEqual(ids.sort());
      expect(runs.every((run) => run.payload === payload)).toBe(true);
    });

    it('ignores a second job with the id of one that waits, runs or is due for a retry', async () => {
      await queue.add(job('a', 'first'));
      await Promise.all([queue.add(job('a', 'waiting')), queue.add(job('a', 'waiting'))]);
      work(async () => (await gate) ?? { retryInMs: 600_000 });
      await ran(1);
      await queue.add(job('a', 'running'));
      openGate();
      await settle();
      await queue.add(job('a', 'delayed'));
      await settle();
      expect(runs).toMatchObject([job('a', 'first')]);
    });

    it('accepts an id again once its job has finished, and counts from 1', async () => {
      const worker = work();
      await queue.add(job('a', 'first'));
      await ran(1);
      await worker.close();
      await queue.add(job('a', 'second'));
      work();
      await ran(2);
      expect(runs[1]).toMatchObject({ ...job('a', 'second'), attempt: 1 });
    });

    it('runs a job again no sooner than asked, and counts its attempts', async () => {
      const delays = [200, 0, 50];
      work(async (_job, attempt) => (attempt > delays.length ? undefined : { retryInMs: delays[attempt - 1]! }));
      await queue.add(job('a'));
      await ran(4);
      await settle();
      expect(runs).toMatchObject([1, 2, 3, 4].map((attempt) => ({ ...job('a'), attempt })));
      // A server's clock may round differently from ours.
      expect(runs[1]!.at - runs[0]!.at).toBeGreaterThanOrEqual(195);
      expect(runs[3]!.at - runs[2]!.at).toBeGreaterThanOrEqual(45);
    });

    it('does not let waiting retries hold up other jobs', async () => {
      work(async () => ({ retryInMs: 600_000 }));
      for (let index = 0; index < 30; index++) await queue.add(job(`job-${index}`));
      await ran(30);
      expect(new Set(runs.map((run) => run.id)).size).toBe(30);
    });

    it('keeps a job whose handler throws, and goes on with the others', async () => {
      work(async ({ id }) => {
        if (id === 'bad') throw new Error('Cannot run this job');
        return undefined;
      });
      await queue.add(job('bad', 'original'));
      await until(() => expect(runs).not.toHaveLength(0));
      await settle();
      // Had the job been dropped, its id would be free and this one would run.
      await queue.add(job('bad', 'replacement'));
      await queue.add(job('good'));
      await until(() => expect(runs.map((run) => run.id)).toContain('good'));
      await settle();
      expect(runs.map((run) => run.payload)).not.toContain(job('bad', 'replacement').payload);
    });

    it('sets hung jobs aside after jobTimeoutMs, says so, and goes on', async () => {
      const onWarning = vi.fn();
      await opened.dispose?.();
      opened = await open({ jobTimeoutMs: 300, onWarning });
      const limited = opened.queue as DurableQueue;
      queue = limited;
      const hung = ['a', 'b', 'c', 'd', 'e'];
      for (const id of [...hung, 'sound']) await queue.add(job(id));
      const worker = work(async ({ id }) =>
        id === 'sound' ? undefined : gate.then(() => Promise.reject(new Error())),
      );
      await limited.idle();
      await worker.close();
      expect(runs.map((run) => run.id)).toEqual([...hung, 'sound']);
      const warning = { code: 'job_failed', message: expect.stringContaining('jobTimeoutMs (300 ms)') };
      expect(onWarning.mock.calls).toEqual(hung.map(() => [warning]));

      openGate();
      await settle();
      expect((await limited.failed()).map(({ id }) => id).sort()).toEqual(hung);
      await limited.retryFailed();
      work();
      await limited.idle();
      expect(runs.slice(6).map((run) => run.attempt)).toEqual([2, 2, 2, 2, 2]);
      expect(await limited.failed()).toEqual([]);
    });

    it('gives each job to one of several workers', async () => {
      for (let index = 0; index < 3; index++) work(async () => void (await sleep(5)));
      const ids = Array.from({ length: 60 }, (_, index) => `job-${index}`);
      await Promise.all(ids.map((id) => queue.add(job(id))));
      await ran(ids.length);
      await settle();
      expect(runs.map((run) => run.id).sort()).toEqual(ids.sort());
    });

    it('closes only after the running job, and then takes no more', async () => {
      const worker = work(() => gate);
      await queue.add(job('running'));
      await ran(1);
      const closed = vi.fn();
      const closing = worker.close().then(closed);
      await settle();
      expect(closed).not.toHaveBeenCalled();
      openGate();
      await closing;
      await queue.add(job('later'));
      await settle();
      expect(runs).toHaveLength(1);
      work();
      await ran(2);
      expect(runs[1]).toMatchObject({ id: 'later', attempt: 1 });
    });

    it('hands a retry to the next worker, with its count', async () => {
      const worker = work(async () => (await gate) ?? { retryInMs: 200 });
      await queue.add(job('a'));
      await ran(1);
      const closing = worker.close();
      openGate();
      await closing;
      work();
      await ran(2);
      expect(runs[1]).toMatchObject({ ...job('a'), attempt: 2 });
    });

    it('is idle only after the last retry, if it can tell', async (context) => {
      if (!queue.idle) return context.skip();
      await queue.idle();
      await queue.add(job('a'));
      await expect(queue.idle({ signal: AbortSignal.timeout(50) })).rejects.toMatchObject({ name: 'TimeoutError' });
      work(async (_job, attempt) => (attempt < 3 ? { retryInMs: 50 } : undefined));
      await queue.idle();
      expect(runs).toHaveLength(3);
    });
  });
}
