import { abortable, sleep } from '../../core/abort.js';
import { oneOf } from '../../core/options.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { isRecord } from '../../core/values.js';
import type { Handler } from './serve.js';

/** What goes wrong, and for which requests. */
export type Fault = {
  /**
   * Hits only requests of this method, such as `POST`.
   * @default all
   */
  method?: string;
  /** Text that the request's path ends with, such as `/orders/batch`, or a pattern for it. */
  path?: string | RegExp;
  /**
   * How many matching requests pass first.
   * @default 0
   */
  skip?: number;
  /**
   * How many requests it hits.
   * @default 1; `Infinity` for all
   */
  times?: number;
} & Effect;

interface Applied {
  /**
   * The shop carries out the request first, so that only its reply is lost.
   * @default false
   */
  applied?: boolean;
}

type Effect =
  | ({
      /** Answers with another reply. */
      type: 'status';
      /** From 200 to 599. */
      status: number;
      /** Text is sent as HTML, and anything else as JSON. */
      body?: unknown;
      /** Of that reply, such as `Retry-After`. */
      headers?: Record<string, string>;
    } & Applied)
  | ({
      /** Breaks the connection. */
      type: 'reset';
    } & Applied)
  | ({
      /** Sends no reply for a while. */
      type: 'stall';
      /**
       * How long.
       * @default until the caller gives up
       */
      ms?: number;
    } & Applied)
  | {
      /** Makes no connection. On a port, this is a reset. */
      type: 'refuse';
    }
  | {
      /** Ends the reply half-way through its body. */
      type: 'truncate';
    }
  | {
      /** Puts text around the JSON. By default, a PHP notice before it. */
      type: 'junk';
      /** The text in front of the JSON. */
      before?: string;
      /** The text behind the JSON. */
      after?: string;
    }
  | {
      /** Loses headers, from the request and from the reply. */
      type: 'stripHeaders';
      /** The headers to lose, such as `Authorization`. */
      names: readonly string[];
    }
  | {
      /** Repeats the first reply whatever the query, as a careless cache does. */
      type: 'stale';
    }
  | {
      /** Changes the reply's JSON, as a plugin does. */
      type: 'rewrite';
      /** Gets the real reply, and returns the one to send. */
      body(json: unknown): unknown;
    };

const anyFault = (): OptionSchema<Omit<Fault, 'type'>> => ({
  method: rule.text(),
  path: rule.custom('text or a RegExp', (path) => typeof path === 'string' || path instanceof RegExp),
  skip: rule.wholeNumber(0),
  times: rule.custom(
    'a whole number of at least 1, or Infinity',
    (times) => times === Infinity || (Number.isInteger(times) && Number(times) > 0),
  ),
});

const FAULT_OPTIONS: { [Kind in Fault as Kind['type']]: () => OptionSchema<Kind> } = {
  status: () => ({
    type: rule.any(),
    ...anyFault(),
    status: rule.required(rule.wholeNumber(200, 599)),
    body: rule.any(),
    headers: rule.any(),
    applied: rule.boolean(),
  }),
  reset: () => ({ type: rule.any(), ...anyFault(), applied: rule.boolean() }),
  stall: () => ({ type: rule.any(), ...anyFault(), ms: rule.wholeNumber(0, 2 ** 31 - 1), applied: rule.boolean() }),
  refuse: () => ({ type: rule.any(), ...anyFault() }),
  truncate: () => ({ type: rule.any(), ...anyFault() }),
  junk: () => ({ type: rule.any(), ...anyFault(), before: rule.text(), after: rule.text() }),
  stripHeaders: () => ({
    type: rule.any(),
    ...anyFault(),
    names: rule.required(rule.list(rule.text(), "['x-wp-total']")),
  }),
  stale: () => ({ type: rule.any(), ...anyFault() }),
  rewrite: () => ({ type: rule.any(), ...anyFault(), body: rule.required(rule.callback()) }),
};

const PHP_NOTICE = '<br />\n<b>Notice</b>: Undefined index in <b>sample-plugin.php</b> on line <b>12</b><br />\n';

