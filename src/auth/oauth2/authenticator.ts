import { abortable } from '../../core/abort.js';
import { countdown, nextMoment } from '../../core/clock.js';
import { equalInConstantTime } from '../../core/crypto.js';
import { lookup } from '../../core/lookup.js';
import { messageOf } from '../../core/values.js';
import type { Settings } from '../../http/options.js';
import type { Authenticator, Outgoing } from '../../http/types.js';
import { renewClientToken } from './client-grant.js';
import { renewDelegatedToken } from './delegated-grant.js';
import { type OAuth2Options, resolveConfig } from './options.js';
import { type AccessToken, proofOf, type TokenRecord, tokenKey } from './token-record.js';
import { withSlot } from './token-slot.js';

/** The pause after an early renewal that failed. */
const EARLY_RETRY_MS = 15_000;
/** How long 401s cause no renewal, once a new token has been refused like the old one. */
const FUTILE_MS = 60_000;

/** Bearer tokens from an OAuth2 server. A renewal follows no caller's signal, so one abort never fails the others. */
export function oauth2Auth(options: OAuth2Options, settings: Settings): Authenticator {
  const config = resolveConfig(options);
  const { clientSecret, seed, store, renewBeforeMs } = config;
  const key = lookup(() => tokenKey(config));
  let current: AccessToken | undefined;
  let earlyRenewalPause = countdown(0);
  let renewalOn401Pause = countdown(0);
  let lastFailure: { error: unknown; at: number } | undefined;

  const isValid = (token: AccessToken): boolean => Date.now() < token.expiresAt;
  // Half of the life at least, or a token that lives no longer than the buffer would be renewed at every request.
  const isFresh = ({ obtainedAt, expiresAt }: AccessToken): boolean =>
    Date.now() < expiresAt - Math.min(renewBeforeMs, (expiresAt - obtainedAt) / 2);

  /** A token other than `refused`: from a renewal under way, the store or the server. */
  async function obtain(refused?: string): Promise<AccessToken> {
    return withSlot(store, await key.get(), settings, (slot) => {
      const { renewals } = slot.shared;
      const id = JSON.stringify([clientSecret, seed?.secret, refused]);
      let fallback = refused === undefined && current && isValid(current) ? current : undefined;
      const fallBack = (error: unknown): AccessToken => {
        if (!fallback || !isValid(fallback)) throw error;
        const message = `The access token could not be renewed early, and is used until it expires. ${messageOf(error)}`;
        settings.warn({ code: 'token_renewal_failed', message });
        return fallback;
      };

      const usable = async ({ access }: TokenRecord): Promise<AccessToken | undefined> => {
        if (!access || access.value === refused || !isValid(access)) return undefined;
        if (!equalInConstantTime(await proofOf(access.value, clientSecret), access.proof)) return undefined;
        if (isFresh(access)) return access;
        if (refused === undefined) fallback = access;
        return undefined;
      };
      const renew = (): Promise<AccessToken> =>
        (config.delegated ? renewDelegatedToken : renewClientToken)({
          config,
          settings,
          slot,
          usable,
          hasStarted: current !== undefined,
          // Callers are not kept waiting through retries while they have a token that works.
          retries: () => (fallback ? 0 : settings.retries),
        }).catch(fallBack);
      // Again, for a renewal that another client started without a token to fall back on.
      return renewals.run(id, renew).catch(fallBack);
    });
  }

  async function adopt(refused?: string): Promise<AccessToken> {
    const token = await obtain(refused);
    earlyRenewalPause = countdown(isFresh(token) ? 0 : EARLY_RETRY_MS);
    current = token;
    return token;
  }

  /** Requests that were waiting in line share a failure, or a long line of them would flood the token server. */
  async function adoptFor({ queuedAt = Number.POSITIVE_INFINITY }: Outgoing): Promise<AccessToken> {
    if (lastFailure && queuedAt < lastFailure.at) throw lastFailure.error;
    try {
      const token = await adopt();
      lastFailure = undefined;
      return token;
    } catch (error) {
      if (error !== lastFailure?.error) lastFailure = { error, at: nextMoment() };
      throw error;
    }
  }

  const tokenOf = (request: Outgoing): string | undefined =>
    request.headers.get('authorization')?.slice('Bearer '.length);

  return {
    secrets: seed ? [clientSecret, seed.secret] : [clientSecret],
    header: 'authorization',

    async authorize(request, signal) {
      signal?.throwIfAborted();
      const held = current && isValid(current) && (isFresh(current) || earlyRenewalPause() > 0) && current;
      const { value } = held || (await abortable(adoptFor(request), signal));
      request.headers.set('authorization', `Bearer ${value}`);
      return [value];
    },

    async renew(request, signal) {
      const refused = tokenOf(request);
      if (refused !== current?.value) return true;
      if (renewalOn401Pause() > 0) return false;
      return (await abortable(adopt(refused), signal)).value !== refused;
    },

    refusedAgain() {
      renewalOn401Pause = countdown(FUTILE_MS);
    },
  };
}

/** Deletes what the store holds for this owner and client, under every grant. Waits for a renewal under way. */
export async function forgetTokens(
  options: OAuth2Options,
  settings: Pick<Settings, 'timeoutMs' | 'retries'>,
): Promise<void> {
  const config = resolveConfig(options);
  for (const delegated of [false, true]) {
    const key = await tokenKey({ ...config, delegated });
    await withSlot(config.store, key, settings, (slot) => slot.exclusively(slot.remove));
  }
}
