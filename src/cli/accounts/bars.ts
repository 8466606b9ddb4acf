import { type Column, cellText, valueAt } from '../output/columns.js';
import type { Layout } from '../output/printer.js';
import { GAP, widthOf } from '../output/table.js';
import type { Row } from '../query/any-query.js';
import type { Tally } from './tally.js';

const EIGHTHS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];
const WIDEST = 40;
const NARROWEST = 4;
const BAR: Column = { name: '', path: ['bar'], numeric: false };

/** The revenue for a terminal: a bar for each period's gross, to the scale of its currency, and the totals. */
export function withBars(tally: Tally, layout: Layout, screenWidth: number): { rows: Row[]; layout: Layout } {
  const series = tally.series();
  const plain = series.flatMap(({ rows, total }) => [...rows, total]);
  const widthOfColumn = ({ name, path }: Column): number =>
    plain.reduce((widest, row) => Math.max(widest, widthOf(cellText(valueAt(row, path)))), widthOf(name));
  const used = layout.brief.reduce((width, column) => width + widthOfColumn(column) + GAP.length, 0);
  const room = Math.min(screenWidth - used, WIDEST);

  const rows = series.flatMap(({ rows, total }) => {
    const largest = rows.reduce((most, { gross }) => Math.max(most, Math.abs(Number(gross))), 0);
    const drawn = rows.map((row) => ({
      ...row,
      bar: room < NARROWEST ? '' : bar((Number(row.gross) / largest) * room),
    }));
    return rows.length > 1 ? [...drawn, total] : drawn;
  });
  return { rows, layout: room < NARROWEST ? layout : { ...layout, brief: [...layout.brief, BAR] } };
}

/** A period with more refunds than sales is shaded. */
function bar(length: number): string {
  if (length < 0) return '░'.repeat(Math.ceil(-length));
  const eighths = length > 0 ? Math.max(1, Math.round(length * 8)) : 0;
  return '█'.repeat(Math.floor(eighths / 8)) + EIGHTHS[eighths % 8];
}
