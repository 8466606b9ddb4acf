import { ConfigError } from '../../core/errors.js';
import { htmlToText } from '../../core/html.js';
import { show } from '../../core/values.js';
import type { OrderNote } from '../../woocommerce/schemas/order.js';
import { refuseBlank } from '../commands/options.js';

const PLACEHOLDER = /\{(\w+)\}/g;
const PLACEHOLDERS = ['tracking', 'carrier', 'url', 'order'];

export interface ParcelNote {
  readonly text: string;
  /** The tracking number, by which the note is known again in any wording. */
  readonly mark: string | undefined;
}

/** Refuses a template that names what no line could fill in. */
export function checkTemplate(template: string, fields: readonly string[]): void {
  refuseBlank('--note', template);
  for (const [whole, name = ''] of template.matchAll(PLACEHOLDER)) {
    if (!PLACEHOLDERS.includes(name))
      throw new ConfigError(
        `--note has ${show(whole)}, but takes only ${PLACEHOLDERS.map((one) => `{${one}}`).join(', ')}.`,
      );
    if (name !== 'order' && !fields.includes(name))
      throw new ConfigError(`--note has ${whole}, but no column means that. Name it with --map 'HEADING=${name}'.`);
  }
}

/** Undefined for a line that has nothing to tell, or no tracking number for a template that needs one. */
export function noteOf(
  values: Record<string, string | undefined>,
  template: string | undefined,
): ParcelNote | undefined {
  const { tracking, carrier, url, note } = values;
  if (template?.includes('{tracking}') && !tracking) return undefined;
  const usual = tracking && `${carrier ? `${carrier} tracking` : 'Tracking'} number: ${tracking}`;
  const parts = template ? [template.replace(PLACEHOLDER, (_, name) => values[name] ?? '')] : [usual, url];
  const text = [...parts, note].filter(Boolean).join('\n').trim();
  return text === '' ? undefined : { text, mark: tracking && text.includes(tracking) ? tracking : undefined };
}

/** A note is HTML to the shop. */
export const asHtml = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('\\', '&#92;');

const wordsOf = (text: string): string =>
  ` ${(text.toLowerCase().match(/[\p{L}\p{N}]+(?:-[\p{L}\p{N}]+)*/gu) ?? [text]).join(' ')} `;

/** Whether a note that was written already says it. `1234` is not in `12345` or `1234-2`. */
export function says(written: string, { text, mark }: ParcelNote): boolean {
  const words = wordsOf(written);
  return words === wordsOf(text) || (mark !== undefined && words.includes(wordsOf(mark)));
}

/** A private note, such as a label plugin's, has told the customer nothing. */
export function isSent(note: ParcelNote, notes: readonly OrderNote[], isPrivate: boolean): boolean {
  return notes.some((one) => (isPrivate || one.customer_note) && says(htmlToText(one.note), note));
}
