/** Only a workbook has cells that are not text. */
export type Cell = string | number | boolean | Date | null;

export interface Line {
  /** As an editor or a spreadsheet shows it, from 1. */
  readonly number: number;
  readonly cells: readonly Cell[];
}

/** How many known headings the best header among these lines has. */
export type HeaderScore = (lines: readonly Line[]) => number;

export interface Sheet {
  readonly lines: readonly Line[];
  /** Lines can have too many cells, as when a decimal comma is not quoted. */
  readonly delimiter?: string | undefined;
  /** The text is in a legacy code page, and nothing says which. */
  readonly isEncodingGuessed?: boolean | undefined;
}

/** How far down the header may be. */
export const HEADER_LINES = 50;
export const MAX_FILE_MB = 20;
export const MAX_ROWS = 100_000;

const INVISIBLE_EDGE = /^[\s\p{Cf}]|[\s\p{Cf}]$/u;

/** Without the white space and invisible marks that copying leaves around a value. */
export function textOf(cell: Cell | undefined): string {
  let text = String(cell ?? '').trim();
  if (INVISIBLE_EDGE.test(text)) text = text.replace(/\p{Cf}/gu, '').trim();
  return text.normalize();
}
