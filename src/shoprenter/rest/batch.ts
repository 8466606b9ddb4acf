import { type BatchLists, ResponseError, type Result, StorewireError } from '../../core/errors.js';
import { isRecord } from '../../core/values.js';
import type { Params } from '../../http/types.js';
import { toParams } from '../../http/url.js';
import { BATCH_LISTS, type BatchItem, checkBatch, refusalReader, runBatch } from '../../query/batch.js';
import { runBeforeWrite, savedResult } from '../../query/hooks.js';
import { PageSize } from '../../query/page-size.js';
import { explainError, lacksScope, scopeFor } from './errors.js';
import { type Answer, isGood, readByIds, writeAll } from './exchange.js';
import { checkTarget } from './find.js';
import * as plans from './plan.js';
import type { RawRow } from './replies.js';
import { type HookContext, type ResourceCall, rowPath, type Step, type Target } from './resource.js';

/** What the docs recommend. */
const MAX_BATCH_ENTRIES = 200;

/** One item on its way through the batch. A delete has no `plan`. */
interface Job {
  readonly item: BatchItem;
  readonly plan?: plans.Plan | undefined;
  readonly target?: Target | undefined;
  answers: Answer[];
  saved?: RawRow | undefined;
  /** Set as soon as it is known to have failed. */
  failure?: Result<never> | undefined;
}

interface Run extends HookContext {
  readonly params: Params;
  readonly readSize: PageSize;
  read(raw: unknown): unknown;
}

function checkJobs(call: ResourceCall, input: unknown, { collections }: plans.ShopRenterUpdateOptions): Job[] {
  const { resource } = call;
  /** Not an `innerId`, which would cost a search for each item. */
  function targetOf(given: unknown, subject: string): Target {
    if (typeof given === 'number') rowPath(subject, resource.path, given);
    return checkTarget(resource, given, subject);
  }

  const lists = BATCH_LISTS.filter((list) => resource[list]);
  const planned: Omit<Job, 'item' | 'answers'>[] = [];
  const items = checkBatch(resource.name, lists, input, (list, given, subject) => {
    if (list === 'create') return planned.push({ plan: plans.planCreate(call, given, subject) });
    if (list === 'delete') return planned.push({ target: targetOf(given, subject) });
    const isBySku = resource.bySku && isRecord(given) && given.id === undefined && 'sku' in given;
    const target = targetOf(isRecord(given) && !isBySku ? given.id : given, subject);
    const fields = isBySku ? { ...given, sku: undefined } : given;
    return planned.push({ plan: plans.planUpdate(call, target, fields, collections, subject), target });
  });
  return items.map((item, index) => ({ item, ...planned[index], answers: [] }));
}

function refused(
  { shop, resource }: Run,
  { item }: Job,
  { step, status, body }: Answer,
  wasSent: boolean,
): Result<never> {
  const explain = (details: unknown) => explainError(details, status, scopeFor(step.method, step.path));
  return refusalReader(resource.name, shop.connection.reading.secrets, explain)(item, { status, body, wasSent });
}

async function lookUp(run: Run, jobs: readonly Job[]): Promise<void> {
  const looking = jobs.filter(({ plan }) => plan && plans.needsRow(run.resource, plan));
  const answers = await readByIds(
    run,
    looking.map(({ target }) => target),
    run.readSize,
  );
  for (const [index, job] of looking.entries()) {
    const answer = answers[index] as Answer;
    if (!isGood(answer)) job.failure = refused(run, job, answer, false);
    else if (job.plan) job.plan.write.before = answer.body as RawRow;
  }
}

async function write(run: Run, jobs: readonly Job[]): Promise<void> {
  const { resource } = run;
  const stepsOf = ({ plan, target }: Job): Step[] =>
    plan ? plans.stepsOf(resource, plan) : [{ method: 'DELETE', ...plans.addressOf(resource, target as Target) }];
  const steps = jobs.map(stepsOf);
  const answers = await writeAll(run, steps.flat(), run.params);
  for (const [index, job] of jobs.entries()) {
    const own = steps[index] as Step[];
    job.answers = answers.splice(0, own.length);
    job.saved = plans.wholeRowIn(resource, own, job.answers[0]?.body);
    const bad = job.answers.find((answer) => !isGood(answer));
    if (!bad) continue;
    const failure = refused(run, job, bad, true);
    const done = job.answers.filter(isGood).length;
    job.failure =
      done > 0 && job.plan && !failure.ok
        ? { ...failure, error: plans.partlyWritten(resource, job.plan, done, own.length, failure.error) }
        : failure;
  }
}

