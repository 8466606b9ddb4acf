import type * as z from 'zod/mini';
import { ConfigError } from '../../core/errors.js';
import type { CallOptions } from '../../core/options.js';
import { parseInput } from '../../core/schema/input.js';
import { isRecord } from '../../core/values.js';
import type { ApiRequest, Params } from '../../http/types.js';
import { toParams } from '../../http/url.js';
import { type Internals, internalsOf, refuseRowFilters, rowReader, signalOf } from '../../query/internals.js';
import type { Connection } from './connection.js';
import { type Resource, rowPath } from './resource.js';

/** A checked body. It never holds `id`: WordPress would prefer that to the one in the path, and change another row. */
export function checkBody(schema: z.ZodMiniType, input: unknown, subject: string): Record<string, unknown> {
  if (!isRecord(input)) throw new ConfigError(`The input for ${subject} must be an object. Nothing was sent.`);
  const { id: _id, ...body } = parseInput(schema, input, subject) as Record<string, unknown>;
  return body;
}

/** What a write carries over from its query: a plugin's parameters, and those that shape the reply. */
export function writeParams(internals: Internals, verb: string): Params {
  refuseRowFilters(internals, verb);
  return { ...toParams(internals.state.filters), ...toParams(internals.state.params) };
}

export function touchedBy(resource: Resource): string[] {
  return [resource.name, ...(resource.touches ?? [])];
}

/** `create`, `update` and `delete`, as far as the resource declares them. */
export function writeMethods(connection: Connection, resource: Resource): object {
  const { name, path } = resource;

  function send(internals: Internals, request: ApiRequest): Promise<unknown> {
    return connection.api.write({ ...request, expect: 'object' }, touchedBy(resource), ({ body }) => {
      // WordPress wraps a row that it has deleted for good.
      const row = isRecord(body) && body.deleted === true && isRecord(body.previous) ? body.previous : body;
      return rowReader(internals)(row);
    });
  }

  async function save(
    query: object,
    verb: 'create' | 'update',
    id: unknown,
    input: unknown,
    options: unknown,
  ): Promise<unknown> {
    const internals = internalsOf(query);
    const signal = signalOf(options);
    const target = verb === 'create' ? path : rowPath(resource, id);
    const params = writeParams(internals, verb);
    const body = checkBody(resource[verb]?.() as z.ZodMiniType, input, `${name}.${verb}()`);
    await resource.checkWrites?.([body], verb, { connection, signal, targets: [{ id, input }] });
    return send(internals, connection.to(verb === 'create' ? 'POST' : 'PUT', target, { query: params, body, signal }));
  }

  async function create(this: object, input: unknown, options?: CallOptions): Promise<unknown> {
    return save(this, 'create', undefined, input, options);
  }

  async function update(this: object, id: unknown, input: unknown, options?: CallOptions): Promise<unknown> {
    return save(this, 'update', id, input, options);
  }

  async function remove(this: object, id: unknown, options: CallOptions = {}): Promise<unknown> {
    if (!isRecord(options)) throw new ConfigError(`${name}.delete() takes options such as { force: true }.`);
    const internals = internalsOf(this);
    const { signal, ...rest } = options;
    const chosen = parseInput(resource.delete?.() as z.ZodMiniType<Record<string, unknown>>, rest, `${name}.delete()`);
    const query = { ...writeParams(internals, 'delete'), ...toParams(chosen) };
    return send(internals, connection.to('DELETE', rowPath(resource, id), { query, signal: signalOf({ signal }) }));
  }

  return {
    ...(resource.create && { create }),
    ...(resource.update && { update }),
    ...(resource.delete && { delete: remove }),
  };
}
