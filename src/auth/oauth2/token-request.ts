import { ApiError, AuthError, ResponseError } from '../../core/errors.js';
import { isRecord } from '../../core/values.js';
import type { Settings } from '../../http/options.js';
import { Transport } from '../../http/transport.js';
import type { Authenticator, ErrorDialect, Explanation } from '../../http/types.js';
import { percentEncode, toParams } from '../../http/url.js';
import { basicAuth } from '../basic.js';
import type { OAuth2Config, Voucher } from './options.js';
import { type AccessToken, isSendable, proofOf } from './token-record.js';

export interface Issued {
  readonly access: AccessToken;
  readonly refreshToken: string | undefined;
}

export interface TokenRequest {
  /** Without one, the client-credentials grant is used. */
  readonly voucher?: Voucher;
  readonly repeatable: boolean;
  readonly retries: number;
}

/** For a server that states none. If the token ends sooner, the 401 renews it. */
const ASSUMED_LIFE_SECONDS = 3600;
const LONGEST_LIFE_SECONDS = 365 * 24 * 3600;

const HINTS: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  [
    'invalid_client',
    'Check clientId and clientSecret, and that they belong to this shop or to an app installed in it.',
  ],
  ['invalid_grant', 'The code or refresh token is used, expired or revoked. Authorize again, and pass the new grant.'],
  ['unsupported_grant_type', 'This server does not offer that grant. Leave out grant to use client credentials.'],
  ['invalid_scope', 'Ask only for scopes that this client has been given.'],
]);

/** One exchange with the token server, on a transport of its own: it has no part in the shop's throttle or headers. */
export async function requestToken(config: OAuth2Config, settings: Settings, request: TokenRequest): Promise<Issued> {
  const { tokenUrl, clientId, clientSecret, scope, style } = config;
  const { voucher, repeatable, retries } = request;
  const url = `${tokenUrl.origin}${tokenUrl.pathname}`;
  const params = voucher?.params ?? { grant_type: 'client_credentials', ...(scope && { scope }) };
  const transport = new Transport(
    { ...settings, retries, limiter: undefined, headers: new Headers() },
    tokenDialect(repeatable),
    clientAuth(config, [voucher?.secret ?? '', voucher?.params.code_verifier ?? '', ...config.otherSecrets]),
  );
  // No text of the reply is quoted: a damaged one may still hold a token.
  const unusable = (problem: string): ResponseError =>
    new ResponseError(`The reply to POST ${url} ${problem}. Check tokenUrl.`, { outcomeUnknown: !repeatable });

  // The life is counted from before the request, so that a slow reply cannot stretch it.
  const obtainedAt = Date.now();
  const reply = await transport
    .send({
      method: 'POST',
      url,
      query: toParams(Object.fromEntries(tokenUrl.searchParams)),
      body:
        style === 'json'
          ? { ...params, client_id: clientId, client_secret: clientSecret }
          : new URLSearchParams(params),
      expect: 'object',
      repeatable,
    })
    .catch((error: unknown) => {
      if (error instanceof ResponseError) throw unusable('is not a JSON object, or is over maxResponseBytes');
      throw asAuthError(error);
    });

  const body = reply.body as Record<string, unknown>;
  const { access_token: value, refresh_token: refreshToken } = body;
  if (!isSendable(value)) throw unusable('holds no usable access_token');
  if (String(body.token_type ?? 'bearer').toLowerCase() !== 'bearer') throw unusable('is not a Bearer token');
  const expiresAt = obtainedAt + lifeInMs(body.expires_in);
  return {
    access: { value, obtainedAt, expiresAt, proof: await proofOf(value, clientSecret) },
    refreshToken: typeof refreshToken === 'string' && refreshToken !== '' ? refreshToken : undefined,
  };
}

function clientAuth({ style, clientId, clientSecret }: OAuth2Config, secrets: readonly string[]): Authenticator {
  if (style === 'json') return { secrets: [clientSecret, ...secrets], authorize: () => [] };
  // RFC 6749, section 2.3.1: both parts are URL-encoded first.
  const basic = basicAuth(percentEncode(clientId), percentEncode(clientSecret));
  return { ...basic, secrets: [...basic.secrets, clientSecret, ...secrets] };
}

function tokenDialect(repeatable: boolean): ErrorDialect {
  return {
    explain({ body, status }): Explanation | undefined {
      if (!isRecord(body) || typeof body.error !== 'string' || body.error === '') return undefined;
      const said = [body.error_description ?? body.message, body.hint].filter((part) => typeof part === 'string');
      return {
        code: body.error,
        message: said.join(' '),
        hint: HINTS.get(body.error),
        kind: status < 300 ? 'auth' : undefined,
        final: !repeatable && body.error === 'temporarily_unavailable',
      };
    },
    hintForPage: () => 'Check tokenUrl and the name of the shop.',
    hintForRedirect: () => 'Set tokenUrl to the address that issues tokens.',
  };
}

/** A token server's 400 or 404 must not pass for the API's, which `find()` would read as "no such row". */
function asAuthError(error: unknown): unknown {
  if (!(error instanceof ApiError) || error instanceof AuthError) return error;
  const { status, code, outcomeUnknown } = error;
  if (status === 408 || status === 429 || status >= 500) return error;
  return new AuthError(error.message, { status, code, outcomeUnknown });
}

function lifeInMs(expiresIn: unknown): number {
  const seconds = Number.parseFloat(String(expiresIn));
  if (Number.isNaN(seconds)) return ASSUMED_LIFE_SECONDS * 1000;
  return Math.round(Math.min(Math.max(seconds, 1), LONGEST_LIFE_SECONDS) * 1000);
}
