import { ConfigError } from './errors.js';
import { show } from './values.js';

/** A `Date`, or text with a zone, is an instant. Text without one is the shop's local time. */
export type DateInput = Date | string;

/** A point in time. When `local`, `ms` is the shop's wall clock read as if it were UTC. */
export interface Moment {
  readonly ms: number;
  readonly local: boolean;
}

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const DAY = 24 * 60 * MINUTE;
const FIRST_MS = -62_135_510_400_000; // 0001-01-02
const LAST_MS = 253_402_300_799_000; // 9999-12-31T23:59:59
const ISO =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(\.\d{1,9})?)?(?:(Z)|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?)?$/i;

/** Reads ISO 8601 text. Undefined for other spellings, and for days and times that do not exist. */
export function readMoment(text: string): Moment | undefined {
  const match = ISO.exec(text.trim());
  if (!match) return undefined;
  const [, day, time = '00:00', seconds = '00', fraction = '0', utc, sign, hours = '0', minutes = '0'] = match;
  const digits = `${day}T${time}:${seconds}`;
  const wall = Date.parse(`${digits}Z`);
  // Date.parse rolls 30 February over into March.
  if (Number.isNaN(wall) || toDigits(wall) !== digits) return undefined;
  const offset = (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * MINUTE;
  return { ms: wall + Math.round(Number(fraction) * SECOND) - offset, local: !utc && !sign };
}

/** Reads a date that a caller gave to `name`, or says which forms are accepted. */
export function parseMoment(name: string, input: unknown): Moment {
  let moment: Moment | undefined;
  if (typeof input === 'string') moment = readMoment(input);
  else if (Object.prototype.toString.call(input) === '[object Date]') moment = { ms: Number(input), local: false };
  if (moment && moment.ms >= FIRST_MS && moment.ms <= LAST_MS) return moment;
  throw new ConfigError(
    `${name} cannot read ${show(input)} as a date. Pass a valid Date, a day in the shop's time (2026-01-31), ` +
      'a time there (2026-01-31T14:30:00), or an instant (2026-01-31T14:30:00Z, 2026-01-31T14:30:00+01:00).',
  );
}

/** Shops keep whole seconds, so a bound between two of them selects the same rows as the later one. */
export function ceilToSecond(ms: number): number {
  return Math.ceil(ms / SECOND) * SECOND;
}

/** `YYYY-MM-DDTHH:mm:ss`, with no fraction and no zone. */
export function toDigits(ms: number): string {
  return new Date(ms).toISOString().slice(0, 19);
}

const formats = /* @__PURE__ */ new Map<string, Intl.DateTimeFormat>();

function formatFor(timeZone: string): Intl.DateTimeFormat {
  let format = formats.get(timeZone);
  if (!format) {
    try {
      format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
    } catch {
      throw new ConfigError(`${show(timeZone)} is not a time zone. Use a name such as Europe/Budapest.`);
    }
    formats.set(timeZone, format);
  }
  return format;
}

/** How far a zone (`Europe/Budapest`, or a fixed `+05:30`) is ahead of UTC at an instant. */
export function zoneOffsetMs(instantMs: number, timeZone: string): number {
  const named = /^[+-]\d\d:\d\d$/.test(timeZone) ? timeZone : formatFor(timeZone).format(instantMs);
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /([+-])(\d\d):(\d\d)(?::(\d\d))?$/.exec(named) ?? [];
  return (sign === '-' ? -1 : 1) * ((Number(hours) * 60 + Number(minutes)) * MINUTE + Number(seconds) * SECOND);
}

/** What a zone's clocks show at an instant. */
export function toWallClock(instantMs: number, timeZone: string): number {
  return instantMs + zoneOffsetMs(instantMs, timeZone);
}

/** The instant at which a zone's clocks show a time. A repeated time is the earlier one; a skipped one moves forward. */
export function toInstant(wallMs: number, timeZone: string): number {
  const byOldOffset = wallMs - zoneOffsetMs(wallMs - DAY, timeZone);
  if (toWallClock(byOldOffset, timeZone) === wallMs) return byOldOffset;
  const byNewOffset = wallMs - zoneOffsetMs(wallMs + DAY, timeZone);
  return toWallClock(byNewOffset, timeZone) === wallMs ? byNewOffset : byOldOffset;
}
