import { vi } from 'vitest';
import { memoryStore } from '../../../src/core/index.js';
import { ShopRenterApp } from '../../../src/shoprenter/app/index.js';
import { createServer } from '../../auth/oauth2/support.js';

export const credentials = { appId: 55, clientId: 'sample-client', clientSecret: 'sample-secret' };
export const now = () => Math.floor(Date.now() / 1000);
export const get = (query) => new Request(`https://app.example/any?${query}`);

/** An app whose clients talk only to an injected fetch. */
export function createApp(options = {}, server = createServer()) {
  const hooks = {
    onInstall: vi.fn(),
    onEntry: vi.fn(({ shop }) => new Response(`Hello, ${shop}`)),
    onUninstall: vi.fn(),
    onError: vi.fn(),
    onWarning: vi.fn(),
  };
  const client = { fetch: server.fetch, rateLimit: false as const, retries: 0 };
  const app = new ShopRenterApp({ ...credentials, ...hooks, store: memoryStore(), client, ...options });
  return { app, server, ...hooks };
}
