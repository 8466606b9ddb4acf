/** Which of two versions of a row is kept. Where order cannot be told, the row is doubted, and a sync asks the shop. */
import type { Entry } from './entry.js';

/** What is known of a row. It outlives the row in the shop, and may exist without one in the table. */
export interface Known {
  readonly state: 'live' | 'trashed' | 'deleted';
  readonly version: number | null;
  /** Null when the table has no such row. */
  readonly hash: string | null;
  /** The shop's write counter when the row was last stored or seen. */
  readonly revision: number;
  readonly doubted: number;
}

export interface Verdict {
  readonly accept: boolean;
  readonly doubted: boolean;
}

export type Rule = (known: Known | undefined, entry: Entry) => Verdict;

/** Above zero if the entry is newer, and NaN if either has no version. */
function age(known: Known, entry: Entry): number {
  return (entry.version ?? Number.NaN) - (known.version ?? Number.NaN);
}

/**
 * For rows that were read from the shop, in requests sent after the revision `askedAt`.
 * A row that looks older may come from a stale cache. It may also be right: after a restore from a backup, or when
 * the stored one was stamped in the hour before the clocks went back. So it is doubted, unless `acceptOlder` is set.
 */
export function readAfter(askedAt: number, acceptOlder: boolean): Rule {
  return (known, entry) => {
    if (!known) return { accept: true, doubted: false };
    if (known.revision <= askedAt) {
      const accept = acceptOlder || !(age(known, entry) < 0);
      return { accept, doubted: !accept };
    }
    // Something else wrote the row while this one was on its way.
    if (known.state === 'deleted') return { accept: false, doubted: true };
    if (age(known, entry) > 0) return { accept: true, doubted: false };
    return { accept: false, doubted: known.doubted === 1 || known.hash !== entry.hash };
  };
}

/** For rows that a webhook delivered, which may come late, twice and in any order. */
export function delivered(change: string): Rule {
  return (known, entry) => {
    if (!known) return { accept: true, doubted: true };
    const isOlder = age(known, entry) < 0 || (entry.version === null && known.version !== null);
    if (isOlder) return { accept: false, doubted: true };
    // A deletion has no time, so only a restore is known to follow it.
    if (known.state === 'deleted') return { accept: change === 'restored', doubted: true };
    if (age(known, entry) > 0) return { accept: true, doubted: true };
    if (known.hash === entry.hash) return { accept: false, doubted: known.doubted === 1 };
    // Within one second, creation comes first and the trash last.
    return { accept: known.state === 'trashed' ? change === 'restored' : change !== 'created', doubted: true };
  };
}
