import type { OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';

/** Each point that ShopRenter's docs leave open, with its plausible forms. The first is the default. */
export const QUIRKS = {
  /** By `innerId`; by last change, oldest or newest first; in a fixed jumble; or jumbled anew for each request. */
  order: ['ascending', 'descending', 'modified', 'modified-descending', 'scrambled', 'random'],
  /** A list without matches: no items, or error 40008. */
  noMatches: ['empty', 'error'],
  /** Whether date filters include their own second. */
  bounds: ['inclusive', 'exclusive'],
  /** What says how long a list is: `pageCount`, only the `last` link, or only `next`. */
  length: ['pageCount', 'last', 'next'],
  /** Whether replies come inside `{ response }`. */
  wrapper: ['none', 'response'],
  /** How an unset text or link is written. */
  empty: ['text', 'null', 'object', 'array'],
  /** A list of one row: an array, or the row alone. */
  oneItem: ['array', 'object'],
  /** `{ error: 40401, message }`, `{ error: { code, message } }` or `{ code, message }`. */
  errors: ['flat', 'nested', 'code'],
  /** What a PUT does to the nested lists that it does not mention. */
  omitted: ['kept', 'cleared'],
  /** The nested lists in the reply to a write. */
  writeReplies: ['rows', 'links'],
} as const;

/** The ways in which the real API may behave where that is unconfirmed. Code should work with each. */
export type ShopRenterQuirks = { -readonly [Name in keyof typeof QUIRKS]: (typeof QUIRKS)[Name][number] };

export function quirksRule(): rule.Rule<Partial<ShopRenterQuirks> | undefined> {
  const rules = Object.entries(QUIRKS).map(([name, forms]) => [name, rule.oneOf(forms)]);
  return rule.object(Object.fromEntries(rules) as OptionSchema<Partial<ShopRenterQuirks>>);
}

export function resolveQuirks(given: Partial<ShopRenterQuirks> = {}): ShopRenterQuirks {
  const chosen = Object.entries(QUIRKS).map(([name, forms]) => [
    name,
    given[name as keyof ShopRenterQuirks] ?? forms[0],
  ]);
  return Object.fromEntries(chosen);
}
