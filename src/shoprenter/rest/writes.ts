import type * as z from 'zod/mini';
import { signalOf } from '../../core/call-options.js';
import { ConfigError, ResponseError } from '../../core/errors.js';
import { toJson } from '../../core/json.js';
import { type CallOptions, oneOf, refuseUnknownOptions } from '../../core/options.js';
import { parseInput } from '../../core/schema/input.js';
import { safeParse } from '../../core/schema/parse.js';
import { isEmpty } from '../../core/schema/readers.js';
import { isRecord, messageOf, show } from '../../core/values.js';
import { toParams } from '../../http/url.js';
import type { QueryHandle } from '../../query/handle.js';
import type { Call, MethodTable } from '../../query/methods.js';
import type { Signal } from '../../query/source.js';
import { isBareLink } from '../schemas/fields.js';
import type { RawRow } from './replies.js';
import { type Resource, rowPath, type Shop, touchedBy } from './resource.js';
import { findRaw } from './source.js';

export interface ShopRenterUpdateOptions extends CallOptions {
  /** Whether nested lists in the input are added to the row's own, or take their place. Required when there is one. */
  collections?: 'append' | 'replace' | undefined;
}

export function readUpdateOptions(subject: string, options: unknown = {}): ShopRenterUpdateOptions {
  if (options instanceof AbortSignal) signalOf(options);
  refuseUnknownOptions(subject, options, ['collections', 'signal']);
  const { collections, signal } = options as ShopRenterUpdateOptions;
  if (collections !== undefined) oneOf('collections', collections, ['append', 'replace']);
  return { collections, signal: signalOf({ signal }) };
}

export function checkBody(schema: z.ZodMiniType, input: unknown, subject: string): RawRow {
  if (!isRecord(input)) throw new ConfigError(`The input for ${subject} must be an object. Nothing was sent.`);
  const body = Object.entries(parseInput(schema, input, subject) as RawRow);
  const checked = Object.fromEntries(body.filter(([, value]) => value !== undefined));
  // Tried now, so that a batch fails before its first chunk is sent.
  toJson(checked, `The input for ${subject}`);
  return checked;
}

/** The method and the checked body of an update. */
export function checkUpdate(
  resource: Resource,
  id: unknown,
  input: unknown,
  collections: ShopRenterUpdateOptions['collections'],
  subject: string,
): { method: 'POST' | 'PUT'; body: RawRow } {
  const { id: given = id, ...body } = checkBody(resource.update?.() as z.ZodMiniType, input, subject);
  if (given !== id)
    throw new ConfigError(`The input for ${subject} holds another id, which would rename the row. Leave it out.`);
  if (Object.keys(body).length === 0) throw new ConfigError(`The input for ${subject} changes nothing.`);
  if (!resource.collections) return { method: 'PUT', body };

  const nested = Object.keys(body).filter((key) => resource.collections?.includes(key) || Array.isArray(body[key]));
  if (nested.length > 0 && !collections) {
    throw new ConfigError(
      `The input for ${subject} holds ${nested.join(' and ')}. Pass { collections: 'append' } to add to the rows ` +
        "that are there, or { collections: 'replace' } to delete those first. Nothing was sent.",
    );
  }
  // POST never removes a nested row, so it serves every update that does not ask for that.
  return { method: nested.length > 0 && collections === 'replace' ? 'PUT' : 'POST', body };
}

/** The API answers an update of an unknown id by creating a row, if the body has all that a new one needs. */
export function couldCreate(resource: Resource, body: RawRow): boolean {
  const shape = (resource.create?.() as z.ZodMiniObject | undefined)?.shape ?? {};
  return Object.entries(shape).every(([key, schema]) => key in body || safeParse(schema, undefined).success);
}

/** Whether the reply to a write is the row as a read gives it, and not a row of links or no row at all. */
export function isWholeRow(resource: Resource, reply: unknown): boolean {
  if (resource.writePath || !isRecord(reply) || isEmpty(reply.id)) return false;
  return !resource.collections?.some((key) => isBareLink(reply[key]));
}

