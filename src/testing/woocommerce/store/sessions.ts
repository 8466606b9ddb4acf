import { hmac, randomHex, toBase64, toHex } from '../../../core/crypto.js';
import { each } from '../rest/args.js';
import type { Row, State } from '../state.js';
import { ADDRESS } from '../wc/shared.js';

const TOKEN_SECONDS = 48 * 3600;
const OWN_STATE = 'BU';

/** What the shop keeps for one shopper. */
export interface Session {
  /** `id` is the product's or the variation's. */
  items: { key: string; id: number; quantity: number }[];
  coupons: string[];
  billing: Row;
  shipping: Row;
  rateId: string | undefined;
  draftId: number | undefined;
}

export interface Sessions {
  /** The cart that a token names. Undefined if it is missing, forged or expired. */
  cartOf(token: string | null): Promise<string | undefined>;
  tokenFor(cartId: string): Promise<string>;
  /** A copy. */
  load(cartId: string): Session;
  save(cartId: string, session: Session): void;
}

const encode = (value: object): string =>
  toBase64(JSON.stringify(value)).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');

export const newCartId = (): string => `t_${randomHex(15)}`;

function blankSession(): Session {
  const address = { ...each('', ADDRESS), country: 'HU', state: OWN_STATE };
  const billing = { ...address, email: '' };
  return { items: [], coupons: [], billing, shipping: address, rateId: undefined, draftId: undefined };
}

export function createSessions(state: State): Sessions {
  const saved = new Map<string, Session>();
  /** Made on first use: Workers allow no random values while a module loads. */
  let secret: string | undefined;
  const seconds = (): number => Math.floor(state.clock() / 1000);

  async function signed(text: string): Promise<string> {
    secret ??= randomHex(16);
    return `${text}.${toHex(await hmac('SHA-256', secret, text))}`;
  }

  return {
    async cartOf(token) {
      const [header, payload = ''] = token?.split('.') ?? [];
      if (token !== (await signed(`${header}.${payload}`))) return undefined;
      const { user_id, exp } = JSON.parse(atob(payload.replaceAll('-', '+').replaceAll('_', '/')));
      return exp >= seconds() ? user_id : undefined;
    },
    tokenFor(cartId) {
      const claims = { user_id: cartId, exp: seconds() + TOKEN_SECONDS, iss: 'store-api', iat: seconds() };
      return signed(`${encode({ alg: 'HS256', typ: 'JWT' })}.${encode(claims)}`);
    },
    load(cartId) {
      const session = structuredClone(saved.get(cartId)) ?? blankSession();
      // As on a real shop, whatever the country.
      session.billing.state ||= OWN_STATE;
      return session;
    },
    save: (cartId, session) => void saved.set(cartId, session),
  };
}
