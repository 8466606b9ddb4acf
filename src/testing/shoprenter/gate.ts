import { randomHex, toBase64 } from '../../core/crypto.js';
import { isRecord } from '../../core/values.js';
import type { Answer } from './refusal.js';

export const CREDENTIALS = { clientId: 'fake-client-id', clientSecret: 'fake-client-secret' } as const;

const TOKEN_LIFE_SECONDS = 3600;

/** The token host, and the check of each request's credentials. The same pair works as Basic auth. */
export class Gate {
  readonly #expiries = new Map<string, number>();

  issue(body: unknown): Answer {
    const refuse = (status: number, error: string, message: string): Answer => ({
      status,
      body: { error, error_description: message, message },
    });
    if (!isRecord(body) || body.grant_type !== 'client_credentials')
      return refuse(400, 'invalid_request', 'Send JSON with the grant_type client_credentials.');
    if (body.client_id !== CREDENTIALS.clientId || body.client_secret !== CREDENTIALS.clientSecret)
      return refuse(401, 'invalid_client', 'The client is not known.');
    const token = randomHex(24);
    this.#expiries.set(`Bearer ${token}`, Date.now() + TOKEN_LIFE_SECONDS * 1000);
    return { status: 200, body: { access_token: token, token_type: 'Bearer', expires_in: TOKEN_LIFE_SECONDS } };
  }

  admits(authorization: string): boolean {
    const basic = `Basic ${toBase64(`${CREDENTIALS.clientId}:${CREDENTIALS.clientSecret}`)}`;
    return authorization === basic || Date.now() < (this.#expiries.get(authorization) ?? 0);
  }

  revokeAll(): void {
    this.#expiries.clear();
  }
}
