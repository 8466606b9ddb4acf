import type * as z from 'zod/mini';
import { signalOf } from '../../core/call-options.js';
import { ConfigError, StorewireError } from '../../core/errors.js';
import { parseInput } from '../../core/schema/input.js';
import { isRecord } from '../../core/values.js';
import { unusableReply } from '../../http/api.js';
import type { ApiRequest, Params } from '../../http/types.js';
import { toParams } from '../../http/url.js';
import type { QueryHandle } from '../../query/handle.js';
import {
  newWrite,
  type RawRow,
  runAfterWrite,
  runBeforeWrite,
  runOnWriteError,
  type Write,
} from '../../query/hooks.js';
import type { Signal } from '../../query/source.js';
import { checkId, type Resource, type ResourceCall, rowPath, type WriteContext } from './resource.js';

/** A checked body. It never holds `id`: WordPress would prefer that to the one in the path, and change another row. */
export function checkBody(schema: z.ZodMiniType, input: unknown, subject: string): RawRow {
  if (!isRecord(input)) throw new ConfigError(`The input for ${subject} must be an object. Nothing was sent.`);
  const { id: _id, ...body } = parseInput(schema, input, subject) as RawRow;
  return body;
}

/** What a write carries over from its query: a plugin's parameters, and those that shape the reply. */
export function writeParams(query: QueryHandle, verb: string): Params {
  query.refuseFilters(verb);
  return { ...toParams(query.state.filters), ...toParams(query.state.params) };
}

export function touchedBy(resource: Resource): string[] {
  return [resource.name, ...(resource.touches ?? [])];
}

/** WordPress wraps a row that it has deleted for good. */
export function deletedRow(reply: unknown): unknown {
  return isRecord(reply) && reply.deleted === true && isRecord(reply.previous) ? reply.previous : reply;
}

/** A call's signal, and those of its options that `schema` describes. */
function checkOptions(schema: z.ZodMiniType<object> | undefined, given: unknown, subject: string) {
  if (!schema || !isRecord(given) || 'aborted' in given) return { signal: signalOf(given), options: {} };
  const { signal, ...rest } = given;
  return { signal: signalOf({ signal }), options: parseInput(schema, rest, subject) };
}

export function writeContext(
  { connection, resource, query }: ResourceCall,
  signal: Signal,
  isBatch: boolean,
): WriteContext {
  const { params, filters } = query.state;
  return { connection, resource, signal, params, filters, isBatch };
}

/** Takes a single write through its hooks and to the shop, and gives the saved row. */
export async function save(call: ResourceCall, write: Write, request: ApiRequest): Promise<unknown> {
  const { connection, resource, query } = call;
  const { api } = connection;
  const context = writeContext(call, request.signal, false);

  /** The shop has the row by now, so whatever goes wrong must not invite a second write. */
  async function accepted<Value>(step: () => Value | Promise<Value>): Promise<Value> {
    try {
      return await step();
    } catch (error) {
      throw unusableReply(`${request.method} ${request.url}`, error, api.reading.secrets);
    }
  }

  async function send(): Promise<RawRow> {
    await runBeforeWrite(resource, [write], context);
    const saved = await api
      .write({ ...request, expect: 'object' }, touchedBy(resource), (reply) => reply.body as RawRow)
      .catch(async (error: unknown) => {
        throw error instanceof StorewireError ? await runOnWriteError(resource, write, error, context) : error;
      });
    await accepted(() => runAfterWrite(resource, write, saved, context));
    return saved;
  }

  const around = write.verb === 'create' ? resource.aroundCreate : undefined;
  const row = await (around ? around(write, send, context) : send());
  return accepted(() => query.rowReader()(row));
}

function requestFor(call: ResourceCall, { verb, id, body }: Write, query: Params, signal: Signal): ApiRequest {
  const { connection, resource } = call;
  return verb === 'create'
    ? connection.to('POST', resource.path, { query, body, signal })
    : connection.to('PUT', rowPath(resource, id), { query, body, signal });
}

export async function create(call: ResourceCall, input: unknown, given?: unknown): Promise<unknown> {
  const { connection, resource } = call;
  const subject = `${resource.name}.create()`;
  const { signal, options } = checkOptions(resource.createOptions?.(), given, subject);
  const params = writeParams(call.query, 'create');
  const body = checkBody(resource.create?.() as z.ZodMiniType, input, subject);
  const write = newWrite({ verb: 'create', id: undefined, input, body }, connection.api.settings.warn, options);
  return save(call, write, requestFor(call, write, params, signal));
}

export async function update(call: ResourceCall, target: unknown, input: unknown, given?: unknown): Promise<unknown> {
  const { connection, resource } = call;
  const signal = signalOf(given);
  const id = checkId(resource, target);
  const params = writeParams(call.query, 'update');
  const body = checkBody(resource.update?.() as z.ZodMiniType, input, `${resource.name}.update()`);
  const write = newWrite({ verb: 'update', id, input, body }, connection.api.settings.warn);
  return save(call, write, requestFor(call, write, params, signal));
}

export async function remove(call: ResourceCall, id: unknown, given: unknown = {}): Promise<unknown> {
  const { connection, resource } = call;
  const subject = `${resource.name}.delete()`;
  if (!isRecord(given)) throw new ConfigError(`${subject} takes options such as { force: true }.`);
  const { signal, options } = checkOptions(resource.delete?.(), given, subject);
  const query = { ...writeParams(call.query, 'delete'), ...toParams(options) };
  const request = connection.to('DELETE', rowPath(resource, id), { query, expect: 'object', signal });
  return connection.api.write(request, touchedBy(resource), ({ body }) => call.query.rowReader()(deletedRow(body)));
}
