import {
  type BatchLists,
  type BatchProgress,
  ConfigError,
  NetworkError,
  type Result,
  StorewireError,
} from '../core/errors.js';
import { toJson } from '../core/json.js';
import { redactDeep } from '../core/redact.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import * as rule from '../core/schema/rules.js';
import { apiError } from '../http/interpret.js';
import type { Explanation } from '../http/types.js';
import type { Signal } from './source.js';

export type BatchList = keyof BatchLists<unknown>;

export const BATCH_LISTS: readonly BatchList[] = ['create', 'update', 'delete'];

/** One write of a batch, already checked. */
export interface BatchItem<Payload = unknown> {
  readonly list: BatchList;
  /** As the caller gave it. */
  readonly input: unknown;
  /** As it is sent. */
  readonly payload: Payload;
}

/**
 * Checks every item of a batch before any is sent, because the APIs check less inside a batch, or only as they come to
 * an item. `check` gives an item's payload; its `subject` reads `update[2] of products.batch()`.
 */
export function checkBatch<Payload>(
  name: string,
  lists: readonly BatchList[],
  input: unknown,
  check: (list: BatchList, item: unknown, subject: string) => Payload,
): BatchItem<Payload>[] {
  const schema = (): OptionSchema<Record<string, unknown>> =>
    Object.fromEntries(lists.map((list) => [list, rule.any()]));
  const given = checkOptions(`${name}.batch()`, input as Record<string, unknown>, schema);
  return lists.flatMap((list) => {
    const items = given[list] ?? [];
    if (!Array.isArray(items)) throw new ConfigError(`${list} in ${name}.batch() must be a list.`);
    // Not `map`, which would skip a hole in the list.
    return Array.from(items, (item, index) => {
      const subject = `${list}[${index}] of ${name}.batch()`;
      const payload = check(list, item, subject);
      toJson(payload, `The input for ${subject}`);
      return { list, input: item, payload };
    });
  });
}

/** The shop's refusal of one item, inside a batch that went through. */
export interface ItemRefusal {
  readonly status: number;
  readonly body: unknown;
  /** False when it is the answer to a look-up, and the write itself was not sent. */
  readonly wasSent?: boolean;
}

/** Turns refusals of items into the errors that the same writes would have thrown singly. */
export function refusalReader(
  name: string,
  secrets: readonly string[],
  explain: (body: unknown, status: number) => Explanation | undefined,
): (item: BatchItem, refusal: ItemRefusal) => Result<never> {
  return ({ list, input }, { status, body, wasSent = true }) => {
    const details = redactDeep(body, secrets);
    const explanation: Explanation = explain(details, status) ?? {
      message: typeof details === 'string' ? details : '',
      details,
    };
    const outcomeUnknown = wasSent && !explanation.final && status >= 500 && status !== 501;
    const error = apiError(`An item to ${list} in a batch of ${name}`, status, explanation, { outcomeUnknown });
    return { ok: false, error, input };
  };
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
 * `sizeOf` is for items that take several of a chunk's places. One that is larger than a chunk goes alone.
 */
export async function runBatch<Item extends BatchItem>(
  items: readonly Item[],
  chunkSize: number,
  send: (chunk: readonly Item[]) => Promise<Result<unknown>[]>,
  signal: Signal,
  sizeOf: (item: Item) => number = () => 1,
): Promise<BatchLists<Result<unknown>>> {
  const results: Result<unknown>[] = [];
  const done = (): BatchLists<Result<unknown>> =>
    groupByList(items.slice(0, results.length), (_, index) => results[index] as Result<unknown>);
  signal?.throwIfAborted();
  while (results.length < items.length) {
    const start = results.length;
    let size = 0;
    const chunk = items.slice(start, start + chunkSize).filter((item, index) => {
      size += sizeOf(item);
      return index === 0 || size <= chunkSize;
    });
    try {
      results.push(...(await send(chunk)));
    } catch (cause) {
      if (start === 0 && !(cause instanceof StorewireError)) throw cause;
      const unsent = items.slice(start + chunk.length);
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
