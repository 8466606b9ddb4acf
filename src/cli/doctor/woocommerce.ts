import { BlockedError, StorewireError } from '../../core/errors.js';
import type { WooCommerce } from '../../woocommerce/client.js';
import type { AuthMode } from '../../woocommerce/credentials.js';
import { CONFIG_FILE } from '../config/config-file.js';
import { checkClock } from './clock.js';
import { type Finding, failed, ok, warning } from './finding.js';
import type { Probe } from './probe.js';
import { checkSite, checkTimeZone } from './site.js';

interface SignIn {
  readonly finding: Finding;
  /** A client that the shop accepts. */
  readonly client: WooCommerce | undefined;
}

export async function* checkWooCommerce(probe: Probe): AsyncGenerator<Finding> {
  const { options } = probe.connection;
  const secure = (await probe.client('woocommerce', options)).url.startsWith('https:');
  const index = yield* checkSite(probe);
  if (!index) return;
  if (Array.isArray(index.namespaces) && !index.namespaces.includes('wc/v3')) {
    yield failed('woocommerce', 'This WordPress site has no wc/v3 API.', 'Activate WooCommerce 3.5 or later.');
    return;
  }
  const usesKeys = options.consumerKey !== undefined;
  const mode = (options.auth as AuthMode | undefined) ?? (secure || !usesKeys ? 'basic' : 'oauth1');
  const others: AuthMode[] = usesKeys ? (secure ? ['basic', 'oauth1', 'query'] : ['oauth1']) : [];
  const { finding, client } = await checkSignIn(probe, mode, others);
  yield finding;
  yield checkClock(probe.skewMs, mode === 'oauth1');
  yield checkTimeZone(index);
  if (!client) return;
  yield await checkVersion(probe, client);
  yield await checkWebhooks(probe, client);
}

async function checkVersion(probe: Probe, woo: WooCommerce): Promise<Finding> {
  const info = await probe.attempt((call) => woo.info(call));
  if (info instanceof StorewireError) return warning('version', info.message);
  const storage = info.order_storage === 'hpos' ? 'HPOS' : 'legacy';
  return ok(
    'version',
    `WooCommerce ${info.version} on WordPress ${info.wordpress_version}, with ${storage} order storage.`,
  );
}

async function checkSignIn(probe: Probe, mode: AuthMode, others: readonly AuthMode[]): Promise<SignIn> {
  const { options } = probe.connection;
  const working = new Map<AuthMode, WooCommerce>();
  const errors: StorewireError[] = [];
  for (const auth of new Set([mode, ...others])) {
    // This mode leaves the keys in the server's log, so it is a last resort.
    if (auth === 'query' && working.size > 0) continue;
    const signingUrl = auth === 'oauth1' ? options.signingUrl : undefined;
    const client = await probe.client('woocommerce', { ...options, auth, signingUrl });
    const result = await probe.attempt((call) => client.orders().select('id').first(call));
    if (result instanceof StorewireError) errors.push(result);
    else working.set(auth, client);
  }

  const [best, ...more] = working.keys();
  const client = best && working.get(best);
  if (best === mode) {
    const name = options.consumerKey === undefined ? 'The application password' : mode;
    return {
      client,
      finding: ok('auth', `${name} works${more.length > 0 ? `, and so does ${more.join(', ')}` : ''}.`),
    };
  }
  if (best) {
    const fix = `Set "auth": "${best}" for this shop in ${CONFIG_FILE}.`;
    return { client, finding: failed('auth', `${mode} is refused, but ${best} works.`, fix) };
  }
  const [error] = errors;
  const tried = errors.length > 1 ? `No mode works (${[...new Set([mode, ...others])].join(', ')}). ` : '';
  return { client, finding: failed(error instanceof BlockedError ? 'firewall' : 'auth', tried + error?.message) };
}

async function checkWebhooks(probe: Probe, woo: WooCommerce): Promise<Finding> {
  // Delivery URLs often hold keys, so they are not read.
  const webhooks = await probe.attempt((call) => woo.webhooks().select('id', 'topic', 'status').get(call));
  if (webhooks instanceof StorewireError) return warning('webhooks', webhooks.message);
  const disabled = webhooks.filter(({ status }) => status === 'disabled').map(({ id, topic }) => `${id} (${topic})`);
  const active = webhooks.filter(({ status }) => status === 'active').length;
  if (disabled.length === 0) return ok('webhooks', `${active} active, ${webhooks.length - active} paused, 0 disabled.`);
  return warning(
    'webhooks',
    `Disabled: ${disabled.join(', ')}. The shop does that after repeated failures, and does not resend.`,
    'Mend the receiver, set them to Active under WooCommerce > Settings > Advanced > Webhooks, and catch up with a sync.',
  );
}
