/** Readers of a cell that is not blank. Each gives the one value that it can mean, or throws `Unclear`. */
import { readMoment, toDigits } from '../../core/dates.js';
import { toDecimal } from '../../core/decimal.js';
import { type Cell, textOf } from './sheet.js';

/** Its message goes on from the quoted cell: `is not a number`. */
export class Unclear extends Error {}

export interface Reading {
  readonly decimalMark: 'comma' | 'point' | undefined;
  /** Matches a letter that another code page would read differently, if the file's is not known. */
  readonly doubtful: RegExp | undefined;
  /** Told of each unit that is written beside a number. */
  noteUnit(unit: string): void;
}

/** Undefined stands for a blank. */
export type Reader = (cell: NonNullable<Cell>, reading: Reading) => unknown;

/** `Regular price`, `regular_price` and `REGULAR-PRICE` are one name, and accents do not count. */
export const fold = (name: string): string =>
  name
    .normalize('NFD')
    .replace(/[^\p{L}\p{N}#%]/gu, '')
    .toLowerCase();

/** Without what exports add to keep a spreadsheet from running or respelling it: `'-3` and `="007"`. */
function unguarded(cell: Cell): string {
  if (cell instanceof Date) throw new Unclear('is a date. If the spreadsheet made it one, format the column as text');
  const text = textOf(cell).replace(/^'(?=[=+\-@\d])|^="(.*)"$/s, '$1');
  if (text === '#FORMULA!') throw new Unclear('is a formula without a stored result. Open the file, and save it again');
  if (/^#(?:N\/A|[\p{L}/0]+[!?]|HIÁNYZIK|NV|#+)$/u.test(text)) throw new Unclear("is a spreadsheet's error");
  return text;
}

/** A spreadsheet keeps 15 digits, and those after them are noise. */
const digitsOf = (number: number): string => toDecimal(Number(number.toPrecision(15))) as string;

export function text(cell: NonNullable<Cell>, { doubtful }: Reading): string {
  const value = typeof cell === 'number' ? digitsOf(cell) : unguarded(cell);
  if (value.includes('\ufffd'))
    throw new Unclear('has a damaged character. Check --encoding, or ask for the file again');
  if (!doubtful?.test(value)) return value;
  throw new Unclear(
    'depends on the code page, which the file does not name. Add --encoding windows-1250 (Central Europe), windows-1252 (Western) or another, or save it as UTF-8',
  );
}

/** Text of which every digit counts, such as a SKU. */
export function code(cell: NonNullable<Cell>, reading: Reading): string {
  const value = text(cell, reading);
  if (typeof cell === 'number' ? Math.abs(cell) >= 1e15 : /^\d(?:[.,]\d+)?E\+\d\d$/i.test(value))
    throw new Unclear('has lost digits in a spreadsheet. Format the column as text, and enter them again');
  return value.replace(/[\u00a0\u202f]/g, ' ');
}

const UNIT = '[\\p{L}\\p{Sc}]{1,6}\\.?';
const WITH_UNIT = new RegExp(`^(-?)(${UNIT})? ?([-+]?[\\d.,][\\d.,' ]*?)(?:[.,]-{1,2})? ?(${UNIT})?$`, 'u');
const MARKS = { comma: ',', point: '.' };

/** Decimal text. */
export function decimal(cell: NonNullable<Cell>, reading: Reading): string {
  if (typeof cell === 'number') return digitsOf(cell);
  const written = unguarded(cell).replace(/\s+/g, ' ').replace(/[−–—]/g, '-').replaceAll('’', "'");
  if (/^-?[\d.,]+e[-+]?\d+$/i.test(written)) throw new Unclear('has an exponent, so it may be rounded. Write it out');
  const [, sign = '', before, signed = '', after] = (written.length < 60 && WITH_UNIT.exec(written)) || [];
  const digits = signed.replace(/^[-+]/, '');
  const marks = reading.decimalMark ? [MARKS[reading.decimalMark]] : ['.', ','];
  const [one, other = one] = marks.flatMap((mark) => withDecimalMark(digits, mark) ?? []);
  if (one === undefined || (before && after) || (sign && signed !== digits))
    throw new Unclear(`is not a number${reading.decimalMark ? ` with a decimal ${reading.decimalMark}` : ''}`);
  if (one !== other) throw new Unclear(`may be ${one} or ${other}. Add --decimal-mark comma or --decimal-mark point`);
  const unit = before ?? after;
  if (unit) reading.noteUnit(unit);
  return (sign || signed.startsWith('-') ? '-' : '') + one;
}

/** Undefined unless the other marks part whole groups of three digits, or of two and then three, as in India. */
function withDecimalMark(digits: string, mark: string): string | undefined {
  const [whole = '', fraction, ...rest] = digits.split(mark);
  const isGrouped = /^[1-9]\d{0,2}([.,' ])(?:\d{3}\1)*\d{3}$|^[1-9]\d?(?:,\d\d)+,\d{3}$/.test(whole);
  if (rest.length > 0 || !(isGrouped || /^\d*$/.test(whole)) || !/^\d+$/.test(fraction ?? whole.charAt(0))) return;
  const plain = whole.replace(/\D/g, '').replace(/^0+/, '') || '0';
  return fraction === undefined ? plain : `${plain}.${fraction}`;
}

export const count: Reader = (cell, reading) => Number(decimal(cell, reading));

const YES = ['1', 'true', 'yes', 'y', 'igen', 'igaz', 'ja', 'wahr'];
const NO = ['0', 'false', 'no', 'n', 'nem', 'hamis', 'nein', 'falsch'];

/** The value that `words` has for the cell's, in any case. `yes` and `no` there stand for all their spellings. */
export function oneOf(words: Readonly<Record<string, unknown>>, advice?: string): Reader {
  const spellings = (word: string): string[] => (word === 'yes' ? YES : word === 'no' ? NO : [word]);
  const keyOf = (word: string): string => (/^-?\d/.test(word) ? word : fold(word));
  const values = new Map(
    Object.entries(words).flatMap(([word, value]) => spellings(word).map((one) => [keyOf(one), value] as const)),
  );
  return (cell) => {
    const key = keyOf(unguarded(cell));
    if (values.has(key)) return values.get(key);
    throw new Unclear(`is none of ${Object.keys(words).join(', ')}${advice ? `. ${advice}` : ''}`);
  };
}

export const flag = oneOf({ yes: true, no: false });

const DATE = /^(\d{1,4})([-./]) ?(\d\d?)\2 ?(\d{1,4})\.?(?:[T ]+(\d\d?):(\d\d)(?::(\d\d))?)?$/;

/** A time on the shop's clock. A day alone gets `time`. */
export function date(time: string): Reader {
  return (cell) => {
    if (cell instanceof Date) return toDigits(Math.round(+cell / 1000) * 1000).replace('T00:00:00', `T${time}`);
    const written = unguarded(cell);
    if (readMoment(written)?.local === false) return written;
    const [, first = '', mark, month = '', last = '', hour, minute, second = '00'] = DATE.exec(written) ?? [];
    const isYearFirst = first.length === 4;
    if (!isYearFirst && mark !== '.' && last.length === 4)
      throw new Unclear('does not say which is the month. Write it as 2026-01-31');
    const [year, day] = isYearFirst ? [first, last] : [last, first];
    const clock = hour === undefined ? time : `${hour.padStart(2, '0')}:${minute}:${second}`;
    const digits = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}T${clock}`;
    if (readMoment(digits)) return digits;
    throw new Unclear('is not a date such as 2026-01-31');
  };
}
