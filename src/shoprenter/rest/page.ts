import type { Signal } from '../../query/source.js';
import type { Direction } from '../../query/types.js';
import { innerIdOf, type List } from './list.js';
import type { RawRow } from './replies.js';
import { MIN_SAMPLE, orderOf } from './scan.js';

/** One numbered page by `innerId`, or undefined if the API's order does not allow finding it without reading every row. */
export async function pageByInnerId(
  list: List,
  direction: Direction,
  perPage: number,
  page: number,
  signal: Signal,
): Promise<{ rows: RawRow[]; total: number } | undefined> {
  const { name } = list;
  const start = (page - 1) * perPage;
  const first = await list.load(0, Math.max(MIN_SAMPLE, perPage), { signal });
  if (first.isLast) {
    const rows = first.rows.toSorted((a, b) => innerIdOf(name, a) - innerIdOf(name, b));
    if (direction === 'desc') rows.reverse();
    return { rows: rows.slice(start, start + perPage), total: rows.length };
  }

  const listOrder = orderOf(name, first.rows);
  const total = listOrder && (await list.count(signal));
  if (total === undefined) return undefined;
  if (start >= total) return { rows: [], total };

  const end = Math.min(total, start + perPage);
  const [from, to] = listOrder === direction ? [start, end] : [total - end, total - start];
  const { size } = first;
  const firstPage = Math.floor(from / size);
  const covering: RawRow[] = [];
  for (let index = firstPage; index * size < to; index++)
    covering.push(...(index === 0 ? first : await list.load(index, size, { signal })).rows);
  if (orderOf(name, firstPage === 0 ? covering : [...first.rows, ...covering]) !== listOrder) return undefined;

  const rows = covering.slice(from - firstPage * size, to - firstPage * size);
  return { rows: listOrder === direction ? rows : rows.reverse(), total };
}
