import { ceilToSecond, type Moment, readMoment, toDigits, toWallClock, zoneOffsetMs } from '../../core/dates.js';
import type { Params } from '../../http/types.js';
import type { DateBound, QueryState } from '../../query/source.js';
import type { RawRow } from './replies.js';

/** Date bounds on the shop's wall clock, in whole seconds. */
type WallBounds = readonly { readonly bound: DateBound; readonly parameter: string; readonly ms: number }[];

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const DAY = 24 * 60 * MINUTE;

const isLower = (bound: DateBound): boolean => bound === 'after' || bound === 'modifiedAfter';

/**
 * Rows carry no zone, so the two passes of the hour that repeats in autumn cannot be told apart. An instant in either
 * moves to that hour's start: then a poll never loses a row, and adjoining ranges still meet.
 */
function wallClockOf({ ms, local }: Moment, timeZone: string | undefined): number {
  const instant = ceilToSecond(ms);
  if (local || !timeZone) return instant;
  const [early, late] = [zoneOffsetMs(instant - DAY, timeZone), zoneOffsetMs(instant + DAY, timeZone)];
  const repeats = (wall: number): boolean =>
    early > late && toWallClock(wall - early, timeZone) === wall && toWallClock(wall - late, timeZone) === wall;
  let wall = toWallClock(instant, timeZone);
  if (!repeats(wall)) return wall;
  wall -= wall % MINUTE;
  while (repeats(wall - MINUTE)) wall -= MINUTE;
  return wall;
}

/** Without a zone, instants are left in UTC. */
export function toWallBounds(
  dates: QueryState['dates'],
  parameters: Readonly<Record<string, DateBound>>,
  timeZone: string | undefined,
): WallBounds {
  return Object.entries(parameters).flatMap(([parameter, bound]) => {
    const moment = dates[bound];
    return moment ? { bound, parameter, ms: wallClockOf(moment, timeZone) } : [];
  });
}

/** Whether the API's bounds include their second is unknown. `wide` has every match either way, `narrow` only matches. */
export function boundParams(bounds: WallBounds, fit: 'wide' | 'narrow'): Params {
  const movesBack = (bound: DateBound): boolean => isLower(bound) === (fit === 'wide');
  return Object.fromEntries(
    bounds.map(({ bound, parameter, ms }) => [parameter, toDigits(movesBack(bound) ? ms - SECOND : ms)]),
  );
}

/** Drops the rows that only `wide` let in: those in the second just outside a bound. The API has judged the rest. */
export function isWithin(bounds: WallBounds, row: RawRow): boolean {
  return bounds.every(({ bound, ms }) => {
    const stamp = readMoment(String(row[bound.startsWith('modified') ? 'dateUpdated' : 'dateCreated']));
    return stamp?.ms !== (isLower(bound) ? ms - SECOND : ms);
  });
}
