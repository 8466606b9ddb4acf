import { ConfigError } from '../../core/errors.js';
import type { Job, JobHandler } from '../queue.js';
import { attemptDelivery } from './attempt.js';
import { type Delivery, fromJob } from './job.js';
import type { SenderSettings } from './options.js';
import { describe, lookupFailure, type Outcome, withoutReply } from './outcome.js';
import { report } from './report.js';
import { findDestination, nameOf, requireKnown } from './routing.js';

/** Runs one attempt of a queued delivery. */
export function deliveryHandler(settings: SenderSettings): JobHandler {
  return async (job, attempt) => {
    const delivery = accept(job, settings);
    const outcome = await run(delivery, attempt, settings).catch(lookupFailure);
    const retryInMs = outcome.retry ? settings.retryDelaysMs[attempt - 1] : undefined;
    await report(delivery, attempt, { ...outcome, retry: retryInMs !== undefined }, settings);
    return retryInMs === undefined ? undefined : { retryInMs };
  };
}

/** Throws for a job that another worker could run, such as a newer one during a deployment, so that it is kept. */
function accept(job: Job, settings: SenderSettings): Delivery {
  try {
    const delivery = fromJob(job);
    requireKnown(delivery, settings);
    return delivery;
  } catch (error) {
    settings.warn({ code: 'delivery_kept', message: `${describe(error)} The job stays in the queue.` });
    throw error;
  }
}

async function run(delivery: Delivery, attempt: number, settings: SenderSettings): Promise<Outcome> {
  const destination = await findDestination(delivery, settings);
  if (destination instanceof ConfigError) return lookupFailure(destination);
  if (!destination?.events.includes(delivery.event)) {
    return withoutReply('debug', `Not sent: ${nameOf(delivery)} no longer asks for ${delivery.event}.`);
  }
  return attemptDelivery(delivery, destination, attempt, settings);
}
