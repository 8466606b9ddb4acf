import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { CartExpiredError, ConfigError, Storefront } from 'storewire/storefront';

const here = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** A browser on another origin cannot get its first token from the shop, so it asks here. */
async function usableToken(shop: Storefront, saved?: string): Promise<string | undefined> {
  try {
    const cart = shop.cart(saved);
    await cart.get();
    return cart.token;
  } catch (error) {
    if (saved && (error instanceof CartExpiredError || error instanceof ConfigError)) return usableToken(shop);
    throw error;
  }
}

/** Serves the page, its script and its token on loopback. */
export async function serveSite(shopUrl: string, port: number): Promise<{ url: string; close(): void }> {
  const shop = new Storefront({ url: shopUrl });
  const html = await readFile(here('index.html'));
  const { outputFiles } = await build({ entryPoints: [here('page.ts')], bundle: true, format: 'esm', write: false });

  const server = createServer(async (request, response) => {
    function send(status: number, type: string, body: string | Buffer = ''): void {
      response.writeHead(status, { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'no-store' }).end(body);
    }
    if (request.url === '/') return send(200, 'text/html', html);
    if (request.url === '/page.js') return send(200, 'text/javascript', outputFiles[0]?.text);
    if (request.url !== '/session' || request.method !== 'POST') return send(404, 'text/plain', 'Not found');
    try {
      const token = await usableToken(shop, request.headersDistinct['cart-token']?.[0]);
      send(200, 'application/json', JSON.stringify({ url: shop.url, token }));
    } catch (error) {
      console.error(error);
      send(502, 'text/plain', 'The shop cannot be reached.');
    }
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}
