import type { Renewal } from './renewal.js';
import { StoreFailure } from './store-access.js';
import type { AccessToken } from './token-record.js';
import { requestToken } from './token-request.js';

/** Client credentials. Another token can always be had, so a store that is down costs only the sharing. */
export async function renewClientToken(renewal: Renewal): Promise<AccessToken> {
  const { config, settings, slot, retries, usable } = renewal;
  const issue = async (): Promise<AccessToken> =>
    (await requestToken(config, settings, { repeatable: true, retries: retries() })).access;
  let issued: AccessToken | undefined;
  try {
    return (
      (await usable(await slot.read())) ??
      (await slot.exclusively(async () => {
        const stored = await usable(await slot.read());
        if (stored) return stored;
        issued = await issue();
        await slot.write({ access: issued }, Math.max(issued.expiresAt - Date.now(), 1));
        return issued;
      }))
    );
  } catch (error) {
    if (!(error instanceof StoreFailure)) throw error;
    settings.warn({
      code: 'token_store_failed',
      message: `tokenStore failed with ${error.reason}, so this process uses a token of its own.`,
    });
    return issued ?? issue();
  }
}
