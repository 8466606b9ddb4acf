import { type Finding, failed, ok, warning } from './finding.js';

const NOTICEABLE_MS = 60_000;
/** What WooCommerce allows an OAuth1 timestamp. */
const OAUTH1_WINDOW_MS = 15 * 60_000;

export function checkClock(skewMs: number | undefined, signsRequests: boolean): Finding {
  if (skewMs === undefined)
    return warning('clock', 'No reply had a fresh Date header, so the clocks were not compared.');
  const size = Math.abs(skewMs);
  if (size < NOTICEABLE_MS) return ok('clock', "This machine's clock and the shop's agree within a minute.");
  const detail = `This machine is ${Math.round(size / 60_000)} min ${skewMs > 0 ? 'ahead of' : 'behind'} the shop.`;
  const fix = 'Turn on time synchronisation (NTP) where the clock is wrong. OAuth1 fails beyond 15 minutes.';
  return (signsRequests && size > OAUTH1_WINDOW_MS ? failed : warning)('clock', detail, fix);
}
