import { ConfigError } from 'storewire';
import { describe, expect, test } from 'vitest';
import { json, scripted } from '../../support/http.js';
import { connect } from '../../support/things.js';

function datesOf(build, resource?) {
  const { orderby, order, per_page, ...dates } = build(connect({ resource }).things).toRequest().query;
  return dates;
}

describe('date bounds', () => {
  test.each([
    [(q) => q.after('2026-01-01'), { after: '2025-12-31T23:59:59' }],
    [(q) => q.where('after', '2026-01-01'), { after: '2025-12-31T23:59:59' }],
    [(q) => q.before('2026-01-01 10:30'), { before: '2026-01-01T10:30:00' }],
    [(q) => q.before(new Date('2026-01-01T00:00:01.000Z')), { before: '2026-01-01T00:00:01', dates_are_gmt: 'true' }],
    [(q) => q.before('2026-01-01T00:00:01.200Z'), { before: '2026-01-01T00:00:02', dates_are_gmt: 'true' }],
    [(q) => q.after('2026-01-01T00:00:01.200Z'), { after: '2026-01-01T00:00:01', dates_are_gmt: 'true' }],
    [
      (q) => q.modifiedAfter('2026-06-01T12:00:00+02:00'),
      { modified_after: '2026-06-01T09:59:59', dates_are_gmt: 'true' },
    ],
    [
      (q) => q.after('2026-01-01').modifiedBefore('2026-02-01T00:00:00Z'),
      { after: '2025-12-31T23:59:59', modified_before: '2026-02-01T00:00:00Z' },
    ],
  ])('are sent in the form that the shop reads rightly (%#)', (build, expected) => {
    expect(datesOf(build)).toEqual(expected);
  });

  test('carry a Z where the API has no flag', () => {
    expect(datesOf((q) => q.before(new Date(0)), { gmtFlag: false })).toEqual({ before: '1970-01-01T00:00:00Z' });
  });

  test.each(['01/02/2026', '2026-02-30', '2026-01-01T24:00:00', 'yesterday', '', undefined, 1767225600, new Date('x')])(
    'refuse %o and show the accepted forms',
    (input) => {
      expect(() => datesOf((q) => q.after(input))).toThrow(ConfigError);
      expect(() => datesOf((q) => q.after(input))).toThrow('2026-01-31T14:30:00Z');
    },
  );

  test.each([
    ['2026-03-29T03:00:00', '2026-03-29T00:59:59'],
    ['2026-10-25T03:00:00', '2026-10-25T01:59:59'],
    ['2026-06-01T03:00:00', '2026-06-01T02:59:59'],
  ])('are exact when %s may follow a change of the clocks', async (local, sent) => {
    const fetch = scripted(json({ timezone_string: 'Europe/Budapest', gmt_offset: 1 }), json([]));
    await connect({ fetch }).things.after(local).get();
    expect(fetch.calls[1].url.searchParams.get('after')).toBe(sent);
  });
});

test('a site with a fixed offset has that as its zone, and is asked once', async () => {
  const fetch = scripted(json({ timezone_string: '', gmt_offset: '-3.5' }));
  const { connection } = connect({ fetch });
  expect([await connection.timeZone(undefined), await connection.timeZone(undefined)]).toEqual(['-03:30', '-03:30']);
  expect(fetch.calls).toHaveLength(1);
});

test('the zone is asked for without credentials, and with them only if the site is closed', async () => {
  const fetch = scripted(json({ code: 'rest_login_required', message: 'No.' }, 401), json({ timezone_string: 'UTC' }));
  expect(await connect({ fetch }).connection.timeZone(undefined)).toBe('UTC');
  expect(fetch.calls.map(({ headers }) => headers.has('authorization'))).toEqual([false, true]);
});

test('exclude is taken out of include, since the shop would ignore it', async () => {
  const fetch = scripted(json([]));
  await connect({ fetch }).things.where('include', [1, 2, 3]).where('exclude', 2).get();
  expect(fetch.calls[0].url.search).toMatch(/^\?include=1%2C3&orderby/);
});
