/** The comparison of a write with its reply, and the rules that all of WordPress's routes share. */
import { unescapeHtml } from '../../core/html.js';
import { without } from '../../core/values.js';
import { type Comparison, type Rule, warnOfDifferences } from '../../query/compare.js';
import { isUnset } from '../../query/same-value.js';
import type { AfterWrite } from './resource.js';

/** The last of a resource's `afterWrite` hooks. */
export function compareWithReply(rules: Comparison['rules'] = {}, roundsMoney = false): AfterWrite {
  const comparison = { rules: { slug, ...rules }, roundsMoney };
  return (write, saved, { connection, resource, filters }) => {
    const shown = 'include_meta' in filters || 'exclude_meta' in filters ? without(saved, 'meta_data') : saved;
    warnOfDifferences(write, shown, resource, comparison, connection.api.reading.secrets);
  };
}

/** Letters whose stand-in in a slug depends on the site's language: ö may be o or oe. */
const RESPELT = /[äöüåæœøßđłþð·]/iu;

/** Whether WordPress could have made the one slug from the other. */
export function sameSlug(sent: unknown, saved: unknown): boolean {
  const letters = (slug: unknown): string => {
    const text = unescapeHtml(String(slug))
      .replace(/__trashed$/, '')
      .replaceAll('&', '');
    const decoded = new URLSearchParams(`v=${text}`).get('v') ?? text;
    return decoded
      .normalize('NFD')
      .replace(/[^\p{L}\p{N}]/gu, '')
      .toLowerCase();
  };
  const digits = (slug: unknown): string => letters(slug).replace(/\D/g, '');
  return (
    letters(sent) === letters(saved) ||
    (RESPELT.test(String(sent)) && !isUnset(saved) && digits(sent) === digits(saved))
  );
}

/** An empty slug asks for one made from the name. One that is taken gets a number, which is worth a warning. */
const slug: Rule = (sent, saved) => isUnset(sent) || sameSlug(sent, saved);

/** The statuses of comments and reviews. The two that start with `un` restore whichever there was before. */
export const moderation: Rule = (sent, saved) =>
  sent === 'unspam' || sent === 'untrash' || (sent === 'approve' ? saved === 'approved' : undefined);

/** A post or product that is dated ahead is scheduled, and one that is not is published. */
export const publication: Rule = (sent, saved) => (sent === 'publish' && saved === 'future') || undefined;

/** An empty value asks for the shop's default. */
export const orUnset: Rule = (sent) => isUnset(sent) || undefined;
