/** The fields of ShopRenter's read schemas: the common ones, and its links and collections. Import as `* as field`. */
import * as z from 'zod/mini';
import { described, descriptionOf } from '../../core/schema/description.js';
import { type Field, key, list, nullable, row, type Shape, scalar, text } from '../../core/schema/fields.js';
import { preprocess } from '../../core/schema/pipes.js';
import { asList, isEmpty, MISFIT } from '../../core/schema/readers.js';
import { isRecord } from '../../core/values.js';

export * from '../../core/schema/fields.js';
export { orderAmount as money } from '../../core/schema/fields.js';

/** Another row. Pass its `id` to `find()`, or the whole link to a write. */
export interface ShopRenterLink {
  id: string;
  /** As the shop sent it, often on the legacy host. Never requested. */
  href?: string;
}

/** The id at the end of a link to one row. A link to a list has none. */
export function idInHref(href: unknown): string | undefined {
  const id = typeof href === 'string' ? /^https?:\/\/[^/]+\/(?:api\/)?[^/?]+\/([^?#]+)/.exec(href)?.[1] : undefined;
  try {
    return id && decodeURIComponent(id);
  } catch {
    return id;
  }
}

function withId(value: unknown): unknown {
  if (!isRecord(value) || !isEmpty(value.id)) return value;
  const id = idInHref(value.href);
  return id === undefined ? value : Object.assign(value, { id });
}

/** `{ href }` gains its `id`. Null when unset. */
export function link(): Field<ShopRenterLink | null> {
  const convert = (value: unknown): ShopRenterLink | typeof MISFIT => {
    const linked = withId(isRecord(value) ? { ...value } : value);
    return isRecord(linked) && !isEmpty(linked.id) ? { ...linked, id: String(linked.id) } : MISFIT;
  };
  const { fields } = descriptionOf(row({ id: key(), href: text() }));
  return nullable(scalar({ kind: 'link', fields }, convert));
}

/** A related row that Extend resources include. When only its link comes, the other fields have their empty values. */
export function related<Fields extends Shape>(
  shape: Fields,
): Field<z.output<z.ZodMiniObject<{ id: Field<string> } & Fields>> | null> {
  const inner = row({ id: key(), ...shape });
  const description = descriptionOf(inner);
  return nullable(
    described(
      preprocess((value) => withId(isRecord(value) ? { ...value } : value), inner),
      { ...description, read: (value, reading) => description.read(withId(value), reading) },
    ),
  );
}

/** `{ href }` and nothing else: a row or a list that the reply did not include. */
export function isBareLink(value: unknown): boolean {
  return isRecord(value) && 'href' in value && Object.keys(value).length === 1;
}

/** A list from an array, from a lone row, or from XML's wrapper (`{ orderProduct: [...] }`). */
export function asRows(value: unknown): unknown {
  const listed = asList(value);
  if (!isRecord(listed) || isBareLink(listed)) return listed;
  const [only, ...others] = Object.values(listed);
  return others.length === 0 && typeof only === 'object' ? asRows(only) : [listed];
}

/** Nested rows, always as an array. */
export function collection<Item>(item: z.ZodMiniType<Item>): Field<Item[]> {
  return list(item, asRows);
}

/** For rows that the API may only link to: null then, which is not the same as none. */
export function optionalCollection<Item>(item: z.ZodMiniType<Item>): Field<Item[] | null> {
  const rows = collection(item);
  const description = descriptionOf(rows);
  return described(
    preprocess((value) => (isBareLink(value) ? null : (value ?? [])), z.nullable(rows)),
    { ...description, read: (value, reading) => (isBareLink(value) ? null : description.read(value, reading)) },
  );
}
