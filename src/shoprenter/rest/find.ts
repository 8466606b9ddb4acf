import { ConfigError, NotFoundError } from '../../core/errors.js';
import { positiveInteger } from '../../core/options.js';
import { isRecord, show } from '../../core/values.js';
import type { Params } from '../../http/types.js';
import { innerIdOf, openList } from './list.js';
import { readAll } from './read-all.js';
import type { RawRow } from './replies.js';
import { type HookContext, type Resource, rowPath, type Target } from './resource.js';

/** How a caller named a row, checked. `name` is for the message. */
export function checkTarget(resource: Resource, given: unknown, name = resource.name): Target {
  if (typeof given === 'number' && resource.numbered && resource.filters?.().innerId)
    return positiveInteger(`An innerId of ${name}`, given);
  if (resource.bySku && isRecord(given) && 'sku' in given) {
    if (typeof given.sku === 'string' && given.sku.trim() !== '') return { sku: given.sku };
    throw new ConfigError(`A SKU of ${name} is text that is not empty, but got ${show(given.sku)}.`);
  }
  rowPath(name, resource.path, given);
  return given as string;
}

/** One row as the API sends it. An `innerId` or a SKU is searched for: ids are not ours to build. */
export async function findRaw(
  { shop, resource, signal }: HookContext,
  given: unknown,
  cacheable = false,
): Promise<RawRow> {
  const { connection } = shop;
  const { name, path } = resource;
  const target = checkTarget(resource, given);
  if (typeof target === 'string') {
    const query = { full: '1' };
    const request = connection.to('GET', rowPath(name, path, target), { query, expect: 'object', cacheable, signal });
    return (await connection.send(request)).body as RawRow;
  }

  const search = (params: Params) =>
    readAll(openList(connection, resource, params, cacheable), connection.pageSize, signal);
  const row =
    typeof target === 'number'
      ? (await search({ innerId: String(target) })).find((candidate) => innerIdOf(name, candidate) === target)
      : withSku(await search(target), target.sku);
  if (row) return row;
  const details = typeof target === 'number' ? { innerId: target } : target;
  const wanted = typeof target === 'number' ? `innerId ${target}` : `SKU ${show(target.sku)}`;
  throw new NotFoundError(`None of the shop's ${name} has the ${wanted}.`, { status: 404, details });
}

/** The shop may match a SKU in another case, and a write by SKU would then reach that product too. */
function withSku(rows: readonly RawRow[], sku: string): RawRow | undefined {
  return rows.find((row) => row.sku === sku) ?? rows.find((row) => String(row.sku).toLowerCase() === sku.toLowerCase());
}
