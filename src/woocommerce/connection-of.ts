import { ConfigError } from '../core/errors.js';
import type { Connection } from '../wordpress/rest/connection.js';

/** Each client's connection, for functions that stand apart from the client so that a bundle can leave them out. */
export const connections = /* @__PURE__ */ new WeakMap<object, Connection>();

export function connectionOf(woo: object, subject: string): Connection {
  const connection = connections.get(woo);
  if (connection) return connection;
  throw new ConfigError(`${subject} takes a WooCommerce client first, from the same copy of storewire.`);
}
