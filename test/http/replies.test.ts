import { ApiError, AuthError, BlockedError, ResponseError } from 'storewire';
import { describe, expect, test } from 'vitest';
import { oauth1Auth } from '../../src/auth/oauth1.js';
import { queryKeysAuth } from '../../src/auth/query-keys.js';
import { everyRendering, failureOf, html, json, scripted } from '../support/http.js';
import { connect, SECRET } from '../support/things.js';

const LIST = '[{"id":2,"status":"a ] \\" <!-- <script> ["},{"id":1,"tags":[]}]';
const NOTICE = '<br />\n<b>Warning</b>:  Undefined array key "x" in <b>/srv/plugin.php</b> on line <b>12</b><br />\n';

describe('text around the JSON', () => {
  test.each([
    ['byte-order marks', `\ufeff\ufeff${LIST}`],
    ['a PHP notice', NOTICE + LIST],
    ['a notice with brackets', `Deprecated: $items[] and ["key"] or {closure} in a.php on line 3\n${LIST}`],
    ['a stack trace with a cut-off argument', `#0 a.php(3): f('{"id":1,"na...')\n${LIST}`],
    ['a notice after it', LIST + NOTICE],
    ["a cache's comment", `${LIST}\n<!-- Cached by a plugin {"hit":true} [] -->`],
    ['a script before it', `<script>var queue = [];</script><style>a{}</style>${LIST}`],
    ['a stray object before it', `{"debug":[]}\n${LIST}`],
    ['stray characters', `?>x${LIST}0`],
  ])('is ignored with a warning: %s', async (_, body) => {
    const { things, warnings } = connect({ fetch: scripted(html(body)) });
    expect((await things.get()).map((row) => row.id)).toEqual([2, 1]);
    expect(warnings).toMatchObject([{ code: 'noisy_reply' }]);
  });

  test('an empty list after a notice is still an empty list', async () => {
    expect(await connect({ fetch: scripted(html(`${NOTICE}[]`)) }).things.get()).toEqual([]);
  });

  test('a wrong content type is reported', async () => {
    const { things, warnings } = connect({ fetch: scripted(html(LIST)) });
    expect(await things.get()).toHaveLength(2);
    expect(warnings).toMatchObject([{ code: 'noisy_reply' }]);
  });

  test('a list with number keys is a list', async () => {
    expect(await connect({ fetch: scripted(json({ 0: { id: 2 }, 2: { id: 1 } })) }).things.get()).toHaveLength(2);
  });

  test.each([
    ['a cut-off list', LIST.slice(0, -1)],
    ['a list cut off after an empty one', '[{"id":1,"tags":[]'],
    ['a list without its start', '"tags":[]}]'],
    ['a list without its start, with rows in it', 'a","line_items":[{"id":7}],"tags":"x"}]'],
    ['a fatal error inside the list', `[{"id":1,"tags":[],${NOTICE}`],
    ['two lists', `${LIST}\n${LIST}`],
    ['a notice that mentions a list', 'Fatal error: [] operator not supported for strings'],
    ['a notice that ends in one', 'Fatal error: cannot use $rows[]'],
    ['a page with a script', '<!doctype html><script>window.queue = []</script>'],
    ['a page with a form', '<html><input name="ids[]"><p>[]<p></html>'],
    ['an object', '{"rows":[]}'],
    ['an empty object', '{}'],
    ['null', 'null'],
    ['nothing', ''],
    ['a million brackets', '['.repeat(1_000_000)],
    ['many small values', '{"a":x} '.repeat(200_000)],
  ])('%s is an error, never an empty list', async (_, body) => {
    await expect(connect({ fetch: scripted(html(body)) }).things.get()).rejects.toThrow(ResponseError);
  });
});

