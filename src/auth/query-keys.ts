import type { Authenticator } from '../http/types.js';

/** Keys as query parameters, for hosts that strip the Authorization header. */
export function queryKeysAuth(consumerKey: string, consumerSecret: string): Authenticator {
  return {
    secrets: [consumerKey, consumerSecret],
    authorize(request) {
      Object.assign(request.query, { consumer_key: consumerKey, consumer_secret: consumerSecret });
      return [];
    },
  };
}
