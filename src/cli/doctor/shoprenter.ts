import { AuthError, BlockedError, NetworkError, RedirectError, StorewireError } from '../../core/errors.js';
import type { ShopRenter } from '../../shoprenter/client.js';
import { checkClock } from './clock.js';
import { type Finding, failed, ok, warning } from './finding.js';
import type { Probe } from './probe.js';
import { checkOpenPoints } from './shoprenter-points.js';

const CHECKS = [
  [NetworkError, 'url'],
  [RedirectError, 'redirects'],
  [BlockedError, 'firewall'],
  [AuthError, 'auth'],
] as const;

export async function* checkShopRenter(probe: Probe): AsyncGenerator<Finding> {
  const sr = await probe.client('shoprenter', probe.connection.options);
  const orders = await probe.attempt((call) => sr.orders().count(call));
  if (orders instanceof StorewireError) {
    yield failed(CHECKS.find(([kind]) => orders instanceof kind)?.[1] ?? 'server', orders.message);
    return;
  }
  yield ok('url', `The shop ${sr.shop} answers.`);
  yield ok('auth', 'The credentials work, and may read orders.');
  yield checkClock(probe.skewMs, false);

  const zone = await probe.attempt((call) => sr.timeZone(call));
  yield zone instanceof StorewireError ? failed('time zone', zone.message) : ok('time zone', `${zone}.`);

  yield await checkWebhooks(probe, sr);
  yield* checkOpenPoints(probe);
}

async function checkWebhooks(probe: Probe, sr: ShopRenter): Promise<Finding> {
  const webhooks = await probe.attempt((call) => sr.webhooks().get(call));
  if (webhooks instanceof StorewireError) return warning('webhooks', webhooks.message);
  const disabled = webhooks.filter(({ status }) => !status).map(({ event }) => event);
  return disabled.length === 0
    ? ok('webhooks', `${webhooks.length} active, 0 disabled.`)
    : warning('webhooks', `Disabled: ${disabled.join(', ')}.`, "Turn them on in the shop's admin.");
}
