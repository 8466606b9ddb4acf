/** What a write is made of, whether it is sent alone or in a batch. */
import type * as z from 'zod/mini';
import { signalOf } from '../../core/call-options.js';
import { ConfigError, ResponseError } from '../../core/errors.js';
import type { CallOptions } from '../../core/options.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import { safeParse } from '../../core/schema/parse.js';
import { isEmpty } from '../../core/schema/readers.js';
import * as rule from '../../core/schema/rules.js';
import { isRecord, messageOf, show, without } from '../../core/values.js';
import { newWrite, type Write } from '../../query/hooks.js';
import { isBareLink } from '../schemas/fields.js';
import { checkBody } from './body.js';
import { warnOfIgnoredInput } from './ignored-input.js';
import type { RawRow } from './replies.js';
import { type HookContext, type Resource, type ResourceContext, rowPath, type Step, type Target } from './resource.js';
import { byPut } from './updates.js';

/** The options of `update()` and `batch()`. */
export interface ShopRenterUpdateOptions extends CallOptions {
  /** Whether nested lists in the input are added to the row's own, or take their place. Required when there is one. */
  collections?: 'append' | 'replace' | undefined;
}

type Collections = ShopRenterUpdateOptions['collections'];

/** A checked create or update. */
export interface Plan {
  readonly write: Write;
  /** Undefined for a create. */
  readonly target?: Target;
  /** The nested lists in the body. */
  readonly lists: readonly string[];
  readonly replaces: boolean;
}

const updateOptions = (): OptionSchema<ShopRenterUpdateOptions> => ({
  collections: rule.oneOf(['append', 'replace']),
  signal: rule.signal(),
});

export function readUpdateOptions(subject: string, options: unknown = {}): ShopRenterUpdateOptions {
  if (options instanceof AbortSignal) signalOf(options);
  return checkOptions(subject, options as ShopRenterUpdateOptions, updateOptions);
}

export function planCreate({ shop, resource }: ResourceContext, input: unknown, subject: string): Plan {
  const body = checkBody(resource, resource.create?.() as z.ZodMiniType, input, subject);
  const write = newWrite({ verb: 'create', id: undefined, input, body }, shop.connection.settings.warn);
  return { write, lists: [], replaces: false };
}

export function planUpdate(
  { shop, resource }: ResourceContext,
  target: Target,
  input: unknown,
  collections: Collections,
  subject: string,
): Plan {
  const { id: _id, ...body } = checkBody(resource, resource.update?.() as z.ZodMiniType, input, subject);
  const { id = target, innerId, sku } = input as RawRow;
  if (id !== target && innerId !== target && !(isRecord(target) && 'href' in (input as RawRow) && sku === target.sku))
    throw new ConfigError(`The input for ${subject} holds another id, which would rename the row. Leave it out.`);
  if (Object.keys(body).length === 0) throw new ConfigError(`The input for ${subject} changes nothing.`);

  const isList = (key: string): boolean => resource.collections?.includes(key) || Array.isArray(body[key]);
  const lists = resource.collections ? Object.keys(body).filter(isList) : [];
  if (lists.length > 0 && !collections) {
    throw new ConfigError(
      `The input for ${subject} holds ${lists.join(' and ')}. Pass { collections: 'append' } to add to the rows ` +
        "that are there, or { collections: 'replace' } to delete those first. Nothing was sent.",
    );
  }
  const named = typeof target === 'object' ? target.sku : target;
  const write = newWrite({ verb: 'update', id: named, input, body }, shop.connection.settings.warn);
  return { write, target, lists, replaces: lists.length > 0 && collections === 'replace' };
}

/** The API answers an update of an unknown id by creating a row, if the body has all that a new one needs. */
function couldCreate(resource: Resource, body: RawRow): boolean {
  const shape = (resource.create?.() as z.ZodMiniObject | undefined)?.shape ?? {};
  return Object.entries(shape).every(([key, schema]) => key in body || safeParse(schema, undefined).success);
}

/** Whether the row must be read before the write. An unknown SKU, unlike an unknown id, is refused by the API itself. */
export function needsRow(resource: Resource, { write: { body }, target, lists, replaces }: Plan): boolean {
  if (target === undefined) return false;
  if (typeof target === 'number' || resource.updateBy?.needsRow?.({ body, lists, replaces })) return true;
  return typeof target === 'string' && couldCreate(resource, body);
}

