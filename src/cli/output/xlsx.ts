import writeXlsxFile, { type Cell } from 'write-excel-file/node';
import { readMoment } from '../../core/dates.js';
import { placesOf } from '../../query/same-value.js';
import { EXIT, Failure } from '../exit.js';
import { type Column, cellText, valueAt } from './columns.js';
import type { Messages } from './messages.js';

const MAX_ROWS = 1_048_575;
const LONGEST_TEXT = 32_767;
/** Excel shows a longer one as #### in a cell that is formatted as text. */
const LONGEST_FORMATTED_TEXT = 255;
const WIDEST_COLUMN = 50;
/** A spreadsheet keeps 15 digits, and would drop a leading zero. */
const NUMBER = /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?$/;
/** Spreadsheets disagree about the days before this one. */
const FIRST_DAY_MS = Date.UTC(1900, 2, 1);

/** A workbook cannot be written in parts, so its rows wait in memory for `end`. */
export function xlsxEncoder(columns: readonly Column[], messages: Messages) {
  const sheet: Cell[][] = [columns.map(({ name }) => ({ ...textCell(name), fontWeight: 'bold' }))];
  const widths = columns.map(({ name }) => name.length);

  function cellOf(row: unknown, column: Column, index: number): Cell {
    const found = valueAt(row, column.path);
    const text = cellText(found);
    if (text === '') return null;
    widths[index] = Math.max(widths[index] ?? 0, Math.min(text.length, WIDEST_COLUMN));
    if (text.length > LONGEST_TEXT) {
      const message = `A cell holds ${LONGEST_TEXT} characters, so ${column.name} is cut. CSV and JSON keep all of it.`;
      messages.warnOnce({ code: 'cut_cell', path: column.name, message });
    }
    const value = Array.isArray(found) && found.length === 1 ? found[0] : found;
    return typedCell(value, column) ?? textCell(text.slice(0, LONGEST_TEXT));
  }

  return {
    page(rows: readonly unknown[]): string {
      for (const row of rows) sheet.push(columns.map((column, index) => cellOf(row, column, index)));
      if (sheet.length - 1 <= MAX_ROWS) return '';
      throw new Failure(`A sheet holds ${MAX_ROWS} rows. Export a shorter period, or CSV.`, EXIT.storage);
    },
    end(): Promise<Uint8Array> {
      // With room for the separators of thousands.
      const sized = widths.map((width) => ({ width: width + 3 }));
      return writeXlsxFile(sheet, { columns: sized, stickyRowsCount: 1 }).toBuffer();
    },
  };
}

/** Text becomes a number or a date only where its field is one, so that a postcode or a SKU stays as it is. */
function typedCell(value: unknown, { kind, numeric }: Column): Cell | undefined {
  if (typeof value === 'boolean') return { type: Boolean, value };
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  if ((numeric || typeof value === 'number') && NUMBER.test(String(value))) {
    const places = kind === 'money' ? Math.min(placesOf(value), 6) : 0;
    const format = kind === 'money' ? `#,##0${places > 0 ? '.' : ''}${'0'.repeat(places)}` : undefined;
    return { type: Number, value: Number(value), ...(format && { format }) };
  }
  // A cell has no zone: it shows the digits that the field has.
  const moment = kind === 'date' || kind === 'utcDate' ? readMoment(String(value)) : undefined;
  if (!moment || moment.ms < FIRST_DAY_MS) return undefined;
  const format = String(value).includes(':') ? 'yyyy-mm-dd hh:mm:ss' : 'yyyy-mm-dd';
  return { type: Date, value: new Date(moment.ms), format };
}

function textCell(text: string) {
  // In the file, _x0041_ means A unless its underscore is escaped in the same way.
  const value = text.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
  // The format keeps =1+1 or 007 as text when someone edits the cell.
  return { type: String, value, ...(text.length <= LONGEST_FORMATTED_TEXT && { format: '@' }) };
}
