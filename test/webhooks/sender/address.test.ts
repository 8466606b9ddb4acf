import { expect, it } from 'vitest';
import { ConfigError } from '../../../src/core/errors.js';
import { oauthConfig, order, setUp } from './support.js';

// Every request here ends in an injected fetch: no address is resolved or dialled.
const PRIVATE_HOSTS = [
  ...['localhost', 'LOCALHOST.', 'app.localhost', 'intranet', 'db.internal', 'printer.local', 'nas.home.arpa'],
  ...['localhost.localdomain', 'localhost4.localdomain4', 'localhost6.localdomain6'],
  ...['127.0.0.1', '127.1', '2130706433', '0x7f.0.0.1', '0177.0.0.1', '127.0.0.1.', '①②⑦.0.0.1', '0.0.0.0'],
  ...['10.0.0.1', '172.16.0.1', '192.168.1.1', '169.254.1.1', '100.64.0.1', '224.0.0.1', '255.255.255.255'],
  ...[
    '[::1]',
    '[::]',
    '[fd00::1]',
    '[fe80::1]',
    '[::ffff:10.0.0.1]',
    '[::10.0.0.1]',
    '[64:ff9b::a00:1]',
    '[2002:a00:1::]',
  ],
];
const REFUSED = [
  ...PRIVATE_HOSTS.map((host) => [`https://${host}/hook`, 'allowPrivate']),
  ['http://crm.example/hook', 'allowHttp'],
  ['ftp://crm.example/hook', 'not an http or https address'],
  ['https://user:pass@crm.example/hook', 'user name or password'],
];

it.each(REFUSED)('refuses %s as a destination, a token URL and a URL given by hand', async (url, message) => {
  for (const config of [{ webhook_url: url }, { ...oauthConfig, webhook_oauth_url: url }]) {
    const { sender, calls, deliver } = setUp({ config });
    expect(await deliver()).toMatchObject([{ status: 'failed', error_message: expect.stringContaining(message) }]);
    await expect(sender.send(order(), { url })).rejects.toThrow(message);
    expect(calls).toEqual([]);
  }
  expect(() => setUp({ destinations: { crm: { url } } })).toThrow(ConfigError);
});

it.each([
  ['https://localhost.crm.example/', {}],
  ['https://172.32.0.1/', {}],
  ['https://[2a00::1]/', {}],
  ['http://crm.example/', { allowHttp: true }],
  ['https://10.0.0.1/', { allowPrivate: true }],
  ['https://erp.internal:8443/', { allowPrivate: ['ERP.internal'] }],
  ['https://erp.internal:8443/', { allowPrivate: ['erp.internal:8443'] }],
  ['https://erp.internal/', { allowPrivate: ['erp.internal:443'] }],
  ['http://erp.internal/', { allowPrivate: ['erp.internal:80'], allowHttp: true }],
])('sends to %s with %j', async (webhook_url, options) => {
  const { calls, deliver } = setUp({ config: { webhook_url }, ...options });
  await deliver();
  expect(calls).toMatchObject([{ url: webhook_url }]);
});

it.each([
  ['http://10.0.0.1/', { allowHttp: true }],
  ['http://10.0.0.1/', { allowPrivate: true }],
  ['https://erp.internal:9000/', { allowPrivate: ['erp.internal:8443'] }],
  ['http://erp.internal/', { allowPrivate: ['erp.internal:443'], allowHttp: true }],
])('still refuses %s with %j', async (webhook_url, options) => {
  const { calls, deliver } = setUp({ config: { webhook_url }, ...options });
  expect(await deliver()).toMatchObject([{ status: 'failed' }]);
  expect(calls).toEqual([]);
});

it('checks the address again before a retry', async () => {
  const config = { webhook_url: 'https://crm.example/' };
  const reply = () => {
    config.webhook_url = 'https://10.0.0.1/';
    return 503;
  };
  const { calls, deliver } = setUp({ config, reply });
  expect((await deliver())[1]!.error_message).toContain('allowPrivate');
  expect(calls).toHaveLength(1);
});

it.each([{}, oauthConfig])('follows no redirect, and does not retry it (%j)', async (config) => {
  const { calls, deliver } = setUp({ config, reply: () => Response.redirect('https://other.example/', 307) });
  expect(await deliver()).toMatchObject([{ status: 'failed', error_message: expect.stringContaining('not followed') }]);
  expect(calls).toMatchObject([{ redirect: 'manual' }]);
});
