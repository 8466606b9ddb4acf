import { isUtf8 } from 'node:buffer';
import { CsvError, type Options, parse } from 'csv-parse/sync';
import { ConfigError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import { HEADER_LINES, type HeaderScore, type Line, type Sheet } from './sheet.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** Good enough to find the headings. A value with a letter that depends on this guess is refused. */
const GUESSED = 'windows-1250';

export function readCsv(file: string, bytes: Buffer, encoding: string | undefined, score: HeaderScore): Sheet {
  const marked = markedEncoding(bytes);
  const isEncodingGuessed = !marked && encoding === undefined && !isUtf8(bytes);
  // Joined files have marks inside, and DOS tools end a file with Ctrl-Z.
  const text = decode(bytes, marked ?? encoding ?? (isEncodingGuessed ? GUESSED : 'utf-8'))
    .replace(/\r+\n|\r/g, '\n')
    .replaceAll('\ufeff', '')
    .replaceAll('\x1a', '')
    .replace(/(?<!\0)\0+$/, '');
  if (text.includes('\0') || /^\s*(?:<[?!a-z]|%PDF)/i.test(text.slice(0, 200)))
    throw new ConfigError(
      `${file} is neither CSV nor an .xlsx workbook. Open it in a spreadsheet, and save it as one.`,
    );

  const start = { relax_quotes: true, skip_records_with_error: true, to_line: HEADER_LINES };
  const scores = DELIMITERS.map((delimiter) => score(split(text, delimiter, start)));
  const delimiter = DELIMITERS[scores.indexOf(Math.max(...scores))] as string;
  return { lines: splitAll(file, text, delimiter), delimiter, isEncodingGuessed };
}

/** Without a mark, UTF-16 shows in the zero halves of its ASCII characters. */
function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 3);
  if (start === 'efbbbf') return 'utf-8';
  if (start.startsWith('fffe')) return 'utf-16le';
  if (start.startsWith('feff')) return 'utf-16be';
  const zeros = [...bytes.subarray(0, 16)].flatMap((byte, at) => (byte === 0 ? at : []));
  if (zeros.length < 2) return undefined;
  return (zeros[0] as number) % 2 === 1 ? 'utf-16le' : 'utf-16be';
}

function decode(bytes: Buffer, encoding: string): string {
  try {
    // As a stream, because some versions of Node otherwise read windows-1252 as Latin-1, without the euro sign.
    return new TextDecoder(encoding).decode(bytes, { stream: true });
  } catch {
    throw new ConfigError(`--encoding takes a name such as windows-1250 or windows-1252, but got ${show(encoding)}.`);
  }
}

function split(text: string, delimiter: string, options: Options): Line[] {
  const lines: Line[] = [];
  let number = 1;
  parse(text, {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    ...options,
    on_record(cells: string[], { lines: last }) {
      if (cells.some((cell) => cell.trim() !== '')) lines.push({ number, cells });
      number = last + 1;
      return null;
    },
  });
  return lines;
}

/** Sloppy quoting, as in `12" pipe`, passes only where it cannot have swallowed a line. */
function splitAll(file: string, text: string, delimiter: string): Line[] {
  const openQuote = (line: unknown) => new ConfigError(`${file} has a quote that is not closed, from line ${line}.`);
  try {
    return split(text, delimiter, { trim: delimiter !== '\t' });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
  }
  let lines: Line[];
  try {
    lines = split(text, delimiter, { relax_quotes: true });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw openQuote(1 + text.split('\n').findIndex((line) => line.split('"').length % 2 === 0));
  }
  const joined = lines.find(({ cells }) => cells.some((cell) => String(cell).includes('\n')));
  if (joined) throw openQuote(joined.number);
  return lines;
}
