import { sleep } from '../../core/abort.js';
import { randomHex, sha256Hex } from '../../core/crypto.js';
import { AuthError, StorewireError } from '../../core/errors.js';
import { UNKNOWN_OUTCOME } from '../../http/exchange.js';
import { backoffMs } from '../../http/retry.js';
import { refreshVoucher, type Voucher } from './options.js';
import type { Renewal } from './renewal.js';
import { StoreFailure } from './store-access.js';
import type { AccessToken, TokenRecord } from './token-record.js';
import { type Issued, requestToken } from './token-request.js';
import type { Unsaved } from './token-slot.js';

const REMEMBERED_SEEDS = 50;
const SAVE_ATTEMPTS = 3;

/** The authorization-code and refresh-token grants, where what is exchanged may work only once. */
export async function renewDelegatedToken(renewal: Renewal): Promise<AccessToken> {
  const { config, slot, usable } = renewal;
  const seedHash = config.seed && (await sha256Hex(config.seed.secret));
  const tokenOf = async (record: TokenRecord): Promise<AccessToken | undefined> =>
    seedHash === undefined || record.seeds?.at(-1) === seedHash ? usable(record) : undefined;

  return (
    (await tokenOf(await slot.read())) ??
    slot.exclusively(async () => {
      const record = await readSettled(renewal);
      const stored = await tokenOf(record);
      if (stored) return stored;

      if (config.seed && seedHash && record.seeds?.at(-1) !== seedHash) {
        if (record.seeds?.includes(seedHash)) throw replaced();
        // Spent by this process, though the store does not show it.
        if (renewal.hasStarted || slot.shared.unsaved?.record.seeds?.includes(seedHash)) throw missing();
        return begin(renewal, record, config.seed, seedHash);
      }
      if (record.refreshToken === undefined) throw missing();
      return refresh(renewal, record, record.refreshToken);
    })
  );
}

/** Exchanges the user's code or first refresh token, for an authorization that replaces any stored one. */
function begin(renewal: Renewal, record: TokenRecord, seed: Voucher, seedHash: string): Promise<AccessToken> {
  return spend(renewal, record, seed, ({ access, refreshToken = seed.params.refresh_token }) => ({
    access,
    refreshToken,
    reusable: refreshToken === seed.secret,
    seeds: [...(record.seeds ?? []), seedHash].slice(-REMEMBERED_SEEDS),
  }));
}

function refresh(renewal: Renewal, record: TokenRecord, current: string): Promise<AccessToken> {
  return spend(renewal, record, refreshVoucher(current), ({ access, refreshToken = current }) => ({
    ...record,
    access,
    refreshToken,
    reusable: refreshToken === current,
  }));
}

/**
 * The store is told before the voucher is sent. So a store that is down costs nothing, and after a lost reply, a
 * failed save or a crash, every process can see that the voucher may be spent.
 */
async function spend(
  renewal: Renewal,
  record: TokenRecord,
  voucher: Voucher,
  nextRecord: (issued: Issued) => TokenRecord,
): Promise<AccessToken> {
  const { config, settings, slot, retries } = renewal;
  const hash = await sha256Hex(voucher.secret);
  const isReusable = record.reusable === true && voucher.secret === record.refreshToken;
  const repeatable = isReusable || (config.resendUnconfirmed && 'refresh_token' in voucher.params);
  if (record.unconfirmed?.[hash] !== undefined && !repeatable) throw unconfirmed('');

  const attempt = randomHex(8);
  const unspent: Unsaved = { record, hash, attempt };
  let issued: Issued;
  try {
    await slot.write({ ...record, unconfirmed: { ...record.unconfirmed, [hash]: attempt } });
    issued = await requestToken(config, settings, { voucher, repeatable, retries: retries() });
  } catch (error) {
    if (error instanceof StorewireError && error.outcomeUnknown)
      throw unconfirmed(`${error.message.replace(UNKNOWN_OUTCOME, '').trim()} `);
    // The first error says more. If this save fails too, the next renewal makes up for it.
    await save(renewal, unspent, 1).catch(() => {});
    throw error;
  }

  const next = nextRecord(issued);
  const { [hash]: _, ...others } = next.unconfirmed ?? {};
  const confirmed = { ...next, unconfirmed: Object.keys(others).length > 0 ? others : undefined };
  await save(renewal, { record: confirmed, hash, attempt }, SAVE_ATTEMPTS);
  return issued.access;
}

async function save({ slot }: Renewal, unsaved: Unsaved, attempts: number): Promise<void> {
  slot.shared.unsaved = unsaved;
  for (let attempt = 1; ; attempt++) {
    try {
      await slot.write(unsaved.record);
      slot.shared.unsaved = undefined;
      return;
    } catch (error) {
      if (!(error instanceof StoreFailure)) throw error;
      if (attempt >= attempts) {
        throw new StorewireError(
          `tokenStore failed with ${error.reason} while saving tokens. They are kept in memory, unused, and saved at a later request. Mend the store before this process ends, or the shop must authorize again.`,
        );
      }
      await sleep(backoffMs(attempt));
    }
  }
}

/** The stored record, after making up for a save that failed earlier in this process. */
async function readSettled(renewal: Renewal): Promise<TokenRecord> {
  const { shared, read } = renewal.slot;
  const record = await read();
  const { unsaved } = shared;
  if (!unsaved) return record;
  if (record.unconfirmed?.[unsaved.hash] === unsaved.attempt) {
    await save(renewal, unsaved, 1);
    return unsaved.record;
  }
  // An empty answer is also how Keyv reports a failure, so only another record shows that ours is out of date.
  if (Object.keys(record).length > 0) shared.unsaved = undefined;
  return record;
}

/** No server refused these, so they have no status. Nor was the caller's request sent, so its outcome is known. */
function grantError(code: string, message: string): AuthError {
  return new AuthError(message, { status: 0, code });
}

function unconfirmed(reason: string): AuthError {
  return grantError(
    'grant_unconfirmed',
    `${reason}A code or refresh token was sent, but no answer to it is saved. It is not sent again, because reuse can make the server revoke the authorization. Unless another process is about to save the answer, authorize again; if the server allows reuse, set grant.resendUnconfirmed.`,
  );
}

function missing(): AuthError {
  return grantError(
    'grant_missing',
    'tokenStore holds no refresh token for this shop and client: none was issued, or it was deleted. Authorize again, and pass the new code or refresh token as grant.',
  );
}

function replaced(): AuthError {
  return grantError(
    'grant_replaced',
    "A newer authorization of this shop has replaced the one that grant names. Pass grant: { type: 'refresh_token' } to use the stored one.",
  );
}
