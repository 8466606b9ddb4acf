import ipaddr from 'ipaddr.js';
import { ConfigError } from '../../core/errors.js';
import { term } from '../../core/terms.js';
import { parseHttpUrl } from '../../http/url.js';

export interface AddressPolicy {
  readonly allowHttp: boolean;
  /** Every private host, or just these. */
  readonly allowPrivate: boolean | readonly string[];
}

/** A name without a dot, or under a suffix that only local resolvers serve. */
const LOCAL_NAME = /^[^.]*$|\.(?:localhost|localdomain[46]?|local|internal|intranet|lan|home|corp|home\.arpa|svc)$/;

/** A URL that the sender may call. It judges the text alone, and resolves no name. */
export function checkAddress(name: string, value: unknown, { allowHttp, allowPrivate }: AddressPolicy): URL {
  const url = parseHttpUrl(name, value);
  if (url.protocol === 'http:' && !allowHttp) {
    throw new ConfigError(
      `${name} uses http, which would send orders unencrypted. Use https, or set ${term('allowHttp')}.`,
    );
  }
  const port = url.port || (url.protocol === 'https:' ? 443 : 80);
  const allowed =
    typeof allowPrivate === 'boolean'
      ? allowPrivate
      : allowPrivate.includes(`${url.hostname}:${port}`) || allowPrivate.includes(url.hostname);
  if (!allowed && isPrivate(url.hostname)) {
    throw new ConfigError(
      `${name} points at ${url.host}, a loopback, private or reserved address. If you trust it, list it in ${term('allowPrivate')}.`,
    );
  }
  return url;
}

/** The URL parser has already turned decimal, octal and hex spellings of an address into the usual one. */
function isPrivate(hostname: string): boolean {
  const host = hostname.replace(/^\[|\]$|\.+$/g, '');
  if (!ipaddr.isValid(host)) return LOCAL_NAME.test(host);
  const address = ipaddr.parse(host);
  // ipaddr.js calls unassigned IPv6 space unicast, though it includes the old way to embed an IPv4 address.
  if (address.kind() === 'ipv6' && !address.match(ipaddr.parseCIDR('2000::/3'))) return true;
  return address.range() !== 'unicast';
}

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

function decodeOrKeep(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
