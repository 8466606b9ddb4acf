import { oauth2Auth } from '../../../src/auth/oauth2/index.js';
import { memoryStore } from '../../../src/core/memory-store.js';
import { Semaphore } from '../../../src/core/semaphore.js';
import { Api } from '../../../src/http/api.js';
import { json } from '../../support/http.js';

export const TOKEN_URL = 'https://auth.example/token';
export const credentials = {
  tokenUrl: TOKEN_URL,
  clientId: 'sample-client',
  clientSecret: 'sample-secret',
  style: 'json' as const,
  owner: 'demo',
};

/** A token server and an API behind one fetch. A code or a rotating refresh token works once. */
export function createServer({ life = 3600 as unknown, rotate = true } = {}) {
  const vouchers = new Set(['code-one', 'code-two', 'refresh-0']);
  const server = {
    tokenCalls: [] as any[],
    /** The bearer token of each API request. */
    used: [] as string[],
    valid: new Set<string>(),
    /** Answers token requests in the server's place; `issue` does what the server would. */
    intercept: undefined as undefined | ((issue: () => Response) => any),
    async fetch(url, init) {
      const headers = new Headers(init.headers);
      if (!url.includes('/token')) {
        const token = headers.get('authorization')!.replace('Bearer ', '');
        server.used.push(token);
        return server.valid.has(token) && !url.includes('forbidden') ? json({ token }) : json({ token }, 401);
      }
      const body = typeof init.body === 'string' ? JSON.parse(init.body) : Object.fromEntries(init.body);
      const count = server.tokenCalls.push({ ...init, url, headers, params: body });
      const issue = () => {
        const voucher = body.code ?? body.refresh_token;
        if (voucher && !vouchers.has(voucher)) return json({ error: 'invalid_grant', hint: voucher }, 400);
        const next = voucher && (rotate || body.code) ? `refresh-${count}` : undefined;
        if (next) vouchers.add(next).delete(voucher);
        server.valid.add(`access-${count}`);
        return json({ access_token: `access-${count}`, token_type: 'Bearer', expires_in: life, refresh_token: next });
      };
      return server.intercept ? server.intercept(issue) : issue();
    },
  };
  return server;
}

export function createClient(server, options = {}, clientOptions = {}) {
  const warnings: any[] = [];
  const api = new Api(
    { fetch: server.fetch, rateLimit: false, retries: 0, onWarning: (each) => warnings.push(each), ...clientOptions },
    {
      root: 'https://api.example',
      dialect: { explain: () => undefined },
      resources: [],
      auth: (settings) => oauth2Auth({ ...credentials, ...options }, settings),
    },
  );
  /** Resolves to the token that the API accepted. */
  const call = async (path = 'orders', request = {}) =>
    ((await api.send({ method: 'GET', url: `https://api.example/${path}`, ...request })).body as any).token;
  return { api, call, warnings };
}

/** One database. Each `connect()` is a store object of its own, so it shares nothing in memory, like another process. */
export function createDatabase() {
  const memory = memoryStore();
  const turn = new Semaphore(1);
  const database = {
    keys: new Set<string>(),
    failsOn: (_value: string) => false,
    record: () => JSON.parse(memory.get([...database.keys][0]!) as string),
    connect: () => ({
      get: async (key) => memory.get(key),
      async set(key, value, ttlMs?) {
        if (database.failsOn(value)) throw new TypeError(`redis://user:hunter2@db refused ${value}`);
        database.keys.add(key);
        memory.set(key, value, ttlMs);
      },
      delete: async (key) => memory.delete(key),
      lock: (_key, work): Promise<any> => turn.run(work, undefined),
    }),
  };
  return database;
}

export const times = (count, make) => Promise.all(Array.from({ length: count }, make));
