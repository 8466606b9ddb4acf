import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { ConfigError } from '../../core/errors.js';
import { messageOf } from '../../core/values.js';
import { refuseBlank } from '../commands/options.js';

export interface Server {
  readonly url: string;
  /** Lets the answers under way finish first. */
  close(): Promise<void>;
}

const CLOSING_GRACE_MS = 2000;

export async function startServer(listener: RequestListener, host: string, port: number): Promise<Server> {
  // Node would bind to every interface.
  refuseBlank('--host', host);
  const server = createServer((request, response) => {
    // An idle connection would hold up the end.
    response.setHeader('connection', 'close');
    listener(request, response);
  });
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw new ConfigError(
      `Cannot listen on ${host}, port ${port} (${messageOf(error)}). Choose another --port or --host.`,
    );
  });
  const bound = server.address() as AddressInfo;
  return {
    url: `http://${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}`,
    async close() {
      const timer = setTimeout(() => server.closeAllConnections(), CLOSING_GRACE_MS);
      await once(server.close(), 'close');
      clearTimeout(timer);
    },
  };
}
