import { toBase64 } from '../core/crypto.js';
import type { Authenticator } from '../http/types.js';

/** Credentials in one fixed header. */
export function headerAuth(name: string, value: string, secrets: readonly string[]): Authenticator {
  return {
    secrets,
    header: name.toLowerCase(),
    authorize(request) {
      request.headers.set(name, value);
      return [];
    },
  };
}

/** HTTP Basic. Set `userIsSecret` when the user is a key and not a name that messages may mention. */
export function basicAuth(user: string, password: string, userIsSecret = false): Authenticator {
  const encoded = toBase64(`${user}:${password}`);
  return headerAuth('authorization', `Basic ${encoded}`, [encoded, password, ...(userIsSecret ? [user] : [])]);
}
