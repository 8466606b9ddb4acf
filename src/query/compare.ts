/** Compares a write with its reply, for any resource of any platform. */

import { readMoment } from '../core/dates.js';
import { redactDeep } from '../core/redact.js';
import { descriptionOf, type FieldDescription } from '../core/schema/description.js';
import { idOfRaw } from '../core/schema/read-row.js';
import { asList, asObject } from '../core/schema/readers.js';
import type { StandardSchema } from '../core/schema/standard.js';
import { didYouMean } from '../core/suggest.js';
import { isRecord, printable, show } from '../core/values.js';
import type { RawRow, Write } from './hooks.js';
import { isUnset, roundsTo, sameJson, sameScalar } from './same-value.js';

/** The object that holds the field which a rule judges. */
export interface Place {
  readonly sent: RawRow;
  readonly saved: RawRow;
  readonly isNew: boolean;
  /** The field came with a row that was read, so if it is derived, it may be out of date. */
  readonly wasRead: boolean;
}

/** True if the shop took the value. False, or the reason as text, if it did not. Undefined leaves it to the field's kind. */
export type Rule = (sent: unknown, saved: unknown, place: Place) => boolean | string | undefined;

/** What the kinds of a resource's fields do not tell. */
export interface Comparison {
  /**
   * By path, without indexes: `line_items.total`. One for `meta_data[]` judges each item, and gets the whole saved list.
   * One for `settings.*` judges each value of a record.
   */
  readonly rules?: Readonly<Record<string, Rule>> | undefined;
  /** Replies show amounts with fewer places than the shop stores. */
  readonly roundsMoney?: boolean | undefined;
}

/** One value that the shop did not take as given. */
export interface Difference {
  /** Within the input: `line_items.1.total`. */
  readonly path: string;
  readonly saved: unknown;
  readonly reason?: string | undefined;
  /** It is no free value, which could be a secret. */
  readonly isQuotable: boolean;
  /** For a key that looks misspelt: a sentence with the nearest field. */
  readonly hint?: string | undefined;
}

/** For a field that replies never show, such as a password, or that is an order rather than a value. */
export const unchecked: Rule = () => true;

/** One value, as the caller gave it, as it was checked, and as the shop has it. */
interface Node {
  readonly given: unknown;
  readonly sent: unknown;
  readonly saved: unknown;
  /** What the caller read here, where that is known. */
  readonly read?: unknown;
  readonly field: FieldDescription | undefined;
  readonly path: string;
  /** The path as rules spell it. */
  readonly pattern: string;
  readonly wasRead: boolean;
}

interface Walk extends Comparison {
  readonly isNew: boolean;
}

const join = (path: string, key: string | number): string => (path === '' ? String(key) : `${path}.${key}`);
const lastKey = (path: string): string => path.slice(path.lastIndexOf('.') + 1);
const twinOf = (key: string): string => (key.endsWith('_gmt') ? key.slice(0, -4) : `${key}_gmt`);

function ruleFor({ rules = {} }: Walk, pattern: string): Rule | undefined {
  return Object.hasOwn(rules, pattern) ? rules[pattern] : undefined;
}

function difference({ path, saved, field }: Node, reason?: string, hint?: string): Difference[] {
  const isFree =
    !field ||
    saved === undefined ||
    field.kind === 'json' ||
    typeof saved === 'object' ||
    /password|secret/i.test(path);
  return [{ path, saved, reason, hint, isQuotable: !isFree || saved === null }];
}

function judged(node: Node, verdict: boolean | string): Difference[] {
  return verdict === true ? [] : difference(node, verdict || undefined);
}

/** The input schema drops read-only fields. They are compared too, unless they only came along with a row that was read. */
function compareObject(node: Node, sent: RawRow, saved: RawRow, walk: Walk): Difference[] {
  const given = isRecord(node.given) ? node.given : {};
  const dropped = Object.keys(given).filter((key) => given[key] !== undefined && !(key in sent || twinOf(key) in sent));
  const isRow =
    node.wasRead || '_links' in given || ('id' in given && dropped.filter((key) => key !== 'id').length > 2);
  const read = isRecord(node.read) ? node.read : {};
  const isRecordField = node.field?.kind === 'record';

  return [...Object.keys(sent), ...dropped].flatMap((key) => {
    const value = key in sent ? sent[key] : given[key];
    const field = isRecordField ? node.field?.item : node.field?.fields?.get(key);
    const isShown = Object.hasOwn(saved, key);
    // A reply lacks a declared field when the key may not see it, which says nothing about the write.
    if (value === undefined || (key === 'id' && !walk.isNew) || (field && !isRecordField && !isShown)) return [];
    const isEdited = Object.hasOwn(read, key) && typeof value !== 'object' && !sameScalar(value, read[key]);
    const wasRead = isRow && !isEdited;
    const place = { sent, saved, isNew: walk.isNew, wasRead };
    const pattern = join(node.pattern, isRecordField ? '*' : key);
    const path = join(node.path, key);
    const child = {
      given: given[key],
      sent: value,
      saved: isShown ? saved[key] : undefined,
      read: read[key],
      field,
      path,
      pattern,
      wasRead,
    };
    const verdict = (ruleFor(walk, join(node.pattern, key)) ?? ruleFor(walk, pattern))?.(value, child.saved, place);
    if (verdict !== undefined) return judged(child, verdict);
    if (wasRead && !(field && key in sent)) return [];
    // The shop gives a new row its defaults.
    if (isUnset(value) && (walk.isNew || !isShown || !(key in sent))) return [];
    if (!isShown) {
      // The rules name the fields that can only be written.
      const ruled = Object.keys(walk.rules ?? {}).filter((rule) => rule === join(node.pattern, lastKey(rule)));
      const names = [...(node.field?.fields?.keys() ?? []), ...Object.keys(saved), ...ruled.map(lastKey)];
      const hint = names.includes(key)
        ? undefined
        : didYouMean(
            key,
            names.filter((name) => /^\w+$/.test(name)),
          );
      return difference(child, 'the reply has no such field', hint);
    }
    if (field?.kind === 'date' || field?.kind === 'utcDate') return judged(child, sameDate(value, key, saved));
    return compareValue(child, walk, place);
  });
}

