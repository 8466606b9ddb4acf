import stringWidth from 'string-width';
import { printable } from '../../core/values.js';
import { paint } from './color.js';
import { type Column, cellText, valueAt } from './columns.js';
import type { Encoder } from './encoder.js';

export interface Screen {
  /** Undefined when the output is not a terminal. Nothing is cut then. */
  readonly width: number | undefined;
  readonly color: boolean;
}

export const GAP = '  ';
const NARROWEST_TEXT = 10;
/** One long text must not pad every other row to its length. */
const WIDEST_PADDING = 80;

export function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : stringWidth(text);
}

/**
 * Streams, so the widths follow the rows seen so far. They only grow, and on a terminal the header is repeated when they do.
 * Text is cut to fit a terminal; a number never is.
 */
export function tableEncoder(columns: readonly Column[], screen: Screen): Encoder {
  const names = columns.map(({ name }) => printable(name));
  let wanted = names.map(widthOf);
  let widths: number[] = [];

  function line(cells: readonly string[]): string {
    const padded = cells.map((cell, index) => {
      const width = widths[index] ?? 0;
      const text = screen.width === undefined ? cell : cut(cell, width);
      const padding = ' '.repeat(Math.max(0, Math.min(width, screen.width ?? WIDEST_PADDING) - widthOf(text)));
      return columns[index]?.numeric ? padding + text : text + padding;
    });
    return padded.join(GAP).trimEnd();
  }

  function page(rows: readonly unknown[]): string {
    if (rows.length === 0) return '';
    const records = rows.map((row) => columns.map(({ path }) => printable(cellText(valueAt(row, path)))));
    wanted = wanted.map((width, index) =>
      records.reduce((widest, cells) => Math.max(widest, widthOf(cells[index] ?? '')), width),
    );
    const previous = widths;
    widths = fitWidths(wanted, columns, screen.width);
    const needsHeader = previous.length === 0 || (screen.width !== undefined && `${previous}` !== `${widths}`);
    const header = needsHeader ? [paint(screen.color, 'bold', line(names))] : [];
    return `${[...header, ...records.map(line)].join('\n')}\n`;
  }
  return { page, end: () => '' };
}

/** Narrows the widest text column until the line fits, or no text column can give more. */
function fitWidths(wanted: readonly number[], columns: readonly Column[], available: number | undefined): number[] {
  if (available === undefined) return [...wanted];
  const widths = wanted.map((width, index) => (columns[index]?.numeric ? width : Math.min(width, available)));
  const needed = widths.reduce((sum, width) => sum + width, GAP.length * (widths.length - 1));
  for (let excess = needed - available; excess > 0; excess--) {
    const texts = widths.map((width, index) => (columns[index]?.numeric ? 0 : width));
    const widest = Math.max(...texts);
    if (widest <= NARROWEST_TEXT) break;
    widths[texts.lastIndexOf(widest)] = widest - 1;
  }
  return widths;
}

const graphemes = new Intl.Segmenter();

function cut(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  let kept = '';
  let room = width - 1;
  for (const { segment } of graphemes.segment(text)) {
    room -= widthOf(segment);
    if (room < 0) break;
    kept += segment;
  }
  return `${kept}…`;
}

/** One row, with a line for each field. */
export function recordTable(row: unknown, columns: readonly Column[], { color }: Screen): string {
  const width = Math.max(...columns.map(({ name }) => widthOf(name)));
  const lines = columns.map(({ name, path }) => {
    const label = paint(color, 'bold', printable(name)) + ' '.repeat(width - widthOf(name));
    return `${label}${GAP}${printable(cellText(valueAt(row, path)))}`.trimEnd();
  });
  return `${lines.join('\n')}\n`;
}
