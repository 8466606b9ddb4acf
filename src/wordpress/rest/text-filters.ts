/** WordPress cleans the text of a filter before it matches, and stores some texts escaped. */
import { ConfigError } from '../../core/errors.js';
import { unescapeHtml } from '../../core/html.js';
import { show, without } from '../../core/values.js';
import type { RawRow } from '../../query/hooks.js';
import { sliceOf } from '../../query/scan.js';
import type { QueryState, Source } from '../../query/source.js';
import type { BeforeRead } from './resource.js';

const SEARCHES = ['search', 'search_name_or_sku'];
const TEXTS = [...SEARCHES, 'search_sku', 'sku', 'created_via', 'slug'];
/** Past this, WordPress drops a search. */
export const MAX_SEARCH_BYTES = 1600;

const ENTITIES: Readonly<Record<string, string>> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": '#039' };
const escaped = (text: string, marks: RegExp): string => text.replace(marks, (mark) => `&${ENTITIES[mark]};`);
const oneLine = (text: string): string => text.replace(/[\r\n\t ]+/g, ' ').trim();

/** What WordPress's `sanitize_text_field` leaves of a text: no tags, no runs of spaces, and nothing like `%20`. */
export function sanitized(text: string): string {
  let clean = text.replace(/<[^<>]*>?/g, (run) => {
    if (!run.endsWith('>')) return escaped(run, /&(?!#?\w+;)|[<"']/g);
    return /^<\s/.test(run) ? run : '';
  });
  while (/%[\da-f]{2}/i.test(clean)) clean = clean.replace(/%[\da-f]{2}/gi, '');
  return oneLine(clean);
}

/** Refuses a text that the shop would clean down to no filter at all, and warns when it would drop a part of one. */
export const checkTexts: BeforeRead = (state, { connection, resource }) => {
  const filters = { ...state.filters };
  for (const key of TEXTS) {
    if (filters[key] === undefined) continue;
    const cleaned = [filters[key]].flat().map((given) => {
      const [text, clean] = [String(given), sanitized(String(given))];
      const subject = `the ${resource.name} filter ${key}, ${show(text)},`;
      const isEmpty = key === 'slug' ? !/\w|[^ -~]/.test(text) : clean === '' || (clean === '0' && text.trim() !== '0');
      if (isEmpty || (key === 'search' && new Blob([clean]).size > MAX_SEARCH_BYTES))
        throw new ConfigError(`The shop would read ${subject} as no filter, and return everything.`);
      if (key !== 'slug' && unescapeHtml(clean) !== unescapeHtml(oneLine(text))) {
        const message = `The shop reads ${subject} as ${show(clean)}: it drops tags, and a % with two hexadecimal digits.`;
        connection.api.settings.warn({ code: 'altered_filter', message });
      }
      return clean;
    });
    // The shop does not clean origins, and would take the `<` of one SKU and the `>` of another for a tag.
    const given = filters[key];
    if (Array.isArray(given) && (key === 'created_via' || (key === 'sku' && given.join().includes('<'))))
      filters[key] = cleaned;
  }
  return { ...state, filters };
};

/**
 * `&` and `>` are stored escaped in the names of terms, and in other rows as well, depending on who saved them. So a
 * search with either is tried in both spellings. `lists` reads the resource without this hook.
 */
export function searchBothSpellings(lists: Pick<Source, 'scan' | 'count'>): BeforeRead {
  return async (state, { connection, resource, signal }) => {
    const key = SEARCHES.find((name) => /[&<>]/.test(String(state.filters[name] ?? '')));
    if (!key) return state;
    const text = String(state.filters[key]);
    const spelt = (search: string): QueryState => ({ ...state, filters: { ...state.filters, [key]: search } });
    const spellings = [...new Set([text, escaped(sanitized(text), /&(?!#?\w+;)|>/g)])].map(spelt);
    const counts = await Promise.all(spellings.map((spelling) => lists.count(spelling, signal)));
    const found = spellings.filter((_, index) => counts[index]);
    if (found.length === 0 && /<(?![^<]*>)/.test(text)) {
      const message = `The shop searches ${resource.name} for &lt; in place of <, so ${show(text)} cannot find a row that holds < unescaped.`;
      connection.api.settings.warn({ code: 'altered_filter', message });
    }
    if (found.length < 2 || state.sort?.by === 'relevance') return found[0] ?? spellings.at(-1) ?? state;

    const ids = new Set<number>();
    for (const { filters, params, dates, fresh } of found) {
      const { rows } = await sliceOf(lists.scan({ filters, params, dates, fresh, fields: ['id'] }, signal));
      for (const row of rows) ids.add(Number((row as RawRow).id));
    }
    const include = ((state.filters.include as number[] | undefined) ?? [...ids]).filter((id) => ids.has(id));
    // The list of products holds variations only beside these searches, so they stay, as a search for the words alone.
    const keepsWords = key !== 'search' || 'search_fields' in state.filters;
    const words = keepsWords && { [key]: text.replace(/&(?:amp;)?|>/g, ' ').trim() || '&' };
    return { ...state, filters: { ...without(state.filters, key, 'exclude'), ...words, include } };
  };
}
