/** Reads a table that people made into rows of values, and collects what it cannot be sure of. */
import { ConfigError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import type { Context } from '../context.js';
import { EXIT, Failure } from '../exit.js';
import { type Reading, Unclear } from './cells.js';
import { type FileOptions, readSheet } from './file.js';
import { type Field, type Header, Headings, type TableColumn } from './header.js';
import { misfitFinder } from './misfits.js';
import { type Line, MAX_ROWS, type Sheet, textOf } from './sheet.js';
import { type Measure, unitOf } from './units.js';

export interface TableOptions extends FileOptions {
  map?: string[];
  decimalMark?: 'comma' | 'point';
}

export interface TableRow {
  readonly line: number;
  /** By field. A blank cell has no entry. */
  readonly values: Record<string, unknown>;
}

export interface Problem {
  readonly line: number;
  readonly text: string;
}

export interface Table {
  readonly file: string;
  readonly header: Header;
  readonly rows: TableRow[];
  readonly problems: Problem[];
  /** Each unit that the file names, with the first line that does. */
  readonly units: { readonly measure: Measure; readonly unit: string; readonly line: number }[];
}

const MAX_LISTED = 20;
const SUM =
  /^(?:(?:grand|sub)[ -]?)?(?:totals?|sum|summe|gesamt(?:summe)?|(?:mind)?összesen|(?:vég)?összeg)(?: ?[:(].*)?$/iu;
/** All but ASCII and the letters that Windows' Western and Central European code pages share. */
const DOUBTFUL = /[^ -~\s\u00a0ÁÂÄÇÉËÍÎÓÔÖÚÜÝßáâäçéëíîóôöúüý]/;
const DOUBTFUL_IN_HUNGARIAN = /[^ -~\s\u00a0ÁÉÍÓÖŐÚÜŰáéíóöőúüű]/;

export async function readTable(
  { host, messages }: Context,
  file: string,
  fields: readonly Field[],
  options: TableOptions,
): Promise<Table> {
  const headings = new Headings(fields, options.map);
  const sheet = await readSheet(host, file, options, (lines) => headings.best(lines)?.columns.length ?? 0);
  const header = headings.find(file, sheet.lines);
  const body = sheet.lines.filter(({ number, cells }) => number > header.line.number && cells.some(textOf));
  if (body.length > MAX_ROWS) throw new ConfigError(`${file} has more than ${MAX_ROWS} rows. Split it.`);

  const unread = header.line.cells.filter(
    (cell, at) => textOf(cell) && !header.columns.some(({ index }) => index === at),
  );
  messages.note(`Columns: ${header.columns.map(({ heading, field }) => `${heading} → ${field.name}`).join(', ')}.`);
  if (unread.length > 0) messages.note(`Not read: ${unread.map(textOf).join(', ')}. --map HEADING=FIELD adds one.`);

  const table: Table = { file, header, rows: [], problems: [], units: [] };
  for (const column of header.columns) if (column.unit) addUnit(table, column, column.unit, header.line);
  const { sums, keyless } = readLines(table, body, sheet, options);
  if (sums.length > 0) messages.note(`Left out as a sum: ${lineList(sums)}.`);
  if (keyless.length > 0) {
    const key = header.columns.find(({ field }) => field.isKey)?.heading;
    messages.warn(`Left out, because ${key} is blank: ${lineList(keyless)}.`);
  }
  return table;
}

function lineList(numbers: readonly number[]): string {
  const more = numbers.length > MAX_LISTED ? ` and ${numbers.length - MAX_LISTED} more` : '';
  return `${numbers.length === 1 ? 'line' : 'lines'} ${numbers.slice(0, MAX_LISTED).join(', ')}${more}`;
}

function readLines(table: Table, body: readonly Line[], sheet: Sheet, { decimalMark }: TableOptions) {
  const { header, rows, problems } = table;
  const keys = header.columns.filter(({ field }) => field.isKey);
  const isHungarian = keys.some(({ heading }) => /szám/i.test(heading));
  const doubtful = sheet.isEncodingGuessed ? (isHungarian ? DOUBTFUL_IN_HUNGARIAN : DOUBTFUL) : undefined;
  const misfitOf = misfitFinder(header, body, sheet.delimiter);
  const [sums, keyless]: [number[], number[]] = [[], []];

  for (const { number, cells } of body) {
    const texts = cells.map(textOf);
    const misfit = misfitOf(texts);
    const given = keys.flatMap(({ index }) => texts[index] || []);
    const filled = header.columns.filter(({ index }) => texts[index]);
    const lower = texts.map((text) => text.toLowerCase());
    const headings = header.columns.filter(({ heading }) => lower.includes(heading.toLowerCase()));
    if (headings.some(({ field }) => field.isKey) && headings.length >= Math.min(2, header.columns.length)) {
      if (header.columns.every(({ index, heading }) => lower[index] === heading.toLowerCase())) continue;
      problems.push({ line: number, text: 'Another table starts here. Put it in a file of its own.' });
    } else if ((given.length > 0 ? given : texts).some((text) => SUM.test(text))) {
      sums.push(number);
    } else if (given.length === 0) {
      if (filled.length > 0) keyless.push(number);
    } else if (misfit) {
      problems.push({ line: number, text: misfit });
    } else {
      rows.push({ line: number, values: readCells(table, { number, cells }, filled, { decimalMark, doubtful }) });
    }
  }
  return { sums, keyless };
}

function readCells(table: Table, line: Line, filled: readonly TableColumn[], how: Omit<Reading, 'noteUnit'>) {
  const values: Record<string, unknown> = {};
  for (const column of filled) {
    const cell = line.cells[column.index] ?? '';
    function noteUnit(written: string): void {
      const unit = unitOf(written, column.field.measure);
      if (!unit) throw new Unclear('is not a number');
      addUnit(table, column, unit, line);
    }
    try {
      const value = column.field.read(cell, { ...how, noteUnit });
      if (value !== undefined && value !== '') values[column.field.name] = value;
    } catch (error) {
      if (!(error instanceof Unclear)) throw error;
      table.problems.push({ line: line.number, text: `${column.heading} ${show(cell, 60)} ${error.message}.` });
    }
  }
  return values;
}

function addUnit({ units }: Table, { field: { measure } }: TableColumn, unit: string, line: Line): void {
  if (measure && !units.some((known) => known.measure === measure && known.unit === unit))
    units.push({ measure, unit, line: line.number });
}

/** Ends the command if anything in the file is unclear. */
export function refuseProblems({ messages }: Context, { file, problems }: Table): void {
  if (problems.length === 0) return;
  const listed = [...problems].sort((a, b) => a.line - b.line).slice(0, MAX_LISTED);
  messages.error(
    `${file} is unclear in ${problems.length === 1 ? 'one place' : `${problems.length} places`}, so nothing was written.`,
    ...listed.map(({ line, text }) => `  line ${line}: ${text}`),
    ...(problems.length > MAX_LISTED ? [`  and ${problems.length - MAX_LISTED} more.`] : []),
  );
  throw new Failure('', EXIT.usage);
}
