import { zoneOffsetMs } from '../../core/dates.js';

const SECOND_MS = 1000;
/** No zone has turned its clocks back by more at once. */
const LONGEST_CLOCK_CHANGE_MS = 3 * 3_600_000;
/** Reading this many rows again costs no further request. */
const CHEAP_OVERLAP_ROWS = 50;

/**
 * Where the next run starts, from the newest modification times before a scan and the `Date` header that came with them.
 *
 * The newest row is the better clock: the header may be a proxy's. The header sets aside rows dated in the future,
 * as scheduled posts are, and keeps a bulk edit that has long settled from being read again on every run.
 */
export function watermarkOf(
  times: readonly (number | null)[],
  shopTime: number | undefined,
  overlapMs: number,
): number | undefined {
  const now = shopTime ?? Date.now();
  const past = times.filter((time): time is number => time !== null && time <= now).sort((a, b) => b - a);
  const [newest] = past;
  if (newest === undefined) return undefined;
  const oldestCheap = past[CHEAP_OVERLAP_ROWS];
  if (oldestCheap === undefined || shopTime === undefined) return newest - overlapMs;
  return Math.max(newest - overlapMs, Math.min(oldestCheap + SECOND_MS, shopTime - overlapMs));
}

/** For filters that compare local times: what changes after the clocks go back is dated before the watermark. */
export function beforeClockChange(watermark: number, zone: string | undefined): number {
  if (zone === undefined) return watermark - LONGEST_CLOCK_CHANGE_MS;
  const setBack = zoneOffsetMs(watermark, zone) - zoneOffsetMs(watermark + LONGEST_CLOCK_CHANGE_MS, zone);
  return watermark - Math.max(0, setBack);
}
