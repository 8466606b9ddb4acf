import { expect, test } from 'vitest';
import { readMoment, toDigits, toInstant, toWallClock } from '../../src/core/dates.js';

test.each([
  ['2026-01-15T12:00:00', 'Europe/Budapest', '2026-01-15T11:00:00'],
  ['2026-03-29T02:30:00', 'Europe/Budapest', '2026-03-29T01:30:00'],
  ['2026-03-29T03:00:00', 'Europe/Budapest', '2026-03-29T01:00:00'],
  ['2026-10-25T02:30:00', 'Europe/Budapest', '2026-10-25T00:30:00'],
  ['2026-10-25T03:00:00', 'Europe/Budapest', '2026-10-25T02:00:00'],
  ['2026-07-01T00:00:00', 'America/St_Johns', '2026-07-01T02:30:00'],
  ['2026-07-01T00:00:00', '+05:30', '2026-06-30T18:30:00'],
  ['2026-07-01T00:00:00', 'UTC', '2026-07-01T00:00:00'],
])('%s in %s is %s UTC', (wall, zone, utc) => {
  expect(toDigits(toInstant(readMoment(wall)!.ms, zone))).toBe(utc);
});

test('an unknown zone is named', () => {
  expect(() => toWallClock(0, 'Budapest')).toThrow(/"Budapest" is not a time zone/);
});
