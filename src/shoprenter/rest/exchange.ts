/** The API's batch route, which runs a list of requests and answers each. */
import { ResponseError } from '../../core/errors.js';
import { isRecord } from '../../core/values.js';
import { findJson } from '../../http/json.js';
import type { ApiRequest, Params } from '../../http/types.js';
import { withQuery } from '../../http/url.js';
import type { PageSize } from '../../query/page-size.js';
import type { Connection } from './connection.js';
import { explainError } from './errors.js';
import { type RawRow, unwrap, withoutPasswords } from './replies.js';
import { type HookContext, rowPath, type Step, touchedBy } from './resource.js';

export interface Answer {
  /** What it answers. */
  readonly step: Step;
  readonly status: number;
  readonly body: unknown;
}

export const isGood = ({ status, body }: Answer): boolean =>
  status >= 200 && status < 300 && !explainError(body, status);

/** Answers come in the order of their entries, and only their position says whose they are. */
function readAnswers(reply: unknown, steps: readonly Step[]): Answer[] {
  const requests = isRecord(reply) ? reply.requests : undefined;
  const listed = [isRecord(requests) ? requests.request : requests].flat();
  const answers = listed.map((item, index) => {
    const { header, body } = isRecord(item) && isRecord(item.response) ? item.response : ({} as RawRow);
    const json = typeof body === 'string' ? (findJson(body, 'object')?.value ?? body) : body;
    const status = Number(isRecord(header) ? header.statusCode : Number.NaN);
    return { step: steps[index] as Step, status, body: withoutPasswords(unwrap(json)) };
  });
  if (answers.length === steps.length && answers.every(({ status }) => status >= 100)) return answers;
  throw new ResponseError(`It does not hold a status for each of the batch's ${steps.length} entries.`);
}

function requestFor(connection: Connection, steps: readonly Step[], params: Params = {}): ApiRequest {
  const requests = steps.map(({ method, path, query, body }) => ({
    method,
    uri: withQuery(connection.urlOf(path), { ...connection.settings.params, ...params, ...query }),
    data: body,
  }));
  const { longTimeoutMs } = connection;
  return connection.to('POST', 'batch', { body: { data: { requests } }, expect: 'object', timeoutMs: longTimeoutMs });
}

/** In one request, which is never repeated or split: after a timeout, any of the writes may have been applied. */
export async function writeAll(
  { shop, resource, signal }: HookContext,
  steps: readonly Step[],
  params: Params,
): Promise<Answer[]> {
  if (steps.length === 0) return [];
  const request = { ...requestFor(shop.connection, steps, params), signal };
  return shop.connection.write(request, touchedBy(resource), ({ body }) => readAnswers(body, steps));
}

/** Reads rows by id, in as many requests as it takes: one that is too heavy for the shop is halved. */
export async function readByIds(
  { shop: { connection }, resource, signal }: HookContext,
  ids: readonly unknown[],
  size: PageSize,
): Promise<Answer[]> {
  const steps = ids.map(
    (id): Step => ({ method: 'GET', path: rowPath(resource.name, resource.path, id), query: { full: '1' } }),
  );
  const answers: Answer[] = [];
  while (answers.length < steps.length) {
    const rest = steps.slice(answers.length);
    const loaded = await size.load(
      async (count, added) => {
        const part = rest.slice(0, count);
        const { body } = await connection.send({ ...requestFor(connection, part), ...added, repeatable: true });
        return readAnswers(body, part);
      },
      { signal },
      rest.length,
    );
    answers.push(...loaded);
  }
  return answers;
}