/** Where a write to a row goes. `found` is the row that an `innerId` has led to. */
export function addressOf(resource: Resource, target: Target, found?: RawRow): Pick<Step, 'path' | 'query'> {
  const { name, writePath = resource.path } = resource;
  if (typeof target === 'object') return { path: writePath, query: target };
  return { path: rowPath(name, writePath, typeof target === 'number' ? found?.id : target) };
}

export function stepsOf(resource: Resource, { write: { body, before }, target, lists, replaces }: Plan): Step[] {
  if (target === undefined) return [{ method: 'POST', path: resource.writePath ?? resource.path, body }];
  const address = addressOf(resource, target, before);
  return (resource.updateBy ?? byPut).steps({ address, body, before, lists, replaces }, resource);
}

/**
 * For credentials that lack a scope, what is left of an update as one POST, which needs only the resource's own write
 * scope. The docs have that only for creating, so it is a last resort, and never sent where it could create a row.
 */
export function fallbackStep(resource: Resource, plan: Plan, done: readonly Step[]): Step | undefined {
  const { write, target, replaces } = plan;
  if (!resource.updateBy?.fallsBackToPost || target === undefined || replaces) return undefined;
  if (!write.before && (typeof target !== 'string' || couldCreate(resource, write.body))) return undefined;
  const isOwed = (row: unknown): boolean => !done.some(({ appends }) => appends === row);
  const owed = Object.entries(write.body).flatMap(([key, value]) => {
    if (!plan.lists.includes(key)) return [[key, value]];
    const rows = (value as unknown[]).filter(isOwed);
    return rows.length > 0 ? [[key, rows]] : [];
  });
  // A PUT of the whole row has appended its rows too.
  if (owed.length === 0 || done.some(({ path }) => path.split('/')[0] === resource.path)) return undefined;
  return { method: 'POST', ...addressOf(resource, target, write.before), body: Object.fromEntries(owed) };
}

/** The reply to a write's one request, if that is the row as a read gives it, and not a row of links or another row. */
export function wholeRowIn(resource: Resource, steps: readonly Step[], reply: unknown): RawRow | undefined {
  const isOwnRoute = steps.length === 1 && steps[0]?.path.split('/')[0] === resource.path;
  if (!isOwnRoute || !isRecord(reply) || isEmpty(reply.id)) return undefined;
  return resource.collections?.some((key) => isBareLink(reply[key])) ? undefined : reply;
}

/** The id by which to read the row back, if anything tells it. */
export function savedId({ write, target }: Plan, reply: unknown): string | undefined {
  const id = typeof target === 'string' ? target : (write.before?.id ?? (isRecord(reply) ? reply.id : undefined));
  return isEmpty(id) ? undefined : String(id);
}

/** That a PUT leaves the lists alone that it does not mention is only presumed. */
function reportLosses({ name, collections = [], uncached }: Resource, write: Write, saved: RawRow): void {
  const { before, body } = write;
  for (const path of collections) {
    if (!before || path in body || isEmpty(before[path]) || !isEmpty(saved[path])) continue;
    const id = String(before.id);
    const message = `Replacing other lists of ${name} ${show(id)} also emptied ${path}. Send it along next time.`;
    write.warn({ code: 'collection_lost', message, id, path, original: uncached ? undefined : before[path] });
  }
}

export async function finish(context: HookContext, { write, lists, replaces }: Plan, saved: RawRow): Promise<void> {
  if (replaces) reportLosses(context.resource, write, saved);
  // Appending no rows does not ask for an empty list.
  const idle = replaces ? [] : lists.filter((list) => isEmpty(write.body[list]));
  await warnOfIgnoredInput({ ...write, body: without(write.body, ...idle) }, saved, context);
}

export function unreadAfterWrite(resource: Resource, id: unknown, cause: unknown): ResponseError {
  return new ResponseError(
    `The write to ${resource.name}${id === undefined ? '' : ` ${show(id)}`} was accepted, so do not repeat it ` +
      `unchecked, but the row could not be read back. ${messageOf(cause)}`,
    { outcomeUnknown: true, cause },
  );
}

/** For a write of several requests, of which some have gone through. */
export function partlyWritten(
  resource: Resource,
  { write }: Plan,
  done: number,
  of: number,
  cause: unknown,
): ResponseError {
  return new ResponseError(
    `The update of ${resource.name} ${show(write.id)} was applied in part: ${done} of its ${of} requests went through. ` +
      `Read the row before you repeat it, or nested rows will be added twice. ${messageOf(cause)}`,
    { outcomeUnknown: true, cause },
  );
}
