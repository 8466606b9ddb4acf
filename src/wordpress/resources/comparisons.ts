/** How the replies of `wp/v2` spell what was written. */
import { isRecord } from '../../core/values.js';
import { type Rule, unchecked } from '../../query/compare.js';
import { isUnset, sameJson, sameScalar } from '../../query/same-value.js';
import { compareWithReply, moderation, orUnset, publication } from '../rest/compare.js';

/** A write's reply has the text as it is stored, beside the rendered one. */
const rawText: Rule = (sent, saved) =>
  typeof sent !== 'string' || !isRecord(saved) || saved.raw === undefined || sameScalar(sent, saved.raw);

/** Null resets a date to now. */
const date: Rule = orUnset;

/** A row that was read has both dates, and `date` wins. */
const dateGmt: Rule = (sent, _saved, place) => isUnset(sent) || 'date' in place.sent || undefined;

const address: Rule = (sent, saved) => sameScalar(sent, saved) || sameScalar(`http://${sent}`, saved);

/** Null resets a field to its default. */
const metaValue: Rule = (sent, saved) =>
  saved === undefined
    ? 'WordPress writes only keys that are registered with show_in_rest'
    : sent === null || sameJson(sent, saved);

const meta = () => ({ 'meta.*': metaValue });

/** Of posts, pages and media. */
export const compareEntry = () =>
  compareWithReply({
    ...meta(),
    title: rawText,
    content: rawText,
    excerpt: rawText,
    caption: rawText,
    description: rawText,
    date,
    date_gmt: dateGmt,
    status: publication,
    // A post without one gets the default category.
    categories: orUnset,
    post: (sent, saved) => sameScalar(sent || null, saved || null),
  });

export const compareTerm = () => compareWithReply(meta());

export const compareComment = () =>
  compareWithReply({ ...meta(), content: rawText, date, date_gmt: dateGmt, status: moderation, author_url: address });

export const compareUser = () =>
  compareWithReply({
    ...meta(),
    password: unchecked,
    url: address,
    // Empty stands for the site's language.
    locale: orUnset,
  });
