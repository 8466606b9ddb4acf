import { stringify } from 'csv-stringify/sync';
import { printable } from '../../core/values.js';
import { type Column, cellText, valueAt } from './columns.js';
import type { Encoder } from './encoder.js';

export interface CsvOptions {
  bom?: boolean;
  delimiter?: string;
  decimalComma?: boolean;
}

/** Spreadsheets skip leading blanks, and East Asian ones also take the full-width signs. */
const FORMULA = /^(?:\t|[\s\p{Cf}]*[=+\-@＝＋－＠])/u;
const NUMBER = /^-?\d+(?:[.,]\d+)?$/;
/** A pipe often ends on a terminal too. */
const CONTROL = /\r(?!\n)|[^\P{Cc}\t\r\n]/gu;

export function csvEncoder(columns: readonly Column[], options: CsvOptions, onTerminal: boolean): Encoder {
  const delimiter = options.delimiter === 'tab' ? '\t' : (options.delimiter ?? ',');
  // Quotes go round any usual delimiter, since a spreadsheet may split at its own. A lone empty cell needs them to be a row.
  const settings = { delimiter, quoted_match: /[,;\t\r\n]/, quoted_empty: columns.length === 1 || undefined };
  const encode = (records: string[][]): string => stringify(records, settings);

  function defuse(text: string): string {
    const safe = onTerminal ? printable(text) : text.replace(CONTROL, ' ');
    return FORMULA.test(safe) && !NUMBER.test(safe) ? `'${safe}` : safe;
  }

  const withComma = (value: unknown): string => String(value).replace(/^(-?\d+)\.(?=\d+$)/, '$1,');
  function cell(row: unknown, { path, numeric }: Column): string {
    const value = valueAt(row, path);
    // Commas cannot also part the items: 12,50, 3,00.
    return defuse(numeric && options.decimalComma ? cellText(value, withComma, '; ') : cellText(value));
  }

  let header = (options.bom ? '\ufeff' : '') + encode([columns.map(({ name }) => defuse(name))]);
  function page(rows: readonly unknown[]): string {
    const text = header + encode(rows.map((row) => columns.map((column) => cell(row, column))));
    header = '';
    return text;
  }
  return { page, end: () => header };
}
