import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, configured, folder, serveShop } from './support.js';

const stored = readFileSync(new URL('fixtures/config-v1.json', import.meta.url), 'utf8');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const SAVED = {
  plain: (text) => text,
  'a byte-order mark': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'UTF-16LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16LE without a mark': utf16,
  'UTF-16BE without a mark': (text) => utf16(text).swap16(),
  'Ctrl-Z at the end': (text) => `${text}\x1a`,
};
const SECRET = 'hunter2-sample';

describe('.env', () => {
  const sign = (options, flags = '') => cli(`webhook sign ${flags}`, { input: 'body', ...options });
  const withFile = (content) => sign({ cwd: folder({ '.env': content }) });
  const signedBy = (secret) => sign({ env: { WEBHOOK_SECRET: secret } });

  test.each(Object.entries(SAVED))('is read when saved with %s', async (_name, save) => {
    expect(await withFile(save('WEBHOOK_SECRET=titkős\nOTHER=1\n'))).toEqual(await signedBy('titkős'));
  });

  test.each([
    ['export WEBHOOK_SECRET=a b', 'a b'],
    ['  WEBHOOK_SECRET = "a#b"  # a note', 'a#b'],
    ["WEBHOOK_SECRET='$ABC'", '$ABC'],
    ['WEBHOOK_SECRET=a=b # a note', 'a=b'],
    ['WEBHOOK_SECRET=a👩\u200d🚀', 'a👩\u200d🚀'],
    ['WEBHOOK_SECRET=old\nWEBHOOK_SECRET=new\n#WEBHOOK_SECRET=off', 'new'],
    ['not a setting\nOTHER=a#b\nPEM="a\nb"\nWEBHOOK_SECRET=x', 'x'],
    [Buffer.from('# caf\xe9\nWEBHOOK_SECRET=x', 'latin1'), 'x'],
  ])('reads %j', async (content, value) => {
    expect(await withFile(content)).toEqual({ code: 0, err: '', out: (await signedBy(value)).out });
  });

  test.each([
    [`WEBHOOK_SECRET=${SECRET}#1`, 'has a #'],
    [`WEBHOOK_SECRET=${SECRET}\u00a01`, 'no-break space'],
    [`WEBHOOK_SECRET="${SECRET}`, 'not closed'],
    [`WEBHOOK_SECRET="${SECRET}";`, 'text after'],
    [`WEBHOOK_SECRET=“${SECRET}”`, 'typographic'],
    [`WEBHOOK_SECRET=${SECRET}\u200b`, 'invisible'],
    [`WEBHOOK_SECRET=$\{OTHER}`, 'not expanded'],
    [`set WEBHOOK_SECRET=${SECRET}`, 'Write it as'],
    [`$env:WEBHOOK_SECRET="${SECRET}"`, 'Write it as'],
    [`"WEBHOOK_SECRET=${SECRET}"`, 'Write it as'],
    [`webhook_secret=${SECRET}`, 'Write it as'],
    [`WEBHOOK_SECRET ${SECRET}`, 'Write it as'],
  ])('names the line and the cause of %j, without quoting it', async (line, cause) => {
    const { code, err } = await withFile(`A=1\n${line}\n`);
    expect(code).toBe(2);
    expect(err).toContain('.env, line 2');
    expect(err).toContain(cause);
    expect(err).not.toContain(SECRET);
  });

  test.each([
    [Buffer.from('WEBHOOK_SECRET=caf\xe9', 'latin1'), 'code page'],
    [Buffer.concat([Buffer.from('A=1\n'), utf16('WEBHOOK_SECRET=x\n')]), 'mixes the two'],
    ['A="1\nWEBHOOK_SECRET=x\nB=2"', 'leaves open'],
  ])('refuses what it could only guess at: %#', async (content, cause) => {
    expect(await withFile(content)).toMatchObject({ code: 2, err: expect.stringContaining(cause) });
  });

  test('yields to the environment, unless that is blank or a flag names the file', async () => {
    const cwd = folder({ '.env': 'WEBHOOK_SECRET=file' });
    const env = { WEBHOOK_SECRET: 'shell' };
    expect(await sign({ cwd, env })).toEqual(await signedBy('shell'));
    expect(await sign({ cwd, env: { WEBHOOK_SECRET: '' } })).toEqual(await signedBy('file'));
    expect(await sign({ cwd, env }, '--dotenv .env')).toEqual(await signedBy('file'));
    expect((await sign({ cwd, env }, '--dotenv missing')).err).toContain('Cannot read missing');
  });

  test('may be a folder of another program', async () => {
    const cwd = folder();
    mkdirSync(join(cwd, '.env'));
    expect((await sign({ cwd, env: { WEBHOOK_SECRET: 'x' } })).code).toBe(0);
  });
});

