import { show } from '../../core/values.js';
import type { Header } from './header.js';
import { type Line, textOf } from './sheet.js';

/** Says why the cells of a line of CSV may not be those that its writer meant, if that is so. */
export function misfitFinder(
  { line, columns }: Header,
  body: readonly Line[],
  delimiter: string | undefined,
): (texts: readonly string[]) => string | undefined {
  if (!delimiter) return () => undefined;
  const width = line.cells.length;
  // Some programs end each line but the header with a delimiter.
  const usualWidth = body.length > 1 && body.every(({ cells }) => cells.length > width) ? width + 1 : width;
  const beforeUnnamed = delimiter === ',' ? columns.filter(({ index }) => !textOf(line.cells[index + 1])) : [];

  /** Two stray quotes, such as ditto marks, make one cell of all that lies between them. */
  function joinsRows(text: string, index: number): boolean {
    if (!text.includes('\n') || !delimiter || width < 2) return false;
    const whole = delimiter.repeat(index) + text + delimiter.repeat(Math.max(0, width - 1 - index));
    return whole.split('\n').every((row) => row.split(delimiter).length === width);
  }

  return (texts) => {
    if (texts.slice(width).some(Boolean) || (delimiter === ',' && texts.length > usualWidth))
      return `It has ${texts.length} cells, and the header ${width}. A value that holds ${show(delimiter)} needs quotes.`;
    if (texts.some(joinsRows))
      return 'A quote joins it to the next line, which looks like a row of its own. Remove the quotes, or the line break.';
    for (const { index, heading, field } of beforeUnnamed) {
      const pair = texts.slice(index, index + 2).join(',');
      if (field.measure && /^-?\d+,\d+$/.test(pair))
        return `${heading} may be ${show(pair)}. Put that in quotes, or give the next column a heading.`;
    }
    return undefined;
  };
}
