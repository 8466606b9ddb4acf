import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/node';
import { ConfigError } from '../../core/errors.js';
import { messageOf, show } from '../../core/values.js';
import type { Cell, HeaderScore, Sheet } from './sheet.js';

const MAX_UNPACKED_MB = 200;
const MAX_CELLS = 20_000_000;

/** The sheet that is named, or else the only one that has a header. */
export async function readWorkbook(
  file: string,
  bytes: Buffer,
  name: string | undefined,
  score: HeaderScore,
): Promise<Sheet> {
  const sheets = (await readAll(file, bytes)).map(({ sheet, data }) => ({
    name: sheet,
    lines: data.map((cells, index) => ({ number: index + 1, cells: cells as Cell[] })),
  }));
  const names = (some: typeof sheets): string => some.map((sheet) => show(sheet.name)).join(', ');
  if (name !== undefined) {
    const named = sheets.find((sheet) => sheet.name.toLowerCase() === name.toLowerCase());
    if (named) return named;
    throw new ConfigError(`${file} has no sheet ${show(name)}. It has ${names(sheets)}.`);
  }
  const fitting = sheets.filter(({ lines }) => score(lines) > 0);
  if (fitting.length > 1) throw new ConfigError(`${file} has tables on ${names(fitting)}. Choose one with --sheet.`);
  return fitting[0] ?? sheets[0] ?? { lines: [] };
}

async function readAll(file: string, bytes: Buffer) {
  try {
    const parts = unpack(file, bytes);
    const widths = zeroPaddings(strFromU8(parts['xl/styles.xml'] ?? new Uint8Array()));
    for (const [path, part] of Object.entries(parts).filter(([name]) => name.startsWith('xl/worksheets/'))) {
      const xml = strFromU8(part);
      checkExtent(file, xml);
      parts[path] = strToU8(asShown(xml, widths));
    }
    return await readXlsxFile(Buffer.from(zipSync(parts, { level: 0 })));
  } catch (error) {
    if (error instanceof ConfigError) throw error;
    throw new ConfigError(`${file} is not a readable .xlsx workbook (${messageOf(error)}). Save it as .xlsx or CSV.`);
  }
}

function unpack(file: string, bytes: Buffer): Record<string, Uint8Array> {
  let size = 0;
  return unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (!/\.(?:xml|rels)$/.test(name)) return false;
      size += originalSize;
      if (size <= MAX_UNPACKED_MB * 2 ** 20) return true;
      throw new ConfigError(`${file} is larger than ${MAX_UNPACKED_MB} MB when unpacked. Split it, or save it as CSV.`);
    },
  });
}

/** The library fills in every cell up to the last one with a value, so a stray one far out would use up the memory. */
function checkExtent(file: string, xml: string): void {
  let [rows, columns] = [0, 0];
  for (const [, letters = '', row] of xml.matchAll(/<c\s(?:[^<>]*?\s)?r="([A-Z]+)(\d+)"[^<>/]*>(?!<\/c>)/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0),
    );
    if (rows * columns > MAX_CELLS)
      throw new ConfigError(`${file} has a value as far out as ${letters}${row}. Clear it, or split the file.`);
  }
}

const attribute = (tag: string, name: string): string | undefined => new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1];

/** For each cell style, the digits that a format such as `00000` pads a number to, or 0. */
function zeroPaddings(styles: string): number[] {
  const formats = styles.match(/<numFmt\s[^<>]*>/g) ?? [];
  const codes = new Map(formats.map((tag) => [attribute(tag, 'numFmtId'), attribute(tag, 'formatCode') ?? '']));
  const cellStyles = styles.split(/<\/?cellXfs\b/)[1]?.match(/<xf\b[^<>]*>/g) ?? [];
  return cellStyles.map((tag) => /^00+$/.exec(codes.get(attribute(tag, 'numFmtId')) ?? '')?.[0].length ?? 0);
}

/**
 * The library reads an error, or a formula without a stored result, as a blank, and the SKU that shows as 007 as 7.
 * Such cells are turned into the text that a person sees.
 */
function asShown(xml: string, widths: readonly number[]): string {
  const cells = xml.split(/(?=<c[\s>])/).map((part) => {
    const end = part.indexOf('</c>');
    if (end < 0) return part;
    const [tag, content] = [part.slice(0, part.indexOf('>')), part.slice(0, end)];
    const type = attribute(tag, 't') ?? 'n';
    const value = /<v(?:\s[^<>]*)?>([^<]*)</.exec(content)?.[1] ?? '';
    const width = widths[Number(attribute(tag, 's'))];
    let text: string | undefined;
    if (type === 'e') text = value || '#VALUE!';
    else if (type === 'n' && value === '' && /<f[\s/>]/.test(content)) text = '#FORMULA!';
    else if (type === 'n' && width && /^\d{1,15}$/.test(value)) text = value.padStart(width, '0');
    return text === undefined ? part : `${tag.replace(/\st="\w*"/, '')} t="str"><v>${text}</v>${part.slice(end)}`;
  });
  return cells.join('');
}
