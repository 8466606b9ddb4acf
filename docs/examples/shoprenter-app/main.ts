import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { toNodeHandler } from 'storewire/webhooks';
import { createDemo } from './demo.js';
import { createSite, type Site } from './site.js';

function required(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`Set ${name}, or unset SHOPRENTER_APP_ID to use the fake shop.`);
  return value;
}

function createRealSite(appId: string): Site {
  const credentials = {
    clientId: required('SHOPRENTER_CLIENT_ID'),
    clientSecret: required('SHOPRENTER_CLIENT_SECRET'),
    uninstallSecret: required('UNINSTALL_SECRET'),
  };
  // Nobody is signed in here. Return the user of your own session.
  return createSite({ appId, ...credentials }, () => undefined);
}

const { SHOPRENTER_APP_ID: appId, PORT = '3000' } = process.env;
const server = createServer(toNodeHandler(appId ? createRealSite(appId) : createDemo()));
server.listen(Number(PORT), '127.0.0.1', () => {
  const { port } = server.address() as AddressInfo;
  console.log(`Open http://127.0.0.1:${port}${appId ? '' : ' and connect the fake shop "demo"'}`);
});
