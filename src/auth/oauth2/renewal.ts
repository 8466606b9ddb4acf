import type { Settings } from '../../http/options.js';
import type { OAuth2Config } from './options.js';
import type { AccessToken, TokenRecord } from './token-record.js';
import type { Slot } from './token-slot.js';

/** What a grant needs to get one access token. */
export interface Renewal {
  readonly config: OAuth2Config;
  readonly settings: Settings;
  readonly slot: Slot;
  /** Asked just before a request, because it depends on what the store held. */
  retries(): number;
  /** This client has had a token before, so its code or first refresh token is spent. */
  readonly hasStarted: boolean;
  /** The record's access token, if it makes a request to the token server needless. */
  usable(record: TokenRecord): Promise<AccessToken | undefined>;
}
