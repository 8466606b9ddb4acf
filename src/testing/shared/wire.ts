import { sleep } from '../../core/abort.js';
import type { OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { type Fault, Faults } from './faults.js';
import type { Handler } from './serve.js';

/** A request that a fake received. Credentials are left out. */
export interface LoggedRequest {
  /** In capitals, such as `GET`. */
  readonly method: string;
  /** Without the query. */
  readonly path: string;
  /** The parameters of the URL, decoded. */
  readonly query: Readonly<Record<string, string>>;
  /** The JSON that was sent, if any. */
  readonly body: unknown;
  /** Undefined until the reply is sent, and for good when none was. */
  readonly status: number | undefined;
}

export interface WireOptions {
  /**
   * How long each request takes.
   * @default 0
   */
  latencyMs?: number | undefined;
  /**
   * How many of the latest requests `requests` keeps.
   * @default 1000
   */
  maxRequests?: number | undefined;
}

/** What every fake offers, whatever its platform. */
export interface Wire {
  /** Answers in process, and never touches the network. */
  fetch(input: string | URL | Request, init?: RequestInit): Promise<Response>;
  /** The latest requests, oldest first. Set its `length` to 0 to start afresh. */
  readonly requests: LoggedRequest[];
  /** Makes coming requests fail. Returns a function that withdraws the fault. */
  inject(fault: Fault): () => void;
  /** Withdraws every fault. */
  clearFaults(): void;
}

export const wireOptions = (): OptionSchema<WireOptions> => ({
  latencyMs: rule.wholeNumber(0, 2 ** 31 - 1),
  maxRequests: rule.wholeNumber(0),
});

const CREDENTIAL = /^(?:oauth_|consumer_(?:key|secret)$|client_secret$|access_token$)/;

/** Puts latency, faults and a log in front of a handler. `pathOf` names the path that faults and the log see. */
export function createWire(handler: Handler, options: WireOptions, pathOf = (url: URL): string => url.pathname): Wire {
  const latencyMs = options.latencyMs ?? 0;
  const maxRequests = options.maxRequests ?? 1000;
  const faults = new Faults();
  const requests: LoggedRequest[] = [];

  async function fetch(input: string | URL | Request, init?: RequestInit): Promise<Response> {
    const request = input instanceof Request && !init ? input : new Request(input, init);
    request.signal.throwIfAborted();
    const url = new URL(request.url);
    const entry = {
      method: request.method,
      path: pathOf(url),
      query: Object.fromEntries([...url.searchParams].filter(([name]) => !CREDENTIAL.test(name))),
      body: undefined as unknown,
      status: undefined as number | undefined,
    };
    if (requests.push(entry) > maxRequests) requests.shift();
    if (request.body && request.headers.get('content-type')?.includes('json')) entry.body = await loggedBody(request);

    if (latencyMs > 0) await sleep(latencyMs, request.signal);
    const response = await faults.run(request, entry.method, entry.path, handler);
    entry.status = response.status;
    return response;
  }

  return { fetch, requests, inject: (fault) => faults.add(fault), clearFaults: () => faults.clear() };
}

async function loggedBody(request: Request): Promise<unknown> {
  const text = await request.clone().text();
  try {
    return JSON.parse(text, (name, value) => (CREDENTIAL.test(name) ? undefined : value));
  } catch {
    return undefined;
  }
}