describe('the config file', () => {
  test.each(Object.entries(SAVED))('is read in its first format when saved with %s', async (_name, save) => {
    const { env: woo } = await serveShop();
    const env = { MAIN_URL: woo.WOO_URL, MAIN_KEY: woo.WOO_KEY, MAIN_SECRET: woo.WOO_SECRET, MAIN_ACCESS: 'sample' };
    const cwd = folder({ 'storewire.config.json': save(stored) });
    expect(await cli('orders --count', { cwd, env })).toEqual({ code: 0, out: '25\n', err: '' });
    expect((await cli('posts --count -c blog', { cwd, env })).out).toBe('3\n');
  });

  const entry = (rest) => `{"connections": {"a": {"platform": "woocommerce",\n${rest}\n}}}`;
  test.each([
    [entry(`"consumerSecret": ${SECRET}`), 'line 2'],
    [entry(`"consumerSecret": "${SECRET}`), 'line 2'],
    [entry(`"consumerSecret": '${SECRET}'`), 'straight double quotes'],
    [entry(`"consumerSecret": "${SECRET}",`), 'Remove the comma'],
    [entry(`// ${SECRET}`), 'no comments'],
    [entry(`"url": "a", "url": "${SECRET}"`), 'line 2: "url" is set twice'],
    [entry(`"secret": "${SECRET}"`), 'no option "secret"'],
    [entry(`"consumerSecret": {"env": "${SECRET}"}`), 'name in capitals'],
    [entry(`"consumerSecret": {"env": "A", "default": "${SECRET}"}`), 'must be a plain value'],
    [entry('"consumerSecret": "$SECRET"'), 'written as { "env"'],
    [entry('"url": {"env": "A"}, "consumerKey": {"env": "B"}'), 'lacks A and B'],
    ['{"connections": {', 'ends too early'],
    ['{"connections": {}, "default": "a"}', 'no option "default"'],
    ['{"connections": []}', 'named connections'],
    ['{"connections": {"a": {}}}', 'must be one of woocommerce'],
    ['', 'is empty'],
    ['```json\n{}\n```', 'Remove the ```'],
    [Buffer.from('{"connections": {"f\xf5": {}}}', 'latin1'), 'code page'],
  ])('explains %j without a secret', async (text, cause) => {
    const { code, err } = await cli('orders', { cwd: folder({ 'storewire.config.json': text }) });
    expect(code).toBe(2);
    expect(err).toContain(cause);
    expect(err).not.toContain(SECRET);
  });
});

describe('choosing a shop', () => {
  test('takes the flag, then the environment, then the only connection that fits', async () => {
    const [one, two] = [await serveShop({ orders: 1 }), await serveShop({ orders: 2 })];
    const count = async (flags, options) => (await cli(`orders --count ${flags}`, options)).out;
    expect(await count('', { cwd: one.cwd })).toBe('1\n');
    expect(await count('', { cwd: one.cwd, env: two.env })).toBe('2\n');
    expect(await count('-c main', { cwd: one.cwd, env: two.env })).toBe('1\n');
    expect(await count('-c woocommerce', { cwd: one.cwd, env: two.env })).toBe('2\n');
    expect(await count(`--config ${join(two.cwd, 'storewire.config.json')}`, { env: one.env })).toBe('2\n');
  });

  test("does not take a config file's variables for half a connection", async () => {
    const { connection, env } = await serveShop();
    const cwd = configured({
      main: { ...connection, consumerSecret: { env: 'WOO_SECRET' }, retries: { env: 'TRIES' } },
    });
    expect((await cli('orders --count', { cwd, env: { WOO_SECRET: env.WOO_SECRET, TRIES: '1' } })).out).toBe('25\n');
  });

  test('never guesses, and never turns to the fake shop', async () => {
    const { connection, shop, url } = await serveShop();
    const cwd = configured({ a: connection, b: connection });
    for (const [args, options, cause] of [
      ['orders', { cwd }, 'Several connections fit: a, b'],
      ['orders -c c', { cwd }, 'has a, b'],
      ['posts -c a', { cwd }, 'needs a wordpress connection'],
      [['orders', '-c', ''], { cwd }, '--connection is empty'],
      ['orders -c a --demo', { cwd }, 'cannot be used with'],
      ['orders', {}, 'No shop is set up'],
      ['orders', { env: { WOO_URL: url } }, 'lacks WOO_KEY and WOO_SECRET'],
      ['overview', { env: { WOO_KEY: 'ck_sample' } }, 'lacks WOO_URL and WOO_SECRET'],
      ['posts', { env: { WP_URL: url, WP_USER: 'admin' } }, 'lacks WP_APP_PASSWORD'],
    ]) {
      expect(await cli(args, options)).toEqual({ code: 2, out: '', err: expect.stringContaining(cause as string) });
    }
    expect(shop.requests).toEqual([]);
  });

  test.each([`--secret=${SECRET}`, `--consumer-key ${SECRET}`, `--other=${SECRET}`, `-p${SECRET}`])(
    'refuses %s without repeating it',
    async (flag) => {
      expect(await cli(`orders ${flag}`)).toEqual({ code: 2, out: '', err: expect.not.stringContaining(SECRET) });
    },
  );

  test('keeps secrets out of errors and of --verbose', async () => {
    const { connection, shop } = await serveShop();
    const cwd = configured({ main: { ...connection, headers: { 'X-Access': SECRET } } });
    const body = { code: 'echo', message: `${SECRET} ${connection.consumerSecret} \x1b[2J` };
    shop.inject({ type: 'status', status: 400, body });
    const { code, err } = await cli('orders -v', { cwd });
    expect(code).toBe(6);
    expect(err).toMatch(/GET http\S+ 400 \d+ ms/);
    for (const hidden of [SECRET, connection.consumerKey, connection.consumerSecret, '\x1b']) {
      expect(err).not.toContain(hidden);
    }
  });
});
