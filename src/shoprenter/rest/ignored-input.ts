/** Compares a write with its reply, as far as the documented replies allow. What cannot be judged is left out. */
import { descriptionOf, type FieldDescription } from '../../core/schema/description.js';
import { isRecord } from '../../core/values.js';
import { type Rule, unchecked, warnOfDifferences } from '../../query/compare.js';
import { isUnset } from '../../query/same-value.js';
import { decodeId, idInHref, isApiId } from '../schemas/ids.js';
import type { RawRow } from './replies.js';
import type { AfterWrite } from './resource.js';

/** The shop reformats phone numbers and never shows a password, and a webhook's URL must not reach a warning. */
const UNCHECKED = ['id', 'password', 'phone', 'telephone', 'url'];

/** A row may be linked to by its own id and shown under its outer id, or the other way round. */
const sameLink: Rule = (sent, saved) => {
  if (!isRecord(saved) || isUnset(saved)) return 'the link is unset';
  const ids = [(sent as RawRow).id, saved.id ?? idInHref(saved.href)];
  return !ids.every(isApiId) || decodeId(ids[0]) === decodeId(ids[1]) || 'it links to another row';
};

function rulesFor(row: FieldDescription, prefix = ''): [string, Rule][] {
  return [...(row.fields ?? [])].flatMap(([name, field]): [string, Rule][] => {
    if (UNCHECKED.includes(name)) return [[prefix + name, unchecked]];
    if (field.kind === 'list' && field.item) return rulesFor(field.item, `${prefix}${name}.`);
    return field.fields?.has('id') ? [[prefix + name, sameLink]] : [];
  });
}

/** Without unset values, for which the shop stores its defaults, and without nested fields of unknown kinds. */
function comparable(sent: unknown, field: FieldDescription | undefined): unknown {
  if (Array.isArray(sent)) return sent.map((item) => comparable(item, field?.item));
  if (!isRecord(sent) || !field?.fields) return sent;
  const known = Object.entries(sent).filter(([key, value]) => field.fields?.has(key) && value !== null && value !== '');
  return Object.fromEntries(known.map(([key, value]) => [key, comparable(value, field.fields?.get(key))]));
}

export const warnOfIgnoredInput: AfterWrite = (write, saved, { shop, resource }) => {
  const row = descriptionOf(resource.schema());
  const inputFields = (resource[write.verb]?.() as { shape?: object } | undefined)?.shape ?? {};
  // A field that neither our schemas nor the reply know is most likely misspelt.
  const unknown = Object.entries(write.body).filter(
    ([key]) => !(key in saved || key in inputFields || row.fields?.has(key) || UNCHECKED.includes(key)),
  );
  const sent = { ...(comparable(write.body, row) as RawRow), ...Object.fromEntries(unknown) };
  const comparison = { rules: Object.fromEntries(rulesFor(row)), roundsMoney: true };
  warnOfDifferences(
    { ...write, input: sent, checked: sent },
    saved,
    resource,
    comparison,
    shop.connection.reading.secrets,
  );
};
