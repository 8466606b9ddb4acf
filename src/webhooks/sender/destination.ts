import { ConfigError } from '../../core/errors.js';
import { credential, oneOf } from '../../core/options.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { isRecord } from '../../core/values.js';
import { type AddressPolicy, checkAddress } from '../../http/address-guard.js';
import { toHeaders } from '../../http/options.js';
import { compileTemplate, type Template } from './template.js';

export const ORDER_EVENTS = [
  'order_completed',
  'order_processing',
  'order_pending',
  'order_refunded',
  'order_cancelled',
  'order_failed',
] as const;

/** An order has reached this status. */
export type DeliveryEvent = (typeof ORDER_EVENTS)[number];

/** How a sender signs in to a destination, besides signing the body. */
export type DestinationAuth =
  | {
      /** Sends a fixed token. */
      type: 'bearer';
      /** Without the word `Bearer`. */
      token: string;
    }
  | {
      /** Sends a name and a password, by HTTP Basic. */
      type: 'basic';
      /** The name at the destination. */
      username: string;
      /** In plain text. */
      password: string;
    }
  | {
      /** Gets tokens by the client credentials grant, and renews them. */
      type: 'oauth2';
      /** Where tokens are asked for. The rules for destinations' addresses hold for it too. */
      tokenUrl: string;
      /** From the destination's owner. */
      clientId: string;
      /** Sent only to `tokenUrl`. */
      clientSecret: string;
      /** With spaces between several. */
      scope?: string | undefined;
    };

/** Where orders go, and how. */
export interface Destination {
  /** Where deliveries are posted. It must be https and public, unless `allowHttp` or `allowPrivate` says otherwise. */
  url: string;
  /** Default: `order_completed` alone. */
  events?: readonly DeliveryEvent[] | undefined;
  /** JSON text to send in place of the default body: `'{"id": {order_id}, "name": "{customer_name}"}'`. */
  template?: string | undefined;
  /** Credentials, if the destination wants more than the signature. */
  auth?: DestinationAuth | undefined;
  /** Their values count as secrets. */
  headers?: Readonly<Record<string, string>> | undefined;
}

/** A destination that has passed every check. It holds secrets, so it never leaves the process. */
export interface CheckedDestination {
  readonly url: URL;
  readonly events: readonly string[];
  readonly template?: Template | undefined;
  readonly auth?: DestinationAuth | undefined;
  readonly headers?: Headers | undefined;
}

/** Turns a field of `Destination` into the name under which its author knows it. */
export type NameOf = (field: string) => string;

export function checkDestination(given: Destination, nameOf: NameOf, policy: AddressPolicy): CheckedDestination {
  const { url, events = ['order_completed'], template, auth, headers } = given;
  if (!Array.isArray(events) || events.length === 0) {
    throw new ConfigError(`${nameOf('events')} must list at least one event, such as ["order_completed"].`);
  }
  return {
    url: checkAddress(nameOf('url'), url, policy),
    events: events.map((event) => oneOf(`Each of ${nameOf('events')}`, event, ORDER_EVENTS)),
    template: template === undefined ? undefined : compileTemplate(nameOf('template'), template),
    auth: auth === undefined ? undefined : checkAuth(auth, nameOf, policy),
    headers: checkHeaders(headers),
  };
}

/** `checkAuth` checks the values, because its messages name each as its author knows it. */
const AUTH_OPTIONS: { [Auth in DestinationAuth as Auth['type']]: () => OptionSchema<Auth> } = {
  bearer: () => ({ type: rule.any(), token: rule.any() }),
  basic: () => ({ type: rule.any(), username: rule.any(), password: rule.any() }),
  oauth2: () => ({
    type: rule.any(),
    tokenUrl: rule.any(),
    clientId: rule.any(),
    clientSecret: rule.any(),
    scope: rule.any(),
  }),
};

function checkAuth(auth: DestinationAuth, nameOf: NameOf, policy: AddressPolicy): DestinationAuth {
  // The value is not quoted, in case a token was pasted in its place.
  if (!isRecord(auth) || !Object.hasOwn(AUTH_OPTIONS, auth.type)) {
    throw new ConfigError(`${nameOf('auth.type')} must be bearer, basic or oauth2.`);
  }
  checkOptions<object>(nameOf('auth'), auth, AUTH_OPTIONS[auth.type]);
  if (auth.type === 'bearer') {
    const token = credential(nameOf('auth.token'), auth.token).replace(/^Bearer +/i, '');
    if (/[^ -~]/.test(token)) throw new ConfigError(`${nameOf('auth.token')} is not ASCII text. Copy it again.`);
    return { type: 'bearer', token };
  }
  if (auth.type === 'basic') {
    const { username, password } = auth;
    // Either half may be empty: many APIs take a key as the user, with no password.
    if (typeof username !== 'string' || typeof password !== 'string' || username + password === '') {
      throw new ConfigError(`${nameOf('auth.username')} needs a user name and a password, as text.`);
    }
    if (username.includes(':')) throw new ConfigError(`${nameOf('auth.username')} cannot hold a colon.`);
    return { type: 'basic', username, password };
  }
  if (auth.scope !== undefined && typeof auth.scope !== 'string') {
    throw new ConfigError(`${nameOf('auth.scope')} must be text, with spaces between scopes.`);
  }
  return {
    type: 'oauth2',
    tokenUrl: checkAddress(nameOf('auth.tokenUrl'), auth.tokenUrl, policy).href,
    clientId: credential(nameOf('auth.clientId'), auth.clientId),
    clientSecret: credential(nameOf('auth.clientSecret'), auth.clientSecret),
    scope: auth.scope?.trim() || undefined,
  };
}

const RESERVED_HEADER =
  /^(?:host|connection|content-length|transfer-encoding|x-storewire-delivery-id|x-utb-webhook-.*|x-wc-webhook-(?:signature|delivery-id))$/;

export function checkHeaders(values: Readonly<Record<string, string>> | undefined): Headers {
  const headers = toHeaders(values);
  const reserved = [...headers.keys()].find((name) => RESERVED_HEADER.test(name));
  if (reserved) throw new ConfigError(`The header ${reserved} is set by the sender. Leave it out of headers.`);
  return headers;
}
