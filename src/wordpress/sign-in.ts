import { ApiError, AuthError, BlockedError } from '../core/errors.js';
import type { Reply } from '../http/types.js';
import type { Signal } from '../query/source.js';
import type { Connection } from './rest/connection.js';

export const NOT_SIGNED_IN = 'rest_not_logged_in';

/** Looks at a list's reply, and throws if the site took the client for a visitor. */
export type SignInCheck = (reply: Reply, signal: Signal) => Promise<void>;

/**
 * WordPress refuses a wrong password, but one that never reaches it, or that it cannot use, makes the reader a visitor
 * who silently gets the public rows only. A reply that allows more than GET proves a sign-in for free; otherwise the
 * site is asked, once.
 */
export function signInCheck(connection: Connection): SignInCheck {
  let settled = false;
  return async ({ headers }, signal) => {
    if (settled || headers.get('allow')?.trim() !== 'GET') return;
    try {
      await connection.api.send(
        connection.to('GET', 'users/me', { query: { _fields: 'id' }, signal, cacheable: true }),
      );
    } catch (error) {
      if (error instanceof AuthError && error.code === NOT_SIGNED_IN) throw error;
      // Security plugins close the users routes, which says nothing about the credentials.
      const isClosed = error instanceof BlockedError || (error instanceof ApiError && error.status < 429);
      if (!isClosed) throw error;
    }
    settled = true;
  };
}
