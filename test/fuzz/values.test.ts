import Big from 'big.js';
import fc from 'fast-check';
import { expect } from 'vitest';
import { parseMoment, readMoment, toInstant, toWallClock } from '../../src/core/dates.js';
import { toDecimal } from '../../src/core/decimal.js';
import { redact, redactStart } from '../../src/core/redact.js';
import { compileTemplate } from '../../src/webhooks/sender/template.js';
import { holds, soupOf, unlessRefused } from './runs.js';

const PLAIN = /^-?\d+(\.\d+)?$/;
const pad = (number, length = 2) => String(number).padStart(length, '0');
const between = (min, max) => fc.integer({ min, max });

holds(
  'a number becomes plain decimal text of the same value',
  fc.property(fc.double(), (number) => {
    const text = toDecimal(number);
    if (!Number.isFinite(number)) return text === undefined;
    return PLAIN.test(text!) && Number(text) === number;
  }),
);

holds(
  'text is read as an amount only if it is a number, and then digit for digit',
  fc.property(soupOf('0', '1', '9', '007', '12345678901234567890', '.', '-', '+', 'e', 'E-', ',', ' '), (text) => {
    const decimal = toDecimal(text);
    if (decimal === undefined) return !PLAIN.test(text);
    return PLAIN.test(decimal) && Big(decimal).eq(text.trim().replace(/^\+/, ''));
  }),
);

holds(
  'a date is read if and only if the calendar has it, as the instant that its offset gives',
  fc.property(
    fc.tuple(between(100, 9998), between(0, 13), between(0, 32), between(0, 25), between(0, 61), between(0, 61)),
    fc.option(between(-14 * 60, 14 * 60)),
    fc.constantFrom(':', ''),
    ([year, month, day, hour, minute, second], offset, colon) => {
      const size = Math.abs(offset ?? 0);
      const zone =
        offset === null ? '' : `${offset < 0 ? '-' : '+'}${pad(Math.floor(size / 60))}${colon}${pad(size % 60)}`;
      const text = `${pad(year, 4)}-${pad(month)}-${pad(day)}T${pad(hour)}:${pad(minute)}:${pad(second)}${zone}`;
      const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
      const days = [0, 31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31, 0][month]!;
      const exists = day >= 1 && day <= days && hour < 24 && minute < 60 && second < 60;
      const ms = Date.UTC(year, month - 1, day, hour, minute - (offset ?? 0), second);
      expect(readMoment(text)).toEqual(exists ? { ms, local: offset === null } : undefined);
    },
  ),
);

holds(
  'any other text is refused as a date, or starts with its year, month and day',
  fc.property(
    soupOf('2026-01-31', '0000-01-01', '01/02/2026', 'T', ' ', '14:30', ':59', '.5', 'Z', '+01', '-'),
    (text) => {
      const moment = unlessRefused(() => parseMoment('after()', text));
      return !moment || Math.abs(moment.ms - Date.parse(text.trim().slice(0, 10))) < 2 * 86_400_000;
    },
  ),
);

holds(
  "a zone's wall clock leads back to its instant, or to the earlier of two",
  fc.property(
    fc.constantFrom('Europe/Budapest', 'America/Santiago', 'Australia/Lord_Howe', 'Africa/Casablanca', '-03:30'),
    fc.tuple(between(2000, 2035), fc.constantFrom(2, 3, 8, 9), between(1, 31), between(0, 24 * 60)),
    (zone, [year, month, day, minute]) => {
      const instant = Date.UTC(year, month, day, 0, minute);
      const wall = toWallClock(instant, zone);
      const back = toInstant(wall, zone);
      return toWallClock(back, zone) === wall && back <= instant && instant - back <= 3_600_000;
    },
  ),
);

const shapeOf = (json) =>
  typeof json === 'object' && json ? Object.entries(json).map(([key, value]) => [key, shapeOf(value)]) : typeof json;
const templatePart = soupOf(
  '{customer_name}',
  '{order_id}',
  '{nope}',
  '\\',
  '\\u00',
  '\\"',
  '"',
  '{',
  '}',
  '1',
  '-',
  ',',
  ':',
);

holds(
  "a damaged template is refused, or gives JSON whose shape no customer's text changes",
  fc.property(
    fc.constantFrom('{"a":"%"}', '["%",1]', '[%]', '{"%":1}', '%'),
    templatePart,
    templatePart,
    (frame, part, name) => {
      const template = unlessRefused(() =>
        compileTemplate(
          'template',
          frame.replace('%', () => part),
        ),
      );
      const render = (customer_name) => shapeOf(JSON.parse(template!({ customer_name, order_id: '42' } as any)));
      if (template) expect(render(name)).toEqual(render('x'));
    },
  ),
);

const ESCAPES = [
  String,
  encodeURIComponent,
  (text) => encodeURIComponent(encodeURIComponent(text)),
  (text) => new URLSearchParams({ s: text }).toString().slice(2),
  (text) => JSON.stringify(text).slice(1, -1).replaceAll('/', '\\/'),
];

holds(
  'no part of a secret is left, however it is escaped and wherever the text was cut',
  fc.property(
    soupOf('/', '+', '=', '"', '\\', '&', ' ', '%', 'é', "'", '~', 'a'),
    fc.constantFrom(...ESCAPES),
    fc.nat(),
    (tail, write, cut) => {
      const secret = `Zq7${tail}!`;
      const text = `<p>${write(secret)}</p>`;
      expect(redact(text, [secret])).toBe('<p>[redacted]</p>');
      expect(redactStart(text.slice(0, cut % text.length), [secret])).not.toContain('Z');
    },
  ),
);
