import { AuthError, BlockedError, NetworkError, RedirectError, StorewireError } from '../../core/errors.js';
import { checkClock } from './clock.js';
import { type Finding, failed, ok, warning } from './finding.js';
import type { Probe } from './probe.js';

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

  const webhooks = await probe.attempt((call) => sr.webhooks().get(call));
  if (webhooks instanceof StorewireError) {
    yield warning('webhooks', webhooks.message);
    return;
  }
  const disabled = webhooks.filter(({ status }) => !status).map(({ event }) => event);
  yield disabled.length === 0
    ? ok('webhooks', `${webhooks.length} active, 0 disabled.`)
    : warning('webhooks', `Disabled: ${disabled.join(', ')}.`, "Turn them on in the shop's admin.");
}
