import { basicAuth, headerAuth } from '../../auth/basic.js';
import { oauth2Auth } from '../../auth/oauth2/index.js';
import type { Authenticator } from '../../http/types.js';
import { addressSecrets } from './address.js';
import type { DestinationAuth } from './destination.js';
import type { SenderSettings } from './options.js';
import { describe } from './outcome.js';

/** Built for one attempt, from the settings as they are then. Tokens outlive it in the token store. */
export function authenticatorFor(auth: DestinationAuth, shop: string | null, settings: SenderSettings): Authenticator {
  if (auth.type === 'bearer') return headerAuth('authorization', `Bearer ${auth.token}`, [auth.token]);
  if (auth.type === 'basic') {
    const basic = basicAuth(auth.username, auth.password, true);
    // As a pair too, which covers halves that are too short to be masked alone.
    return { ...basic, secrets: [...basic.secrets, `${auth.username}:${auth.password}`] };
  }
  const { tokenUrl, clientId, clientSecret, scope } = auth;
  const { tokenStore } = settings;
  const secrets = [clientId, clientSecret, ...addressSecrets(new URL(tokenUrl))];
  const oauth2 = oauth2Auth(
    { tokenUrl, clientId, clientSecret, scope, style: 'form', owner: shop ?? '', tokenStore, otherSecrets: secrets },
    { ...settings, warn: ({ code, message }) => settings.warn({ code, message: describe(message, secrets) }) },
  );
  return { ...oauth2, secrets };
}
