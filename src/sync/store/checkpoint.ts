import type { SyncFeedName } from '../types.js';
import type { Writing } from './tracking.js';

/** How a resource stood in the shop just before a run read its first row. */
export interface Mark {
  /** What the lists cover, such as the statuses. A mark says nothing about other rows. */
  readonly scope: string;
  /** Any change that the run may have missed is dated at or after this, on the shop's clock. Undefined if unknown. */
  readonly watermark?: number | undefined;
  readonly highestId?: number | undefined;
  readonly total?: number | undefined;
  /** The length of the trash, where that is a list of its own. */
  readonly trashTotal?: number | undefined;
  /** Set when the rows from the watermark on fill more than a page. */
  readonly overlap?: OverlapCount | undefined;
  /** By how much `total` exceeds the known rows for a reason that a search could not remove, such as hidden rows. */
  readonly surplus?: number | undefined;
}

/** How many rows were dated at or after the watermark, at a time on the shop's clock. */
export interface OverlapCount {
  readonly at: number;
  readonly count: number;
}

/** Where one resource of one shop stands. Stored as JSON, in the transaction of the rows that it speaks of. */
export interface Checkpoint {
  /** From the last run that finished. */
  readonly mark?: Mark | undefined;
  readonly run?: Run | undefined;
}

/** A run that has not finished. */
export interface Run {
  /** Undefined to read everything. */
  readonly from?: Mark | undefined;
  readonly to: Mark;
  /** For a run that reads everything, the revision at its start. Rows not seen after that may have been deleted. */
  readonly fullFrom?: number | undefined;
  /** The list that is being read, and its last stored row. */
  readonly list: number;
  readonly after?: Position | undefined;
}

export interface Position {
  readonly id: number;
  readonly offset: number;
}

export function saveCheckpoint({ sql, shop }: Writing, resource: SyncFeedName, checkpoint: Checkpoint): Promise<void> {
  const finished = checkpoint.run ? undefined : { synced_at: new Date().toISOString() };
  const row = { shop, resource, checkpoint: JSON.stringify(checkpoint), ...finished };
  return sql.insert('sync_state', [row], ['shop', 'resource']);
}
