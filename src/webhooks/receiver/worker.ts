import type { JobHandler } from '../queue.js';
import type { AnyEvent } from './events.js';
import type { Listeners } from './listeners.js';
import { fromPayload, toEvent } from './message.js';
import type { ReceiverSettings } from './options.js';
import type { Scheme } from './schemes/scheme.js';

/** Runs a queued event's handlers. Past the last retry it throws, which makes the queue keep the job. */
export function createJobHandler(scheme: Scheme, listeners: Listeners, settings: ReceiverSettings): JobHandler {
  // The event was validated, and its warnings given, before it was queued.
  const context = { validation: 'lenient', warn: () => {}, secrets: [] } as const;

  return async (job, attempt) => {
    let event: AnyEvent | undefined;
    let errors: unknown[];
    try {
      const message = fromPayload(job.payload, settings.scheme);
      event = toEvent(message, scheme.decode(message, context), attempt);
      errors = await listeners.dispatch(event);
    } catch (error) {
      // Retried too: during an update, the next attempt may reach a worker that can read it.
      errors = [error];
    }
    if (errors.length === 0) return undefined;

    const retryInMs = settings.retryDelaysMs[attempt - 1];
    for (const error of errors) settings.report(error, { event, willRetry: retryInMs !== undefined });
    if (retryInMs === undefined) throw errors[0];
    return { retryInMs };
  };
}
