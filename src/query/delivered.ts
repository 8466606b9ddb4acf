import { ResponseError } from '../core/errors.js';
import type { ReadContext } from '../core/schema/read-row.js';
import type { QueryState } from './source.js';
import type { Direction } from './types.js';

export type RowId = number | string;

/** With `onInvalidRow`, a row without a readable id is known by its content, and has no place in the order of ids. */
export function idOrContent(
  idOf: (row: unknown) => RowId,
  state: QueryState,
  reading: ReadContext,
): (row: unknown) => RowId {
  if (!(state.onInvalidRow ?? reading.onInvalidRow)) return idOf;
  return (row) => {
    try {
      return idOf(row);
    } catch {
      return JSON.stringify(row);
    }
  };
}

export function isSortedById(ids: readonly RowId[], direction: Direction): boolean {
  const sign = direction === 'asc' ? 1 : -1;
  return ids.every((id, index) => typeof id === 'number' && (index === 0 || sign * (id - Number(ids[index - 1])) >= 0));
}

/** The rows that a scan has delivered. In the order of ids the last one stands for all; any other order keeps every id. */
export class Delivered {
  count = 0;
  readonly #name: string;
  readonly #ids = new Set<RowId>();
  #idOrder: Direction | undefined;
  #lastId: number | undefined;

  /** `lastId` continues an earlier scan in the order of ids. */
  constructor(name: string, idOrder?: Direction, lastId?: number) {
    this.#name = name;
    this.#idOrder = idOrder;
    this.#lastId = lastId;
  }

  get isById(): boolean {
    return this.#idOrder !== undefined;
  }

  /** Call it with each page. A plugin may override the order, which only matters once rows have been delivered by it. */
  checkOrder(ids: readonly RowId[]): void {
    if (
      !this.#idOrder ||
      isSortedById(
        ids.filter((id) => typeof id === 'number'),
        this.#idOrder,
      )
    )
      return;
    if (this.#lastId !== undefined)
      throw new ResponseError(
        `The shop stopped sorting ${this.#name} by id in mid-scan, so rows could be missed. A plugin or cache is changing the list.`,
      );
    this.#idOrder = undefined;
  }

  has(id: RowId): boolean {
    if (!this.#idOrder || typeof id === 'string') return this.#ids.has(id);
    if (this.#lastId === undefined) return false;
    return this.#idOrder === 'asc' ? id <= this.#lastId : id >= this.#lastId;
  }

  /** The rows that are new, which now count as delivered. */
  add<Row>(rows: readonly Row[], ids: readonly RowId[]): Row[] {
    return rows.filter((_, index) => {
      const id = ids[index] as RowId;
      if (this.has(id)) return false;
      if (this.#idOrder && typeof id === 'number') this.#lastId = id;
      else this.#ids.add(id);
      this.count++;
      return true;
    });
  }
}
