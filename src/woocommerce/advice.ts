import type { Advice } from '../wordpress/rest/errors.js';
import type { Site } from '../wordpress/rest/site.js';
import type { SignIn } from './credentials.js';

const KEY_SETTINGS = 'WooCommerce > Settings > Advanced > REST API';
const PERMISSION = `Check the secret, and that the key has Read/Write permission if you write, under ${KEY_SETTINGS}.`;

/** The shop gives one code for many causes, and its messages are translated, so the advice goes by the set-up. */
function adviseOnSignIn(code: string, mode: SignIn['mode'], site: Site): string {
  if (mode === 'password') {
    return "Check username and appPassword: it is an application password from Users > Profile, not the login password. WordPress takes those only over https, and some hosts strip the Authorization header; REST API keys with auth: 'oauth1' need neither.";
  }
  if (site.routeInQuery) {
    return 'REST API keys do not work through ?rest_route=. Turn on pretty permalinks, or pass username and appPassword.';
  }
  if (code === 'woocommerce_rest_authentication_error') {
    return mode === 'oauth1'
      ? `${PERMISSION} For a refused signature, set signingUrl to the site address under Settings > General; for a refused timestamp, this machine's clock is over 15 minutes off.`
      : PERMISSION;
  }
  if (!code.startsWith('woocommerce_')) {
    return "REST API keys work only on WooCommerce's own routes: others need username and appPassword. On one of its own, WordPress or a JWT plugin took the Authorization header: set auth: 'oauth1' or 'query'.";
  }
  if (mode === 'basic' && !site.secure) {
    return "The shop ignores Basic keys over http. Use an https url, or auth: 'oauth1'.";
  }
  const otherwise = {
    basic: "the host strips the Authorization header or hides https from PHP: set auth: 'oauth1' or 'query'",
    query: "a proxy hides https from PHP: set auth: 'oauth1'",
    oauth1: 'a cache or proxy drops the query string',
  };
  return `The shop saw no key that it knows. Check it under ${KEY_SETTINGS}. If it is right, ${otherwise[mode]}.`;
}

/** For the order that a refused create has left. */
export function adviseOnLeftover(what: string, given: unknown): string {
  const id = Number(given);
  return `The shop still made ${what}, ${id}. Correct it with orders().update(${id}, …), or remove it with orders().delete(${id}, { force: true }).`;
}

export function wooAdvice(mode: SignIn['mode'], site: Site): Advice {
  return (code, status, details) => {
    if (details.new_draft_order_id !== undefined) return adviseOnLeftover('a draft order', details.new_draft_order_id);
    if (status === 401 || code.startsWith('jwt_')) return adviseOnSignIn(code, mode, site);
    if (status === 403 && code.startsWith('woocommerce_rest_cannot_')) {
      return 'The user behind the credentials may not do this. Use those of a shop manager or an administrator.';
    }
    if (code === 'product_invalid_sku' && details.resource_id) {
      return `Product or variation ${Number(details.resource_id)} already has this SKU.`;
    }
    // Its 500 is no sign of overload, and the cause is worked out for each refund.
    return code === 'woocommerce_rest_cannot_create_order_refund' ? '' : undefined;
  };
}
