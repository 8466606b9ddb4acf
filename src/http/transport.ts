import { ConfigError } from '../core/errors.js';
import { toJson } from '../core/json.js';
import { Semaphore } from '../core/semaphore.js';
import { Call, type Channel } from './call.js';
import { type Settings, toHeaders } from './options.js';
import type { ApiRequest, Authenticator, ErrorDialect, Reply } from './types.js';

/** Some firewalls block requests without one. */
export const USER_AGENT = 'storewire';

const SECRET_HEADER = /auth|key|secret|token|cookie|pass|signature/i;
const MAX_RECENT_SECRETS = 32;

/** Sends requests for one client, and holds what they share: headers, credentials and the concurrency cap. */
export class Transport {
  readonly #channel: Channel;
  /** Tokens and signatures of the latest attempts. A row that echoes one is read after its attempt has ended. */
  readonly #recentSecrets = new Set<string>();

  constructor(settings: Settings, dialect: ErrorDialect, auth?: Authenticator, userAgent = true) {
    if (auth?.header && settings.headers.has(auth.header)) {
      const hint = (auth.header === 'authorization' && dialect.hintForAuthorization) || 'Leave it out.';
      const message = `The ${auth.header} header in headers is replaced by the client's own credentials. ${hint}`;
      settings.warn({ code: 'header_replaced', message });
    }
    const headerSecrets = [...settings.headers].filter(([name]) => SECRET_HEADER.test(name));
    this.#channel = {
      settings,
      dialect,
      auth,
      headers: {
        accept: 'application/json',
        ...(userAgent && { 'user-agent': USER_AGENT }),
        ...Object.fromEntries(settings.headers),
      },
      slots: new Semaphore(settings.concurrency),
      secrets: [...(auth?.secrets ?? []), ...headerSecrets.flatMap(([, value]) => [value, value.replace(/^\w+ /, '')])],
      remember: (secrets) => this.#remember(secrets),
    };
  }

  /** What must never appear in a message. */
  get secrets(): readonly string[] {
    return [...this.#channel.secrets, ...this.#recentSecrets];
  }

  async send(request: ApiRequest): Promise<Reply> {
    request.signal?.throwIfAborted();
    const body = encodeBody(request);
    const headers = {
      ...(request.headers && Object.fromEntries(toHeaders(request.headers))),
      ...(typeof body === 'string' && { 'content-type': 'application/json' }),
    };
    return new Call(this.#channel, request, { headers, body }).run();
  }

  #remember(secrets: readonly string[]): void {
    for (const secret of secrets) this.#recentSecrets.add(secret);
    for (const oldest of this.#recentSecrets) {
      if (this.#recentSecrets.size > MAX_RECENT_SECRETS) this.#recentSecrets.delete(oldest);
    }
  }
}

function encodeBody({ method, body }: ApiRequest): BodyInit | null {
  if (body === undefined) return null;
  if (method === 'GET' || method === 'HEAD')
    throw new ConfigError(`A ${method} request cannot have a body. Pass { query } instead.`);
  if (body instanceof Blob || body instanceof FormData || body instanceof URLSearchParams) return body;
  return toJson(body, 'The body');
}
