import { ConfigError, WordPress } from 'storewire';
import { describe, expect, it } from 'vitest';
import { everyRendering, failureOf, json, scripted } from '../support/http.js';

const url = 'https://blog.example';
const appPassword = 'abcd EFGH 1234 ijkl MNOP 5678';
const client = (fetch, options = {}) =>
  new WordPress({ url, username: 'editor', appPassword, fetch, rateLimit: false, ...options });
const refusal = (code, status, message = 'No.') => json({ code, message, data: { status } }, status);

describe('options', () => {
  it.each([
    [{ url, password: 'x' }, 'no option "password"'],
    [{ url, username: 'editor' }, 'appPassword is missing'],
    [{ url, appPassword }, 'username is missing'],
    [{ url, username: 'a:b', appPassword }, 'colon'],
    [{}, 'url is missing'],
  ])('refuses %j', (options, message) => {
    expect(() => new WordPress(options)).toThrow(message);
  });

  it('has a read-only platform and url', () => {
    const wp = new WordPress({ url: `${url}/wp-json/` });
    expect([wp.platform, wp.url]).toEqual(['wordpress', url]);
    expect(() => Object.assign(wp, { url: 'x' })).toThrow(TypeError);
  });

  it('reads the environment, names what is missing, and lets options win', async () => {
    expect(() => WordPress.fromEnv({}, {})).toThrow('WP_URL');
    expect(() => WordPress.fromEnv({}, { WP_URL: url, WP_USER: 'editor' })).toThrow('WP_APP_PASSWORD');
    expect(WordPress.fromEnv({ url }, {}).url).toBe(url);
    const fetch = scripted(json([]));
    await WordPress.fromEnv({ fetch }, { WP_URL: url, WP_USER: 'editor', WP_APP_PASSWORD: appPassword }).posts().get();
    await WordPress.fromEnv({ fetch }, { WP_URL: url }).posts().get();
    expect(fetch.calls.map((call) => call.headers.get('authorization'))).toEqual([
      `Basic ${btoa(`editor:${appPassword}`)}`,
      null,
    ]);
  });

  it('shows the password nowhere, with or without its spaces', async () => {
    const bare = appPassword.replaceAll(' ', '');
    const wp = client(scripted(refusal('incorrect_password', 401, `${appPassword} ${bare}`)));
    const text = [wp, wp.posts(), await failureOf(wp.posts().get())].map(everyRendering).join();
    expect(text).toContain('application password');
    for (const secret of [appPassword, bare]) expect(text).not.toContain(secret);
  });
});

describe('the sign-in check', () => {
  const readOnly = () => json([], 200, { allow: 'GET' });
  const paths = (fetch) => fetch.calls.map((call) => call.url.pathname.replace('/wp-json/wp/v2/', ''));

  it('costs nothing when the reply shows a sign-in', async () => {
    const fetch = scripted(json([], 200, { allow: 'GET, POST' }));
    await client(fetch).posts().get();
    expect(paths(fetch)).toEqual(['posts']);
  });

  it.each([json({ id: 3 }), refusal('rest_no_route', 404), refusal('rest_user_cannot_view', 401)])(
    'asks once, and accepts a closed users route (%#)',
    async (answer) => {
      const fetch = scripted(readOnly, answer, readOnly);
      const wp = client(fetch);
      await wp.posts().get();
      await wp.tags().get();
      expect(paths(fetch)).toEqual(['posts', 'users/me', 'tags']);
    },
  );

  it('keeps failing while the site sees a visitor', async () => {
    const wp = client(
      scripted((call) => (call.url.pathname.endsWith('/me') ? refusal('rest_not_logged_in', 401) : readOnly())),
    );
    await expect(wp.posts().get()).rejects.toThrow('Authorization header');
    await expect(wp.posts().count()).rejects.toThrow('Authorization header');
  });
});

describe('input', () => {
  const file = new Uint8Array([1]);

  it.each([
    ['a search that WordPress drops', (wp) => wp.posts().search('ő'.repeat(801))],
    ['a search for 0 among users', (wp) => wp.users().search('0')],
    ['the terms of post 0', (wp) => wp.tags().where('post', 0)],
    ['a false has_published_posts', (wp) => wp.users().where('has_published_posts', false)],
    ['the embed context', (wp) => wp.posts().where('context', 'embed')],
    ['an unknown comment status', (wp) => wp.comments().update(1, { status: 'publish' })],
    ['a write of rendered text', (wp) => wp.posts().update(1, { title: { rendered: 'New' } })],
    ['a copy of a post without its raw text', (wp) => wp.posts().create({ id: 1, content: { rendered: '<p>A</p>' } })],
    ['an unreadable date', (wp) => wp.posts().create({ date: '01/02/2026' })],
    ['an invalid Date', (wp) => wp.posts().create({ date: new Date(Number.NaN) })],
    ['a user deleted without an heir', (wp) => wp.users().delete(3, { force: true })],
    ['a path as a file', (wp) => wp.media().upload({ file: './a.png', filename: 'a.png' })],
    ['an empty file', (wp) => wp.media().upload({ file: new Blob([]), filename: 'a.png' })],
    ['a file without a name', (wp) => wp.media().upload({ file })],
    ['a name without an extension', (wp) => wp.media().upload({ file, filename: 'photo' })],
    ['a name of two lines', (wp) => wp.media().upload({ file, filename: 'a\r\nb.png' })],
  ])('refuses %s before sending', async (_, act) => {
    const fetch = scripted(json({}));
    await expect(async () => act(client(fetch))).rejects.toThrow(ConfigError);
    expect(fetch.calls).toEqual([]);
  });

  it("drops read-only fields and passes a plugin's", async () => {
    const fetch = scripted(json({ id: 1 }));
    const row = {
      id: 1,
      link: 'x',
      _links: {},
      content: { rendered: 'A' },
      title: { raw: 'B', rendered: 'C' },
      acf: { a: 1 },
    };
    await client(fetch).posts().update(1, row);
    expect(fetch.calls[0].body).toEqual({ title: 'B', acf: { a: 1 } });
  });

  it("uploads only a view's own bytes, under the last part of a path", async () => {
    const fetch = scripted(json({ id: 1 }));
    await client(fetch)
      .media()
      .upload({ file: new Uint8Array([1, 2, 3]).subarray(1), filename: 'out/a.png', meta: { by: 'x' } });
    const form = fetch.calls[0].body;
    expect([form.get('file').name, form.get('file').size, form.get('meta[by]')]).toEqual(['a.png', 2, 'x']);
  });
});

it('leaves out the errors that WordPress embeds for hidden rows', async () => {
  const hidden = { code: 'rest_forbidden', message: 'No.', data: { status: 401 } };
  const fetch = scripted(json({ id: 1, _embedded: { author: [hidden], 'wp:term': [hidden, [{ id: 4 }]] } }));
  const post = await client(fetch, { validation: 'strict' }).posts().embed().find(1);
  expect(post._embedded).toMatchObject({ author: [], 'wp:term': [[{ id: 4 }]] });
});

it('forgets cached posts after a write to a term, and on invalidate', async () => {
  const fetch = scripted(json({ id: 1 }));
  const wp = client(fetch, { cache: { ttl: 60 } });
  for (const between of [
    () => {},
    () => {},
    () => wp.tags().delete(1, { force: true }),
    () => wp.invalidate('posts'),
  ]) {
    await between();
    await wp.posts().find(1);
  }
  expect(fetch.calls.map((call) => call.method)).toEqual(['GET', 'DELETE', 'GET', 'GET']);
});
