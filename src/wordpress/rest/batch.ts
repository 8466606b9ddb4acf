import { type BatchLists, ConfigError, ResponseError, type Result } from '../../core/errors.js';
import { toJson } from '../../core/json.js';
import { type CallOptions, refuseUnknownOptions } from '../../core/options.js';
import { redactDeep } from '../../core/redact.js';
import { asList } from '../../core/schema/readers.js';
import { isRecord } from '../../core/values.js';
import { unusableReply } from '../../http/api.js';
import { apiError } from '../../http/interpret.js';
import { BATCH_LISTS, type BatchItem, type BatchList, groupByList, runBatch } from '../../query/batch.js';
import { internalsOf, rowReader, signalOf } from '../../query/internals.js';
import type { Connection } from './connection.js';
import { explainError, statedStatus } from './errors.js';
import { checkId, type Resource } from './resource.js';
import { checkBody, touchedBy, writeParams } from './writes.js';

/** Over all three lists. */
const MAX_BATCH_ITEMS = 100;

/** The shop skips validation inside a batch, so every item is checked here, before any is sent. */
function checkItems(resource: Resource, input: unknown): BatchItem[] {
  const lists = BATCH_LISTS.filter((list) => resource[list]);
  refuseUnknownOptions(`${resource.name}.batch()`, input, lists);
  return lists.flatMap((list) => {
    const inputs = (input as Record<string, unknown>)[list] ?? [];
    if (!Array.isArray(inputs)) throw new ConfigError(`${list} in ${resource.name}.batch() must be a list.`);
    return Array.from(inputs, (item, index) => ({
      list,
      input: item,
      payload: checkItem(resource, list, item, index),
    }));
  });
}

function checkItem(resource: Resource, list: BatchList, item: unknown, index: number): unknown {
  const subject = `${list}[${index}] of ${resource.name}.batch()`;
  const idOf = (id: unknown): unknown => checkId({ ...resource, name: `${resource.name}, in ${list}[${index}],` }, id);
  const schema = list === 'delete' ? undefined : resource[list]?.();
  if (!schema) return idOf(item);
  const body = checkBody(schema, item, subject);
  toJson(body, subject);
  return list === 'update' ? { id: idOf((item as { id?: unknown }).id), ...body } : body;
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

export function batchMethod(connection: Connection, resource: Resource): object {
  const { api } = connection;

  function toResult({ list, input }: BatchItem, answer: unknown, read: (raw: unknown) => unknown): Result<unknown> {
    const subject = `An item to ${list} in a batch of ${resource.name}`;
    if (isRecord(answer) && isRecord(answer.error)) {
      const body = redactDeep(answer.error, api.reading.secrets) as Record<string, unknown>;
      const status = statedStatus(body) || 400;
      const explanation = explainError(body, status) ?? { message: '', details: body };
      const outcomeUnknown = status >= 500 && status !== 501;
      return { ok: false, error: apiError(subject, status, explanation, { outcomeUnknown }), input };
    }
    try {
      return { ok: true, data: read(answer) };
    } catch (error) {
      return { ok: false, error: unusableReply(subject, error, api.reading.secrets), input };
    }
  }

  async function batch(this: object, input: unknown, options?: CallOptions): Promise<BatchLists<Result<unknown>>> {
    const internals = internalsOf(this);
    const signal = signalOf(options);
    const query = writeParams(internals, 'batch');
    const items = checkItems(resource, input);
    const writes = items.filter((item) => item.list !== 'delete');
    const bodies = writes.map((item) => item.payload as Record<string, unknown>);
    const targets = writes.map((item, index) => ({ id: bodies[index]?.id, input: item.input }));
    await resource.checkWrites?.(bodies, 'batch', { connection, signal, targets });

    const read = rowReader(internals);
    const send = (chunk: readonly BatchItem[]): Promise<Result<unknown>[]> => {
      const lists = Object.entries(groupByList(chunk, (item) => item.payload)).filter(([, list]) => list.length > 0);
      const request = connection.to('POST', `${resource.path}/batch`, {
        query,
        body: Object.fromEntries(lists),
        expect: 'object',
        signal,
      });
      return api.write(request, touchedBy(resource), ({ body }) =>
        pairUp(chunk, body).map((answer, index) => toResult(chunk[index] as BatchItem, answer, read)),
      );
    };
    return runBatch(items, MAX_BATCH_ITEMS, send, signal);
  }

  return resource.batch ? { batch } : {};
}
