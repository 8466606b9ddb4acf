import type * as z from 'zod/mini';
import { ConfigError } from '../../core/errors.js';
import { toJson } from '../../core/json.js';
import { parseInput } from '../../core/schema/input.js';
import { isRecord } from '../../core/values.js';
import { idInHref, isApiId } from '../schemas/ids.js';
import type { RawRow } from './replies.js';
import type { Resource } from './resource.js';

type Facts = Pick<Resource, 'backLink' | 'computed'>;

/** The API refuses these, but for `id`, which it would take as the new row's outer id. */
const IDENTITY = ['href', 'id', 'innerId', 'dateCreated', 'dateUpdated', 'dateModified'];

/** A link as `{ id }`, and any other value as it is. Undefined for a link to a list, which cannot be written. */
function asReference(value: unknown): unknown {
  if (!isRecord(value) || !('href' in value)) return value;
  if (value.id !== undefined) return { id: value.id };
  const id = idInHref(value.href);
  // A list may hang from a row's route, as in `productExtend/<id>/relatedProducts`.
  return id === undefined || id.includes('/') ? undefined : { id };
}

/** A row of a nested list is always made anew, so what is unset needs no mention, and its parent is implied. */
function asNestedInput(row: unknown, facts: Facts): unknown {
  if (!isRecord(row)) return row;
  const wasRead = 'href' in row || isApiId(row.id);
  const implied = [facts.backLink, ...('urlAliasEntity' in row ? ['urlAliasEntity', 'type'] : [])];
  const entries = Object.entries(wasRead ? withoutShopFields(row, facts) : row)
    .filter(([key, value]) => !wasRead || (value !== null && value !== '' && !implied.includes(key)))
    .map(([key, value]) => [key, asReference(value)]);
  return Object.fromEntries(entries);
}

function withoutShopFields(row: RawRow, { computed = [] }: Facts): RawRow {
  const isOwn = (key: string): boolean => !IDENTITY.includes(key) && !computed.includes(key);
  // Replies may spell empty text as `{}`, which stays so in the fields that no schema reads.
  const isBlank = (value: unknown): boolean => isRecord(value) && Object.keys(value).length === 0;
  return Object.fromEntries(Object.entries(row).filter(([key, value]) => isOwn(key) && !isBlank(value)));
}

/** An input that may be, or may hold, rows that were read, as the API's own requests write it. */
function asInput(input: RawRow, facts: Facts): RawRow {
  const entries = Object.entries('href' in input ? withoutShopFields(input, facts) : input).map(([key, value]) => [
    key,
    Array.isArray(value) ? value.map((row) => asNestedInput(row, facts)) : asReference(value),
  ]);
  return Object.fromEntries(entries);
}

export function checkBody(facts: Facts, schema: z.ZodMiniType, input: unknown, subject: string): RawRow {
  if (!isRecord(input)) throw new ConfigError(`The input for ${subject} must be an object. Nothing was sent.`);
  const body = Object.entries(parseInput(schema, asInput(input, facts), subject) as RawRow);
  const checked = Object.fromEntries(body.filter(([, value]) => value !== undefined));
  // Tried now, so that a write of several requests fails before its first.
  toJson(checked, `The input for ${subject}`);
  return checked;
}