describe('something other than the API', () => {
  test.each([
    html('<html><meta http-equiv="refresh" content="0;/.well-known/sgcaptcha/"></html>', 202),
    html('<html><title>Just a moment...</title></html>', 403),
    html('<html><title>Just a moment...</title></html>', 503),
    html('<h1>Forbidden</h1>', 403),
    html('Not Acceptable', 406),
    html('', 455),
    html('', 599),
    json({ message: 'Access denied by Imunify360 bot-protection.' }),
  ])('a firewall is a BlockedError, and is not retried (%#)', async (reply) => {
    const fetch = scripted(reply);
    await expect(connect({ fetch, retries: 3 }).things.get()).rejects.toThrow(BlockedError);
    expect(fetch.calls).toHaveLength(1);
  });

  test.each([403, 405, 501])('a %i page for PUT or DELETE suggests methodOverride', async (status) => {
    const { things } = connect({ fetch: scripted(html('<h1>No</h1>', status)) });
    await expect(things.update(1, {})).rejects.toThrow(/methodOverride/);
    await expect(things.delete(1)).rejects.toThrow(/methodOverride/);
    await expect(things.create({})).rejects.not.toThrow(/methodOverride/);
  });

  test.each([200, 404])("the site's own page with %i suggests permalinks", async (status) => {
    const page = '<!DOCTYPE html><title>My shop</title><script src="/wp-content/recaptcha.js"></script>';
    await expect(connect({ fetch: scripted(html(page, status)) }).things.get()).rejects.toThrow(
      /My shop.*Permalinks.*apiPath/,
    );
  });
});

describe("the API's own errors", () => {
  const body = {
    code: 'bad',
    message: '<b>Coupon</b> &quot;x&quot;\u001b[2J',
    data: { status: 400, params: { a: 'Why.' } },
  };

  test.each([
    ['alone', json(body, 400)],
    ['after a notice', html(NOTICE + JSON.stringify(body), 400)],
    ['with status 200', json(body)],
  ])('are read %s', async (_, reply) => {
    const error = await failureOf(connect({ fetch: scripted(reply) }).things.find(1));
    expect(error).toBeInstanceOf(ApiError);
    expect(error).toMatchObject({
      code: 'bad',
      details: body.data,
      message: expect.stringContaining('Coupon "x" [2J. Why.'),
    });
  });

  test('403 is an AuthError', async () => {
    await expect(connect({ fetch: scripted(json({ code: 'no', message: 'No.' }, 403)) }).things.get()).rejects.toThrow(
      AuthError,
    );
  });
});

describe.each([
  ['Basic', undefined],
  ['query keys', queryKeysAuth('ck_planted', SECRET)],
  [
    'OAuth1',
    oauth1Auth({
      consumerKey: 'ck_planted',
      consumerSecret: SECRET,
      signatureMethod: 'HMAC-SHA256',
      signedUrl: String,
    }),
  ],
])('with %s, no credential appears', (_, auth) => {
  const echo = ({ url, headers }) => `${url} ${[...url.searchParams.values()]} ${[...headers.values()]}`;

  test.each([
    ['an API error', (call) => json({ code: 'x', message: echo(call), data: { [echo(call)]: [echo(call)] } }, 400)],
    ['a page', (call) => html(echo(call), 500)],
    ['a redirect', (call) => html('', 302, { location: call.url.href })],
    ['a reply of the wrong shape', (call) => json({ echo: echo(call) })],
    ['a bad value', (call) => json([{ id: 1, status: [echo(call)], total: echo(call) }])],
    [
      'a network error',
      (call) => Promise.reject(Object.assign(new Error(echo(call), { cause: new Error(echo(call)) }), { call })),
    ],
  ])('when %s echoes the request', async (_, reply) => {
    const fetch = scripted(reply);
    const events = [];
    const client = connect({
      fetch,
      auth,
      headers: { 'x-api-key': 'planted-header' },
      onRequest: (event) => events.push(event),
    });
    const shown = everyRendering([
      await failureOf(client.things.get()),
      client.things,
      client.warnings,
      events,
      client.things.toRequest(),
    ]);
    const [{ url, headers }] = fetch.calls;
    const proof = url.searchParams.get('oauth_signature') ?? headers.get('authorization')?.slice(6) ?? SECRET;
    for (const secret of ['planted', proof, encodeURIComponent(proof)]) expect(shown).not.toContain(secret);
  });
});
