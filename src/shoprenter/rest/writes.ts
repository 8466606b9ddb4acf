import { signalOf } from '../../core/call-options.js';
import { ResponseError, StorewireError } from '../../core/errors.js';
import { toParams } from '../../http/url.js';
import { runBeforeWrite } from '../../query/hooks.js';
import type { Signal } from '../../query/source.js';
import { lacksScope } from './errors.js';
import { checkTarget, findRaw } from './find.js';
import * as plans from './plan.js';
import { type ResourceCall, type Step, touchedBy } from './resource.js';

function send({ shop, resource, query }: ResourceCall, step: Step, signal: Signal): Promise<unknown> {
  const { connection } = shop;
  const params = { ...toParams(query.state.params), ...step.query };
  const request = connection.to(step.method, step.path, { query: params, body: step.body, signal });
  return connection.write(request, touchedBy(resource), (reply) => reply.body);
}

async function savedRow(call: ResourceCall, plan: plans.Plan, steps: readonly Step[], reply: unknown, signal: Signal) {
  const { shop, resource } = call;
  const context = { shop, resource, signal };
  const { write, target } = plan;
  const id = plans.savedId(plan, reply);
  try {
    const whereToRead = id ?? (target && { sku: write.body.sku ?? write.id });
    if (whereToRead === undefined) throw new ResponseError('The reply has no id.');
    const saved = plans.wholeRowIn(resource, steps, reply) ?? (await findRaw(context, whereToRead));
    await plans.finish(context, plan, saved);
    return call.query.rowReader()(saved);
  } catch (error) {
    throw plans.unreadAfterWrite(resource, id, error);
  }
}

async function save(call: ResourceCall, plan: plans.Plan, signal: Signal): Promise<unknown> {
  const { shop, resource } = call;
  const context = { shop, resource, signal };
  const { write, target } = plan;
  await runBeforeWrite(resource, [write], context);
  const done: Step[] = [];

  async function inSteps(): Promise<unknown> {
    // Before a replacement too, to tell afterwards whether it cost the row another list.
    if (plan.replaces || plans.needsRow(resource, plan)) write.before = await findRaw(context, target);
    const steps = plans.stepsOf(resource, plan);
    const replies: unknown[] = [];
    try {
      for (const step of steps) {
        replies.push(await send(call, step, signal));
        done.push(step);
      }
    } catch (error) {
      throw done.length === 0 ? error : plans.partlyWritten(resource, plan, done.length, steps.length, error);
    }
    return savedRow(call, plan, steps, replies[0], signal);
  }

  return inSteps().catch(async (refusal: unknown) => {
    const step = lacksScope(refusal) && plans.fallbackStep(resource, plan, done);
    if (!step) throw refusal;
    const reply = await send(call, step, signal).catch((error: unknown) => {
      throw error instanceof StorewireError && error.outcomeUnknown ? error : refusal;
    });
    return savedRow(call, plan, [step], reply, signal);
  });
}

export async function create(call: ResourceCall, input: unknown, options?: unknown): Promise<unknown> {
  call.query.refuseFilters('create');
  const signal = signalOf(options);
  return save(call, plans.planCreate(call, input, `${call.resource.name}.create()`), signal);
}

export async function update(call: ResourceCall, id: unknown, input: unknown, options?: unknown): Promise<unknown> {
  call.query.refuseFilters('update');
  const subject = `${call.resource.name}.update()`;
  const { collections, signal } = plans.readUpdateOptions(subject, options);
  return save(call, plans.planUpdate(call, checkTarget(call.resource, id), input, collections, subject), signal);
}

export async function remove(call: ResourceCall, id: unknown, options?: unknown): Promise<void> {
  const { shop, resource } = call;
  call.query.refuseFilters('delete');
  const signal = signalOf(options);
  const target = checkTarget(resource, id);
  const found = typeof target === 'number' ? await findRaw({ shop, resource, signal }, target) : undefined;
  await send(call, { method: 'DELETE', ...plans.addressOf(resource, target, found) }, signal);
}
