import fc from 'fast-check';
import { expect, it } from 'vitest';
import { beforeClockChange, watermarkOf } from '../../src/sync/feeds/watermark.js';
import { HOUR, MINUTE } from '../contract/sync-support.js';

const NOW = Date.parse('2021-06-01T10:00:00Z');

it("stays an overlap behind the shop's clock, whatever the rows say", () => {
  const time = fc.option(fc.integer({ min: -900, max: 900 }).map((seconds) => NOW + seconds * 1000));
  fc.assert(
    fc.property(
      fc.array(time, { maxLength: 100, size: 'max' }),
      (times) => (watermarkOf(times, NOW, MINUTE) ?? 0) <= NOW - MINUTE,
    ),
    { seed: 1 },
  );
});

it('trusts the newest row over a Date header that runs ahead', () => {
  expect(watermarkOf([NOW - HOUR, NOW], NOW + 9 * HOUR, MINUTE)).toBe(NOW - MINUTE);
});

it('passes a settled bulk edit only when the shop tells the time', () => {
  const bulk = Array(100).fill(NOW);
  expect(watermarkOf(bulk, NOW + HOUR, MINUTE)).toBe(NOW + 1000);
  expect(watermarkOf(bulk, undefined, MINUTE)).toBe(NOW - MINUTE);
});

it('steps back only before the clocks do, or when the zone is unknown', () => {
  const autumn = Date.parse('2021-10-31T00:50:00Z');
  const spring = Date.parse('2021-03-28T00:50:00Z');
  expect([autumn, spring, NOW].map((time) => time - beforeClockChange(time, 'Europe/Budapest'))).toEqual([HOUR, 0, 0]);
  expect(beforeClockChange(NOW, undefined)).toBe(NOW - 3 * HOUR);
});
