import type * as z from 'zod/mini';
import { type BatchLists, ConfigError, ResponseError, type Result, type StorewireError } from '../../core/errors.js';
import { refuseUnknownOptions } from '../../core/options.js';
import { redactDeep } from '../../core/redact.js';
import { isRecord } from '../../core/values.js';
import { apiError } from '../../http/interpret.js';
import { findJson } from '../../http/json.js';
import type { Method } from '../../http/types.js';
import { toParams, withQuery } from '../../http/url.js';
import { BATCH_LISTS, type BatchItem, type BatchList, runBatch } from '../../query/batch.js';
import type { Call, MethodTable } from '../../query/methods.js';
import type { Signal } from '../../query/source.js';
import { explainError } from './errors.js';
import { type RawRow, unwrap, withoutPasswords } from './replies.js';
import { type Resource, rowPath, type Shop, touchedBy } from './resource.js';
import {
  checkBody,
  checkUpdate,
  couldCreate,
  isWholeRow,
  readUpdateOptions,
  type ShopRenterUpdateOptions,
  unreadAfterWrite,
} from './writes.js';

/** What the docs recommend. */
const MAX_BATCH_ITEMS = 200;

interface Entry {
  readonly method: Method;
  readonly uri: string;
  readonly data?: RawRow | undefined;
}

interface Write extends BatchItem {
  readonly payload: Entry;
  readonly id?: string;
}

interface Answer {
  readonly status: number;
  readonly body: unknown;
}

const isGood = ({ status, body }: Answer): boolean => status >= 200 && status < 300 && !explainError(body, status);

/** Answers come in the order of their entries, and only their position says whose they are. */
function readAnswers(reply: unknown, entries: readonly Entry[]): Answer[] {
  const requests = isRecord(reply) ? reply.requests : undefined;
  const listed = [isRecord(requests) ? requests.request : requests].flat();
  const answers = listed.map((item) => {
    const { header, body } = isRecord(item) && isRecord(item.response) ? item.response : ({} as RawRow);
    const json = typeof body === 'string' ? (findJson(body, 'object')?.value ?? body) : body;
    return { status: Number(isRecord(header) ? header.statusCode : Number.NaN), body: withoutPasswords(unwrap(json)) };
  });
  if (answers.length === entries.length && answers.every(({ status }) => status >= 100)) return answers;
  throw new ResponseError(`It does not hold a status for each of the batch's ${entries.length} entries.`);
}

