import type * as z from 'zod/mini';
import { signalOf } from '../../core/call-options.js';
import { type BatchLists, ResponseError, type Result } from '../../core/errors.js';
import { asList } from '../../core/schema/readers.js';
import { isRecord } from '../../core/values.js';
import { unusableReply } from '../../http/api.js';
import { BATCH_LISTS, type BatchItem, checkBatch, groupByList, refusalReader, runBatch } from '../../query/batch.js';
import {
  newWrite,
  type RawRow,
  runAfterWrite,
  runBeforeWrite,
  runOnWriteError,
  savedResult,
  type Write,
} from '../../query/hooks.js';
import { explainError, statedStatus } from './errors.js';
import { checkId, type ResourceCall, type ResourceContext, type WriteContext } from './resource.js';
import { checkBody, deletedRow, touchedBy, writeContext, writeParams } from './writes.js';

/** Over all three lists. */
const MAX_BATCH_ITEMS = 100;

/** A create or an update, or the id of a row to delete. */
type Item = BatchItem<Write | number | string>;

const writeOf = ({ payload }: Item): Write | undefined => (typeof payload === 'object' ? payload : undefined);

function checkItems({ connection, resource }: ResourceContext, given: unknown): Item[] {
  const lists = BATCH_LISTS.filter((list) => resource[list]);
  const checked = checkBatch(resource.name, lists, given, (list, input, subject) => {
    const idOf = (id: unknown) => checkId({ id: resource.id, name: subject }, id);
    if (list === 'delete') return { id: idOf(input), body: {} };
    const body = checkBody(resource[list]?.() as z.ZodMiniType, input, subject);
    return { id: list === 'update' ? idOf((input as RawRow).id) : undefined, body };
  });
  const { warn } = connection.api.settings;
  return checked.map(({ list, input, payload }) => ({
    list,
    input,
    payload: list === 'delete' ? (payload.id as number | string) : newWrite({ verb: list, input, ...payload }, warn),
  }));
}

function bodyOf(chunk: readonly Item[]): RawRow {
  const lists = groupByList(chunk, (item) => {
    const write = writeOf(item as Item);
    return write ? { id: write.id, ...write.body } : item.payload;
  });
  return Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0));
}

/** Answers come in the order of their items, and only their position says whose they are. */
function pairUp(chunk: readonly BatchItem[], body: unknown): unknown[] {
  const expected = groupByList(chunk, () => undefined);
  return BATCH_LISTS.flatMap((list) => {
    const answers = asList((body as Record<string, unknown>)[list]);
    if (Array.isArray(answers) && answers.length === expected[list].length) return answers;
    throw new ResponseError(`It does not hold one result for each of the ${expected[list].length} items in ${list}.`);
  });
}

async function toResult(
  item: Item,
  answer: unknown,
  read: (raw: unknown) => unknown,
  context: WriteContext,
): Promise<Result<unknown>> {
  const { connection, resource } = context;
  const { secrets } = connection.api.reading;
  const write = writeOf(item);
  const subject = `An item to ${item.list} in a batch of ${resource.name}`;
  if (isRecord(answer) && isRecord(answer.error)) {
    const refused = refusalReader(
      resource.name,
      secrets,
      explainError,
    )(item, { status: statedStatus(answer.error) || 400, body: answer.error });
    if (refused.ok || !write) return refused;
    return { ...refused, error: await runOnWriteError(resource, write, refused.error, context) };
  }
  try {
    if (write && isRecord(answer)) await runAfterWrite(resource, write, answer, context);
    return savedResult(read(write ? answer : deletedRow(answer)), write);
  } catch (error) {
    return { ok: false, error: unusableReply(subject, error, secrets), input: item.input };
  }
}

export async function batch(
  call: ResourceCall,
  input: unknown,
  options?: unknown,
): Promise<BatchLists<Result<unknown>>> {
  const { connection, resource } = call;
  const signal = signalOf(options);
  const query = writeParams(call.query, 'batch');
  const items = checkItems(call, input);
  const context = writeContext(call, signal, true);
  const writes = items.flatMap((item) => writeOf(item) ?? []);
  await runBeforeWrite(resource, writes, context);

  const read = call.query.rowReader();
  async function send(chunk: readonly Item[]): Promise<Result<unknown>[]> {
    const body = bodyOf(chunk);
    const request = connection.to('POST', `${resource.path}/batch`, { query, body, expect: 'object', signal });
    const answers = await connection.api.write(request, touchedBy(resource), (reply) => pairUp(chunk, reply.body));
    return Promise.all(chunk.map((item, index) => toResult(item, answers[index], read, context)));
  }
  return runBatch(items, MAX_BATCH_ITEMS, send, signal);
}
