import { StorewireError } from '../../core/errors.js';
import type { CallOptions, Fetch } from '../../core/options.js';
import { type ClientOf, createClient } from '../clients.js';
import type { Connection } from '../config/connections.js';
import type { Platform } from '../config/platforms.js';
import type { Context } from '../context.js';

/** Makes trial requests to one shop, and notes its clock. */
export class Probe {
  readonly connection: Connection;
  /** How far this machine is ahead of the shop. Undefined until a reply has had a `Date` header. */
  skewMs: number | undefined;
  readonly #context: Context;

  constructor(context: Context, connection: Connection) {
    this.#context = context;
    this.connection = connection;
  }

  /** A client that does not retry, so that a fault shows at once. `observe` sees each reply before the client does. */
  async client<Name extends Platform>(
    platform: Name,
    options: object,
    observe?: (response: Response) => Promise<void>,
  ): Promise<ClientOf<Name>> {
    const send = (this.connection.options.fetch as Fetch | undefined) ?? globalThis.fetch;
    const fetch: Fetch = async (url, init) => {
      const response = await send(url, init);
      const date = Date.parse(response.headers.get('date') ?? '');
      // A cache repeats an old date.
      if (!Number.isNaN(date) && !response.headers.has('age')) this.skewMs = Date.now() - date;
      await observe?.(response);
      return response;
    };
    const connection = { name: this.connection.name, platform, options: { ...options, retries: 0, fetch } };
    return (await createClient(this.#context, connection)) as ClientOf<Name>;
  }

  /** What the call gives, or its error. */
  async attempt<Value>(call: (options: CallOptions) => Promise<Value>): Promise<Value | StorewireError> {
    try {
      return await call({ signal: this.#context.host.signal });
    } catch (error) {
      if (error instanceof StorewireError) return error;
      throw error;
    }
  }
}
