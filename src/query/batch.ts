import { type BatchLists, type BatchProgress, NetworkError, type Result, StorewireError } from '../core/errors.js';
import type { Signal } from './source.js';

export type BatchList = keyof BatchLists<unknown>;

export const BATCH_LISTS: readonly BatchList[] = ['create', 'update', 'delete'];

/** One write of a batch, already checked. */
export interface BatchItem {
  readonly list: BatchList;
  /** As the caller gave it. */
  readonly input: unknown;
  /** As it is sent. */
  readonly payload: unknown;
}

export function groupByList<Value>(
  items: readonly BatchItem[],
  pick: (item: BatchItem, index: number) => Value,
): BatchLists<Value> {
  const lists: BatchLists<Value> = { create: [], update: [], delete: [] };
  for (const [index, item] of items.entries()) lists[item.list].push(pick(item, index));
  return lists;
}

/**
 * Sends items in chunks, one after another: parallel chunks can create the same SKU twice. `send` resolves to one
 * result for each item of its chunk, in order. If it fails, the error gains `batch`, which says how far things came.
 */
export async function runBatch(
  items: readonly BatchItem[],
  chunkSize: number,
  send: (chunk: readonly BatchItem[]) => Promise<Result<unknown>[]>,
  signal: Signal,
): Promise<BatchLists<Result<unknown>>> {
  const results: Result<unknown>[] = [];
  const done = (): BatchLists<Result<unknown>> =>
    groupByList(items.slice(0, results.length), (_, index) => results[index] as Result<unknown>);
  signal?.throwIfAborted();
  for (let start = 0; start < items.length; start += chunkSize) {
    const chunk = items.slice(start, start + chunkSize);
    try {
      results.push(...(await send(chunk)));
    } catch (cause) {
      if (start === 0 && !(cause instanceof StorewireError)) throw cause;
      const unsent = items.slice(start + chunkSize);
      const error = cause instanceof StorewireError ? cause : new NetworkError('The batch was stopped.', { cause });
      const summary =
        `Of the batch's ${items.length} items, ${results.filter((result) => result.ok).length} had gone through, ` +
        `${chunk.length} were in the failed request and ${unsent.length} were not sent; error.batch lists them.`;
      const inputOf = (item: BatchItem): unknown => item.input;
      throw withProgress(error, summary, {
        done: done(),
        failed: groupByList(chunk, inputOf),
        unsent: groupByList(unsent, inputOf),
      });
    }
  }
  return done();
}

/** A copy, because one error can reach several callers, as when they share a failed token request. */
function withProgress(error: StorewireError, summary: string, progress: BatchProgress): StorewireError {
  const message = `${error.message} ${summary}`;
  const copy: StorewireError = Object.setPrototypeOf(new Error(message), Object.getPrototypeOf(error));
  const { stack: _stack, message: _message, ...properties } = Object.getOwnPropertyDescriptors(error);
  Object.defineProperties(copy, { ...properties, batch: { value: progress, configurable: true } });
  copy.stack = error.stack?.replace(error.message, () => message) ?? message;
  return copy;
}
