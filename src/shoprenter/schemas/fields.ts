/** The fields of ShopRenter's read schemas: the common ones, and its links and collections. Import as `* as field`. */
import * as z from 'zod/mini';
import { described, descriptionOf } from '../../core/schema/description.js';
import {
  converted,
  date,
  type Field,
  key,
  list,
  nullable,
  optional,
  row,
  scalar,
  text,
} from '../../core/schema/fields.js';
import { preprocess } from '../../core/schema/pipes.js';
import { asList, isEmpty, MISFIT, toText } from '../../core/schema/readers.js';
import { isRecord } from '../../core/values.js';
import { idInHref, numberInId } from './ids.js';

export * from '../../core/schema/fields.js';

/** Another row. Pass its `id` to `find()`, or the whole link to a write. */
export interface ShopRenterLink {
  /** The other row's `id`. */
  id: string;
  /** As the shop sent it, often on the legacy host. Never requested. */
  href?: string;
}

export function stamps() {
  return {
    /** On the shop's clock, without a zone: `2026-01-31T14:30:00`. */
    dateCreated: date(),
    /** On the shop's clock. Null if it has never been changed. */
    dateUpdated: date(),
  };
}

/** Text for which the API says "none" with a zero. */
export function textOtherThanZero(): Field<string> {
  return scalar({ kind: 'text' }, (value) => (String(value) === '0' ? '' : toText(value)));
}

function withId(value: unknown): unknown {
  if (!isRecord(value) || !isEmpty(value.id)) return value;
  const id = idInHref(value.href);
  return id === undefined ? value : { ...value, id };
}

/** `{ href }` gains its `id`. Null when unset, which the API may also write as a link to row 0. */
export function link(): Field<ShopRenterLink | null> {
  const convert = (value: unknown): ShopRenterLink | null | typeof MISFIT => {
    const linked = withId(value);
    if (!isRecord(linked) || isEmpty(linked.id)) return MISFIT;
    return numberInId(linked.id) === 0 ? null : { ...linked, id: String(linked.id) };
  };
  const { fields } = descriptionOf(row({ id: key(), href: text() }));
  return nullable(scalar({ kind: 'link', fields }, convert));
}

/** The link from a nested row back to the row that it is in. */
export const backLink = (): z.ZodMiniOptional<Field<ShopRenterLink | null>> => optional(link());

/** A product without a parent links to itself, and an order's line to its own product. */
export function isNoParent(parent: unknown, child: Readonly<Record<string, unknown>>): boolean {
  if (!isRecord(parent)) return false;
  if (isRecord(child.product)) return parent.id === (child.product.id ?? idInHref(child.product.href));
  return parent.id === child.id || numberInId(parent.id) === Number(child.innerId);
}

export function parentLink(): Field<ShopRenterLink | null> {
  const schema = link();
  const description = descriptionOf(schema);
  return described(schema, {
    ...description,
    read(value, reading) {
      const parent = description.read(value, reading);
      return isNoParent(parent, reading.row) ? null : parent;
    },
  });
}

/** A row within another. When only its link comes, it has its `id`, and the other fields have their empty values. */
export function rowOrLink<Row>(inner: z.ZodMiniType<Row>): Field<Row> {
  return converted(withId, inner);
}

/** A related row that Extend resources include. Null when unset. */
export function included<Row>(inner: z.ZodMiniType<Row>): Field<Row | null> {
  return nullable(rowOrLink(inner));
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