export function unreadAfterWrite(resource: Resource, id: unknown, cause: unknown): ResponseError {
  return new ResponseError(
    `The write to ${resource.name}${id === undefined ? '' : ` ${show(id)}`} was accepted, so do not repeat it ` +
      `unchecked, but the row could not be read back. ${messageOf(cause)}`,
    { outcomeUnknown: true, cause },
  );
}

/** `create`, `update` and `delete`, as far as the resource declares them. */
export function writeMethods(shop: Shop, resource: Resource): MethodTable {
  const { connection } = shop;
  const { name, writePath = resource.path } = resource;

  function send(query: QueryHandle, method: 'POST' | 'PUT' | 'DELETE', path: string, body: unknown, signal: Signal) {
    const request = connection.to(method, path, { query: toParams(query.state.params), body, signal });
    return connection.write(request, touchedBy(resource), (reply) => reply.body);
  }

  async function readBack(query: QueryHandle, reply: unknown, knownId: unknown, signal: Signal) {
    const id = knownId ?? (isRecord(reply) ? reply.id : undefined);
    try {
      if (id === undefined) throw new ResponseError('The reply has no id.');
      const raw = isWholeRow(resource, reply) ? (reply as RawRow) : await findRaw(shop, resource, id, signal);
      return { raw, row: query.rowReader()(raw) };
    } catch (error) {
      throw unreadAfterWrite(resource, id, error);
    }
  }

  /** That a PUT leaves the lists alone that it does not mention is only presumed. */
  function reportLosses(before: RawRow, after: RawRow, body: RawRow): void {
    for (const path of resource.collections ?? []) {
      if (path in body || isEmpty(before[path]) || !isEmpty(after[path])) continue;
      const id = String(before.id);
      const message = `Replacing other lists of ${name} ${show(id)} also emptied ${path}. Send it along next time.`;
      const original = resource.uncached ? undefined : before[path];
      connection.settings.warn({ code: 'collection_lost', message, id, path, original });
    }
  }

  async function create({ query }: Call, input: unknown, options?: CallOptions): Promise<unknown> {
    query.refuseFilters('create');
    const signal = signalOf(options);
    const body = checkBody(resource.create?.() as z.ZodMiniType, input, `${name}.create()`);
    const reply = await send(query, 'POST', writePath, body, signal);
    return (await readBack(query, reply, undefined, signal)).row;
  }

  async function update({ query }: Call, target: unknown, input: unknown, options?: unknown): Promise<unknown> {
    query.refuseFilters('update');
    const subject = `${name}.update()`;
    const { collections, signal } = readUpdateOptions(subject, options);
    const checked = checkUpdate(resource, target, input, collections, subject);
    const body = (await resource.resolve?.(checked.body, signal)) ?? checked.body;
    const replaces = resource.collections !== undefined && checked.method === 'PUT';
    const looksFirst = typeof target === 'number' || replaces || couldCreate(resource, body);
    const before = looksFirst ? await findRaw(shop, resource, target, signal) : undefined;
    const id = typeof target === 'number' ? before?.id : target;

    const reply = await send(query, checked.method, rowPath(name, writePath, id), body, signal);
    const { raw, row } = await readBack(query, reply, id, signal);
    if (before && replaces) reportLosses(before, raw, body);
    return row;
  }

  async function remove({ query }: Call, target: unknown, options?: CallOptions): Promise<void> {
    query.refuseFilters('delete');
    const signal = signalOf(options);
    const id = typeof target === 'number' ? (await findRaw(shop, resource, target, signal)).id : target;
    await send(query, 'DELETE', rowPath(name, writePath, id), undefined, signal);
  }

  return {
    ...(resource.create && { create }),
    ...(resource.update && { update }),
    ...(resource.delete && { delete: remove }),
  };
}