const errorOf = (result: Result<never> | undefined): unknown => (result?.ok === false ? result.error : undefined);

/** Tries one POST for each update that has failed for want of a scope. If that is refused too, the first error stands. */
async function fallBack(run: Run, jobs: readonly Job[]): Promise<Job[]> {
  const retries = jobs.flatMap((job) => {
    const isCertain = job.answers.every(({ status }) => status < 500);
    if (!job.plan || !isCertain || !lacksScope(errorOf(job.failure))) return [];
    const done = job.answers.filter(isGood).map(({ step }) => step);
    const step = plans.fallbackStep(run.resource, job.plan, done);
    return step ? [{ job, step }] : [];
  });
  const steps = retries.map(({ step }) => step);
  // The chunk's other items are done, so a failure here must not pass for the whole request's.
  const answers = await writeAll(run, steps, run.params).catch((error: unknown) => {
    if (error instanceof StorewireError && error.outcomeUnknown)
      for (const { job } of retries) job.failure = { ok: false, error, input: job.item.input };
  });
  if (!answers) return [];
  return retries.flatMap(({ job, step }, index) => {
    const answer = answers[index] as Answer;
    if (!isGood(answer)) {
      if (answer.status >= 500) job.failure = refused(run, job, answer, true);
      return [];
    }
    job.failure = undefined;
    job.saved = plans.wholeRowIn(run.resource, [step], answer.body);
    return [job];
  });
}

const idOf = ({ plan, answers }: Job): string | undefined => plan && plans.savedId(plan, answers[0]?.body);

function unread({ resource }: Run, job: Job, cause: unknown): Result<never> {
  return { ok: false, error: plans.unreadAfterWrite(resource, idOf(job), cause), input: job.item.input };
}

/** The writes are done, so a failure from here on belongs to its items and not to the batch. */
async function readBack(run: Run, jobs: readonly Job[]): Promise<void> {
  const partial = jobs.filter((job) => !job.saved && idOf(job) !== undefined);
  try {
    const answers = await readByIds(run, partial.map(idOf), run.readSize);
    for (const [index, job] of partial.entries()) {
      const answer = answers[index] as Answer;
      if (isGood(answer)) job.saved = answer.body as RawRow;
      else job.failure = unread(run, job, errorOf(refused(run, job, answer, false)));
    }
  } catch (error) {
    for (const job of partial) job.failure = unread(run, job, error);
  }
}

async function resultOf(run: Run, job: Job): Promise<Result<unknown>> {
  const { failure, plan, target, saved } = job;
  if (failure) return failure;
  if (!plan) return { ok: true, data: typeof target === 'string' ? { id: target } : target };
  try {
    if (!saved) throw new ResponseError('The reply has no id.');
    await plans.finish(run, plan, saved);
    return savedResult(run.read(saved), plan.write);
  } catch (error) {
    return unread(run, job, error);
  }
}

export async function batch(call: ResourceCall, input: unknown, given?: unknown): Promise<BatchLists<Result<unknown>>> {
  const { shop, resource, query } = call;
  query.refuseFilters('batch');
  const options = plans.readUpdateOptions(`The second argument of ${resource.name}.batch()`, given);
  const { signal } = options;
  const jobs = checkJobs(call, input, options);
  const params = toParams(query.state.params);
  const run = {
    shop,
    resource,
    signal,
    params,
    readSize: new PageSize(shop.connection.pageSize),
    read: query.rowReader(),
  };
  await runBeforeWrite(
    resource,
    jobs.flatMap(({ plan }) => plan?.write ?? []),
    run,
  );

  async function send(chunk: readonly BatchItem<Job>[]): Promise<Result<unknown>[]> {
    const all = chunk.map(({ payload }) => payload);
    for (const stage of [lookUp, write, readBack])
      await stage(
        run,
        all.filter((job) => !job.failure),
      );
    await readBack(run, await fallBack(run, all));
    return Promise.all(all.map((job) => resultOf(run, job)));
  }
  return runBatch(
    jobs.map((job) => ({ ...job.item, payload: job })),
    MAX_BATCH_ENTRIES,
    send,
    signal,
    ({ payload: { plan } }) =>
      (plan?.target !== undefined && resource.updateBy?.countSteps?.({ ...plan, body: plan.write.body })) || 1,
  );
}
