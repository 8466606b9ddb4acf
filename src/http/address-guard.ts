import { ConfigError } from '../core/errors.js';
import type { OptionSchema } from '../core/schema/options.js';
import * as rule from '../core/schema/rules.js';
import { term } from '../core/terms.js';
import { parseHttpUrl } from './url.js';

export interface AddressPolicy {
  readonly allowHttp: boolean;
  /** Every private host, or just these. */
  readonly allowPrivate: boolean | readonly string[];
  /** From private-hosts.ts. It is handed in, so that its user decides when to load that. */
  isPrivate(hostname: string): boolean;
}

interface AddressOptions {
  allowHttp?: boolean | undefined;
  allowPrivate?: boolean | readonly string[] | undefined;
}

const isIpAddress = (host: string): boolean => /^[\d.]+$|:/.test(host);
const isHost = (host: unknown): boolean => typeof host === 'string' && /^[^/\s]+$/.test(host);

export const addressOptions = (): OptionSchema<AddressOptions> => ({
  allowHttp: rule.boolean(),
  allowPrivate: rule.custom(
    "true, false or a list of hosts, such as ['erp.internal:8443']",
    (value) => typeof value === 'boolean' || (Array.isArray(value) && value.every(isHost)),
  ),
});

export function readPolicy(options: AddressOptions, isPrivate: AddressPolicy['isPrivate']): AddressPolicy {
  const { allowHttp = false, allowPrivate: given = false } = options;
  const allowPrivate = typeof given === 'boolean' ? given : given.map((host) => host.toLowerCase());
  return { allowHttp, allowPrivate, isPrivate };
}

/** A URL that may be called though a stranger chose it. It judges the text alone, and resolves no name. */
export function checkAddress(name: string, value: unknown, policy: AddressPolicy): URL {
  const url = parseHttpUrl(name, value);
  if (url.protocol === 'http:' && !policy.allowHttp) {
    throw new ConfigError(
      `${name} uses http, which would send orders unencrypted. Use https, or set ${term('allowHttp')}.`,
    );
  }
  if (!isTrusted(url, policy) && policy.isPrivate(url.hostname)) throw privateAddress(name, url, 'a');
  return url;
}

/** Refuses a public name that has a private address, even among others. */
export async function checkResolved(
  name: string,
  url: URL,
  policy: AddressPolicy,
  resolve: (hostname: string) => Promise<readonly string[]>,
): Promise<void> {
  if (isTrusted(url, policy) || isIpAddress(url.hostname)) return;
  const addresses = await resolve(url.hostname);
  if (addresses.some((address) => !isIpAddress(address) || policy.isPrivate(address))) {
    throw privateAddress(name, url, 'which has a');
  }
}

function isTrusted(url: URL, { allowPrivate }: AddressPolicy): boolean {
  if (typeof allowPrivate === 'boolean') return allowPrivate;
  const port = url.port || (url.protocol === 'https:' ? 443 : 80);
  return allowPrivate.includes(`${url.hostname}:${port}`) || allowPrivate.includes(url.hostname);
}

function privateAddress(name: string, url: URL, relation: string): ConfigError {
  return new ConfigError(
    `${name} points at ${url.host}, ${relation} loopback, private or reserved address. If you trust it, list it in ${term('allowPrivate')}.`,
  );
}