function sameDate(sent: unknown, key: string, saved: RawRow): boolean {
  if (isUnset(sent)) return isUnset(saved[key]);
  const moment = readMoment(sent instanceof Date ? (sent.toJSON() ?? '') : String(sent));
  const shown = saved[moment?.local || key.endsWith('_gmt') ? key : twinOf(key)];
  if (!moment || shown === undefined) return true;
  return Math.abs((readMoment(String(shown))?.ms ?? Number.NaN) - moment.ms) < 1000;
}

function compareValue(node: Node, walk: Walk, place: Place): Difference[] {
  const { sent, saved, field } = node;
  if (sent === saved) return [];
  if (Array.isArray(sent) && field?.kind === 'list') return compareList(node, sent, walk, place);
  if (isRecord(sent) && (field?.fields || field?.kind === 'record')) {
    const held = asObject(saved);
    return isRecord(held) ? compareObject(node, sent, held, walk) : difference(node);
  }
  return judged(
    node,
    sameJson(sent, saved) || (field?.kind === 'money' && walk.roundsMoney === true && roundsTo(sent, saved)),
  );
}

/** Shops reorder lists, and add to them. So an item is paired by its id, or else with the saved one that is most like it. */
function compareList(node: Node, sent: readonly unknown[], walk: Walk, place: Place): Difference[] {
  const saved = [asList(node.saved) ?? []].flat();
  const given = Array.isArray(node.given) ? node.given : [];
  const idOf = (item: unknown): unknown => (isRecord(item) && item.id) || undefined;
  const itemAt = (index: number, held: unknown): Node => ({
    ...node,
    given: given[index],
    sent: sent[index],
    saved: held,
    read: [node.read].flat().find((item) => idOf(item) && idOf(item) === idOf(sent[index])),
    field: node.field?.item,
    path: join(node.path, index),
  });
  const rule = ruleFor(walk, `${node.pattern}[]`);
  if (sent.length === 0 && !rule) return judged(node, saved.length === 0);

  const free = new Set(saved.keys());
  const found = new Map<number, Difference[]>();
  function pair(index: number, candidates: readonly number[], accepts: (differences: Difference[]) => boolean): void {
    let best: { at: number; differences: Difference[] } | undefined;
    for (const at of candidates) {
      const differences = compareValue(itemAt(index, saved[at]), walk, place);
      if (!best || differences.length < best.differences.length) best = { at, differences };
      if (differences.length === 0) break;
    }
    if (!best || !accepts(best.differences)) return;
    found.set(index, best.differences);
    if (isRecord(sent[index])) free.delete(best.at);
  }

  for (const [index, item] of sent.entries()) {
    const verdict = rule?.(item, saved, place);
    if (verdict !== undefined) found.set(index, judged(itemAt(index, undefined), verdict || 'the reply lacks it'));
    else if (idOf(item))
      pair(
        index,
        [...free].filter((at) => sameScalar(idOf(item), idOf(saved[at]))),
        () => true,
      );
  }
  const unpaired = (): number[] => [...sent.keys()].filter((index) => !found.has(index) && !idOf(sent[index]));
  for (const index of unpaired()) pair(index, [...free], (differences) => differences.length === 0);
  // New items come last.
  for (const index of unpaired()) if (isRecord(sent[index])) pair(index, [...free].reverse(), () => true);
  return sent.flatMap((_, index) => found.get(index) ?? difference(itemAt(index, undefined), 'the reply lacks it'));
}

/** What the shop did not take as given. `schema` is that of the resource's rows. */
export function differencesOf(
  write: Write,
  saved: RawRow,
  schema: StandardSchema,
  comparison: Comparison,
): Difference[] {
  const { input: given, checked: sent, verb, before } = write;
  // If the row has not changed since the caller read it, a derived field that differs is an edit.
  const { date_modified_gmt: stamp, ...held } = before ?? {};
  const read = isRecord(given) && given.date_modified_gmt === `${stamp}Z` ? held : undefined;
  const root = { given, sent, saved, read, field: descriptionOf(schema), path: '', pattern: '', wasRead: false };
  return compareObject(root, sent, saved, { ...comparison, isNew: verb === 'create' });
}

/** Warns `ignored_input` for each difference, unless an earlier hook has warned about that part of the write. */
export function warnOfDifferences(
  write: Write,
  saved: RawRow,
  resource: { readonly name: string; readonly schema: () => StandardSchema },
  comparison: Comparison,
  secrets: readonly string[],
): void {
  const told = write.warnings.map(({ path }) => `${path}.`);
  const id = write.id ?? idOfRaw(saved);
  for (const found of differencesOf(write, saved, resource.schema(), comparison)) {
    if (told.some((prefix) => `${found.path}.`.startsWith(prefix))) continue;
    const path = printable(found.path);
    const original = found.isQuotable ? redactDeep(found.saved, secrets) : undefined;
    const why = found.reason ?? (found.isQuotable ? `it has ${show(original)}` : 'it has another value');
    const message = `The shop did not take ${path} of ${resource.name}${id === undefined ? '' : ` ${show(id)}`} as given: ${why}.${found.hint ?? ''}`;
    write.warn({ code: 'ignored_input', message, id, path, original });
  }
}
