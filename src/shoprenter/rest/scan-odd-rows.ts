import { toId } from '../../core/schema/fields.js';
import { inChunks } from '../../core/values.js';
import type { RawPage, Signal } from '../../query/source.js';
import { keyOf, UnreadableId } from './list.js';
import { readAll } from './read-all.js';
import type { RawRow } from './replies.js';
import { type Scan, scanByInnerId } from './scan.js';

/**
 * For `onInvalidRow`. A row without a readable `innerId` has no place in the order that a scan relies on, so from there
 * the list is read whole. That row then goes beside the one before it in the API's order.
 */
export async function* scanPastOddRows(scan: Scan, signal: Signal): AsyncGenerator<RawPage> {
  const delivered = new Set<unknown>();
  try {
    for await (const page of scanByInnerId(scan, signal)) {
      for (const row of page.rows) delivered.add(keyOf(row as RawRow));
      yield page;
    }
  } catch (error) {
    if (!(error instanceof UnreadableId)) throw error;
    const rows = await readAll(scan.list, scan.maxSize, signal, { keep: scan.keep });
    const innerIds = rows.map((row) => toId(row.innerId));
    let place = innerIds.find((innerId) => typeof innerId === 'number') ?? 0;
    const placed = rows.map((row, index) => {
      const innerId = innerIds[index];
      if (typeof innerId === 'number') place = innerId;
      return { row, rank: scan.direction === 'asc' ? place : -place };
    });
    const rest = placed.filter(({ row }) => !delivered.has(keyOf(row))).sort((a, b) => a.rank - b.rank);
    for (const some of inChunks(rest, scan.maxSize)) yield { rows: some.map(({ row }) => row) };
  }
}
