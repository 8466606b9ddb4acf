import { withinTime } from '../../core/abort.js';
import { ConfigError, NetworkError } from '../../core/errors.js';
import type { Fetch } from '../../core/options.js';
import { messageOf } from '../../core/values.js';
import { checkAddress, checkResolved, readPolicy } from '../../http/address-guard.js';
import { homeOf } from '../../wordpress/rest/site.js';
import { clientOptionsFor, type WooCommerceAppOptions } from './options.js';

type Resolve = NonNullable<WooCommerceAppOptions['resolve']>;

const NAME = "The shop's address";
const MAX_ADDRESS_LENGTH = 2000;
const RESOLVE_TIMEOUT_MS = 10_000;

/** The one spelling of a shop's address, under which its keys are stored. */
export function shopOf(address: unknown): string {
  const shop = homeOf(NAME, address);
  if (shop.length <= MAX_ADDRESS_LENGTH) return shop;
  throw new ConfigError(`${NAME} is longer than ${MAX_ADDRESS_LENGTH} characters.`);
}

/** A stranger types a shop's address, and must not be able to aim the app at its own network. */
export async function guardShop(app: WooCommerceAppOptions, shop: string, address = shop): Promise<void> {
  // On first use: its table of address ranges would slow the start of every program that imports storewire.
  const { isPrivate } = await import('../../http/private-hosts.js');
  const policy = readPolicy(app, isPrivate);
  const url = checkAddress(NAME, address, policy);
  // A fetch of the user's may go through a proxy, or to no network at all, so our resolver says nothing about it.
  const resolve = app.resolve ?? (clientOptionsFor(app, shop).fetch ? undefined : systemResolver());
  if (resolve) await checkResolved(NAME, url, policy, (hostname) => addressesOf(hostname, resolve));
}

/** Checks before each request, because a name can be pointed elsewhere after its approval. */
export function guardedFetch(app: WooCommerceAppOptions, shop: string, own: Fetch | undefined): Fetch {
  return async (url, init) => {
    await guardShop(app, shop, url);
    init.signal?.throwIfAborted();
    return (own ?? fetch)(url, init);
  };
}

async function addressesOf(hostname: string, resolve: Resolve): Promise<readonly string[]> {
  try {
    const addresses = await withinTime(resolve(hostname), RESOLVE_TIMEOUT_MS, () => new Error('No answer in time.'));
    if (addresses.length > 0) return addresses;
    throw new Error('No address.');
  } catch (error) {
    // With fetch's own code for this, a write is known not to have been sent.
    const cause = Object.assign(new Error(messageOf(error)), { code: 'ENOTFOUND' });
    throw new NetworkError(`The host ${hostname} could not be found. Check the shop's address.`, { cause });
  }
}

/** Workers have no system resolver to ask, and reach no private network. */
function systemResolver(): Resolve | undefined {
  if (globalThis.navigator?.userAgent === 'Cloudflare-Workers') return undefined;
  const dns = globalThis.process?.getBuiltinModule?.('node:dns');
  return dns && (async (host) => (await dns.promises.lookup(host, { all: true })).map(({ address }) => address));
}