interface Armed {
  readonly fault: Fault;
  skip: number;
  times: number;
  cached?: { text: string; response: Response };
}

/** The faults that wait for a request. Where several match, all strike, the earliest nearest to the caller. */
export class Faults {
  readonly #armed = new Set<Armed>();

  /** Returns a function that withdraws the fault. */
  add(given: Fault): () => void {
    const fault = checkFault(given);
    const armed = { fault, skip: fault.skip ?? 0, times: fault.times ?? 1 };
    this.#armed.add(armed);
    return () => void this.#armed.delete(armed);
  }

  clear(): void {
    this.#armed.clear();
  }

  /** Answers a request through the faults that match it. A fault that a request never reaches is not used up. */
  run(request: Request, method: string, path: string, handler: Handler): Promise<Response> {
    const matching = [...this.#armed].filter(({ fault }) => matches(fault, method, path));
    const chain = matching.reduceRight<Handler>(
      (next, armed) => (passed) => (this.#strikes(armed) ? strike(armed, passed, next) : next(passed)),
      handler,
    );
    return chain(request);
  }

  #strikes(armed: Armed): boolean {
    if (!this.#armed.has(armed) || armed.skip-- > 0) return false;
    if (--armed.times === 0) this.#armed.delete(armed);
    return true;
  }
}

function checkFault(fault: Fault): Fault {
  const type = oneOf(
    "A fault's type",
    isRecord(fault) ? fault.type : fault,
    Object.keys(FAULT_OPTIONS) as Effect['type'][],
  );
  return checkOptions<object>(`A ${type} fault`, fault, FAULT_OPTIONS[type]) as Fault;
}

function matches(fault: Fault, method: string, path: string): boolean {
  if (fault.method !== undefined && fault.method.toUpperCase() !== method) return false;
  return fault.path instanceof RegExp ? path.search(fault.path) >= 0 : path.endsWith(fault.path ?? '');
}

async function strike(armed: Armed, request: Request, next: Handler): Promise<Response> {
  const { fault } = armed;
  const early = 'applied' in fault && fault.applied ? await next(request) : undefined;
  const edit = async (change: (text: string) => string): Promise<Response> => {
    const response = await next(request);
    return withBody(response, change(await response.text()));
  };

  switch (fault.type) {
    case 'status':
      return cannedReply(fault.status, fault.body ?? '', fault.headers);
    case 'reset':
      throw connectionError('ECONNRESET');
    case 'refuse':
      throw connectionError('ECONNREFUSED');
    case 'stall':
      await (fault.ms === undefined
        ? abortable(new Promise(() => {}), request.signal)
        : sleep(fault.ms, request.signal));
      return early ?? next(request);
    case 'truncate':
      return edit((text) => text.slice(0, text.length / 2));
    case 'junk':
      return edit(
        (text) => `${fault.before ?? (fault.after === undefined ? PHP_NOTICE : '')}${text}${fault.after ?? ''}`,
      );
    case 'rewrite':
      return edit((text) => JSON.stringify(fault.body(JSON.parse(text))));
    case 'stripHeaders': {
      for (const name of fault.names) request.headers.delete(name);
      const response = await next(request);
      for (const name of fault.names) response.headers.delete(name);
      return response;
    }
    case 'stale':
      if (!armed.cached) {
        const response = await next(request);
        const text = await response.text();
        armed.cached ??= { response, text };
      }
      return withBody(armed.cached.response, armed.cached.text);
  }
}

function withBody({ status, headers }: Pick<Response, 'status' | 'headers'>, text: string): Response {
  return new Response([204, 205, 304].includes(status) ? null : text, { status, headers });
}

function cannedReply(status: number, body: unknown, given: Record<string, string> | undefined): Response {
  const isText = typeof body === 'string';
  const headers = new Headers(given);
  if (!headers.has('content-type')) headers.set('content-type', isText ? 'text/html' : 'application/json');
  return withBody({ status, headers }, isText ? body : JSON.stringify(body));
}

/** Shaped as Node's fetch reports it. */
function connectionError(code: string): TypeError {
  return new TypeError('fetch failed', { cause: Object.assign(new Error(`injected ${code}`), { code }) });
}
