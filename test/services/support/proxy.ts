import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

type Trap = { text: string; after: string; loses: 'request' | 'reply'; how: 'silence' | 'cut'; spring(): void };

/** Stands before a server on loopback for one test, and fails as networks do. */
export async function startProxy(serverPort: number) {
  const sockets = new Set<Socket>();
  const silencers = new Set<() => void>();
  let silencesNew = false;
  let trap: Trap | undefined;

  const proxy = createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
    const server = connect({ host: '127.0.0.1', port: serverPort, noDelay: true });
    let isSilent = silencesNew;
    let sprung: Trap | undefined;
    let previous = Buffer.alloc(0);
    const fail = ({ how, spring }: Trap) => {
      isSilent = true;
      if (how === 'cut') for (const socket of [client, server]) socket.destroy();
      spring();
    };
    silencers.add(() => {
      isSilent = true;
    });
    client.on('data', (chunk) => {
      const isMatch = trap && chunk.includes(trap.text) && previous.includes(trap.after);
      if (isMatch && !isSilent) [sprung, trap] = [trap, undefined];
      previous = chunk;
      if (sprung?.loses === 'request') fail(sprung);
      if (!isSilent) server.write(chunk);
    });
    server.on('data', (chunk) => {
      if (sprung) fail(sprung);
      if (!isSilent) client.write(chunk);
    });
    for (const [socket, other] of [
      [client, server],
      [server, client],
    ] as const) {
      sockets.add(socket.on('error', () => {}));
      for (const event of ['end', 'close']) socket.on(event, () => isSilent || other.end());
    }
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    proxy.close();
    for (const socket of sockets) socket.destroy();
  });

  /** The open connections pass nothing more, not even that one side has closed. */
  function silenceOpen() {
    for (const silence of silencers) silence();
  }

  return {
    port: (proxy.address() as AddressInfo).port,
    silenceOpen,
    silenceAll() {
      silenceOpen();
      silencesNew = true;
    },
    /** New connections work again. */
    mend() {
      silencesNew = false;
    },
    /** Loses a connection at the next request that holds `text` and follows one that holds `after`, or at its reply. */
    lose: (loses: Trap['loses'], text: string, how: Trap['how'], after = '') =>
      new Promise<void>((spring) => {
        trap = { text, after, loses, how, spring };
      }),
  };
}
