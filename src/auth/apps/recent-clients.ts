import { ConfigError } from '../../core/errors.js';
import { isRecord } from '../../core/values.js';

const MAX_CLIENTS = 1000;

/** The clients of an app's shops. A shop keeps one, so that all its callers share one throttle. */
export class RecentClients<Client> {
  readonly #clients = new Map<string, Client>();

  get(shop: string, create: () => Client): Client {
    const client = this.#clients.get(shop) ?? create();
    // A Map iterates in insertion order, so the first key is the one that was used longest ago.
    this.#clients.delete(shop);
    this.#clients.set(shop, client);
    const [oldest] = this.#clients.keys();
    if (this.#clients.size > MAX_CLIENTS) this.#clients.delete(oldest as string);
    return client;
  }

  delete(shop: string): void {
    this.#clients.delete(shop);
  }
}

/** Checks an app's `client` option, or what its function gave. `supplied` are the options that the app sets itself. */
export function checkClientOptions<Options>(options: Options, supplied: readonly string[]): Options {
  if (!isRecord(options) || options instanceof Promise)
    throw new ConfigError("client must be a client's options, or a function that returns them at once.");
  const taken = supplied.find((name) => name in options);
  if (taken) throw new ConfigError(`client cannot set ${taken}, because the app supplies it.`);
  return options;
}
