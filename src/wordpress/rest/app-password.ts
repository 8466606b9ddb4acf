import { basicAuth } from '../../auth/basic.js';
import { ConfigError } from '../../core/errors.js';
import { credential } from '../../core/options.js';
import type { Authenticator } from '../../http/types.js';

/** Signs in as a WordPress user with an application password. */
export function appPasswordAuth(username: unknown, appPassword: unknown): Authenticator {
  const user = credential('username', username);
  const password = credential('appPassword', appPassword);
  if (user.includes(':')) throw new ConfigError('username cannot hold a colon. Pass the password as appPassword.');
  const auth = basicAuth(user, password);
  // WordPress drops the spaces, so the password is as good without them.
  return { ...auth, secrets: [...auth.secrets, password.replaceAll(' ', '')] };
}
