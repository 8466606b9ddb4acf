import { decodeOrKeep } from '../../http/url.js';

/** A URL for logs and messages. Many services put the key in the path, so only the origin is shown. */
export function showAddress(url: URL): string {
  return url.pathname === '/' && url.search === '' ? url.origin : `${url.origin}/…`;
}

/** The parts of a URL to mask when a server echoes them. Short plain words of the path are spared on their own. */
export function addressSecrets(url: URL): string[] {
  const segments = url.pathname.split('/').filter((segment) => !/^[a-z]{0,10}$/.test(segment));
  const values = url.search.split(/[?&]/).map((pair) => pair.slice(pair.indexOf('=') + 1));
  const parts = [url.pathname + url.search, url.pathname, ...segments, ...values];
  return [...parts, ...parts.map(decodeOrKeep), ...url.searchParams.values()];
}