export function batchMethod(shop: Shop, resource: Resource): MethodTable {
  const { connection } = shop;
  const { name, path, writePath = path } = resource;
  const lists = BATCH_LISTS.filter((list) => resource[list]);

  function checkItems(
    input: unknown,
    query: Record<string, string>,
    { collections }: ShopRenterUpdateOptions,
  ): Write[] {
    refuseUnknownOptions(`${name}.batch()`, input, lists);
    const uriOf = (target: string): string => withQuery(connection.urlOf(target), query);
    const check = (list: BatchList, item: unknown, index: number): Write => {
      const subject = `${list}[${index}] of ${name}.batch()`;
      if (list === 'create') {
        const data = checkBody(resource.create?.() as z.ZodMiniType, item, subject);
        return { list, input: item, payload: { method: 'POST', uri: uriOf(writePath), data } };
      }
      const id = (list === 'update' && isRecord(item) ? item.id : item) as string;
      const uri = uriOf(rowPath(`${name}, in ${list}[${index}],`, writePath, id));
      if (list === 'delete') return { list, input: item, id, payload: { method: 'DELETE', uri } };
      const { method, body } = checkUpdate(resource, id, item, collections, subject);
      return { list, input: item, id, payload: { method, uri, data: body } };
    };
    return lists.flatMap((list) => {
      const items = (input as RawRow)[list] ?? [];
      if (!Array.isArray(items)) throw new ConfigError(`${list} in ${name}.batch() must be a list.`);
      return Array.from(items, (item, index) => check(list, item, index));
    });
  }

  /** Sends an entry for each item, if there is any, and pairs the items with their answers. */
  async function exchange(items: readonly Write[], entryOf: (item: Write) => Entry, signal: Signal) {
    const requests = items.map(entryOf);
    if (requests.length === 0) return new Map<Write, Answer>();
    const repeatable = requests.every(({ method }) => method === 'GET');
    const request = connection.to('POST', 'batch', {
      body: { data: { requests } },
      expect: 'object',
      repeatable,
      signal,
    });
    const answers = repeatable
      ? readAnswers((await connection.send(request)).body, requests)
      : await connection.write(request, touchedBy(resource), ({ body }) => readAnswers(body, requests));
    return new Map(items.map((item, index) => [item, answers[index] as Answer]));
  }

  const reading = (id: unknown): Entry => ({
    method: 'GET',
    uri: `${connection.urlOf(rowPath(name, path, id))}?full=1`,
  });

  function refusal({ list }: Write, { status, body }: Answer, wasSent: boolean): StorewireError {
    const safe = redactDeep(body, connection.reading.secrets);
    const explanation = explainError(safe, status) ?? { message: typeof safe === 'string' ? safe : '', details: safe };
    const outcomeUnknown = wasSent && status >= 500;
    return apiError(`An item to ${list} in a batch of ${name}`, status, explanation, { outcomeUnknown });
  }

  async function send(chunk: readonly Write[], read: (raw: unknown) => unknown, signal: Signal) {
    const risky = chunk.filter(({ list, payload }) => list === 'update' && couldCreate(resource, payload.data ?? {}));
    const looked = await exchange(risky, ({ id }) => reading(id), signal);
    const absent = new Map([...looked].filter(([, answer]) => !isGood(answer)));
    const written = await exchange(
      chunk.filter((item) => !absent.has(item)),
      (item) => item.payload,
      signal,
    );

    const idOf = (item: Write): unknown => item.id ?? (written.get(item)?.body as RawRow | undefined)?.id;
    const partial = [...written]
      .filter(([item, answer]) => item.list !== 'delete' && isGood(answer) && !isWholeRow(resource, answer.body))
      .map(([item]) => item)
      .filter((item) => idOf(item) !== undefined);
    // The writes are done, so a failure from here on belongs to its items and not to the batch.
    const reread = await exchange(partial, (item) => reading(idOf(item)), signal).catch((error: unknown) => ({
      error,
    }));

    function rowOf(item: Write, answer: Answer): unknown {
      if (item.list === 'delete') return { id: item.id };
      if (!partial.includes(item)) return read(answer.body);
      if ('error' in reread) throw reread.error;
      const again = reread.get(item) as Answer;
      if (isGood(again)) return read(again.body);
      throw new ResponseError(`Reading it was answered with ${again.status}.`);
    }

    return chunk.map((item): Result<unknown> => {
      const answer = (absent.get(item) ?? written.get(item)) as Answer;
      if (!isGood(answer)) return { ok: false, error: refusal(item, answer, written.has(item)), input: item.input };
      try {
        return { ok: true, data: rowOf(item, answer) };
      } catch (error) {
        return { ok: false, error: unreadAfterWrite(resource, idOf(item), error), input: item.input };
      }
    });
  }

  async function batch({ query }: Call, input: unknown, given?: unknown): Promise<BatchLists<Result<unknown>>> {
    query.refuseFilters('batch');
    const options = readUpdateOptions(`The second argument of ${name}.batch()`, given);
    const { signal } = options;
    const items: Write[] = [];
    for (const item of checkItems(input, toParams(query.state.params), options)) {
      const { data } = item.payload;
      const resolved = data && (await resource.resolve?.(data, signal));
      items.push(resolved ? { ...item, payload: { ...item.payload, data: resolved } } : item);
    }
    const read = query.rowReader();
    return runBatch(items, MAX_BATCH_ITEMS, (chunk) => send(chunk as Write[], read, signal), signal);
  }

  return lists.length > 0 ? { batch } : {};
}
