import { randomHex } from '../../../core/crypto.js';
import { ConfigError, StorewireError } from '../../../core/errors.js';
import { messageOf } from '../../../core/values.js';
import type { KeyPair, Scope } from '../rest/auth.js';

/** The merchant's side of key approval. Where a real shop shows an error page, these throw. */
export interface Approvals {
  /**
   * Approves an app's link: makes a key, and posts it to `callback` in place of the link's callback URL. Resolves to
   * the URL that the browser is sent to. On any answer but 200 the key is deleted again.
   *
   * @example
   * declare const app: import('storewire').WooCommerceApp;
   * const shop = createFakeShop();
   * const back = await shop.approve(await app.approvalUrl(shop.url), app.handleCallback);
   */
  approve(link: string | URL, callback: (request: Request) => Response | Promise<Response>): Promise<string>;
  /** The URL that the browser is sent to when the merchant denies. No callback is made. */
  deny(link: string | URL): string;
}

const PARAMETERS = ['app_name', 'user_id', 'return_url', 'callback_url', 'scope'] as const;

type Link = Record<(typeof PARAMETERS)[number] | 'home', string>;

const errorPage = (problem: string): StorewireError => new StorewireError(`The shop denied access: ${problem}.`);

/** As PHP's `urldecode`, applied to what has been decoded already. */
const decodeAgain = (text: string): string => new URLSearchParams(`v=${text.replaceAll('&', '%26')}`).get('v') ?? '';

export function createApprovals(keys: Map<KeyPair, Scope>, homeOf: (url: URL) => string): Approvals {
  let lastKeyId = 0;

  function readLink(given: string | URL): Link {
    const url = URL.canParse(given) ? new URL(given) : undefined;
    if (!url || `${url.origin}${url.pathname.replace(/\/$/, '')}` !== `${homeOf(url)}/wc-auth/v1/authorize`) {
      throw new ConfigError(
        "The link is not this shop's approval page. Pass the result of await app.approvalUrl(shop.url).",
      );
    }
    const link = { home: homeOf(url) } as Link;
    for (const name of PARAMETERS) {
      const value = url.searchParams.get(name);
      if (!value || value === '0') throw errorPage(`${name} is missing`);
      link[name] = name.endsWith('_url') ? decodeAgain(value) : value;
    }
    if (!['read', 'write', 'read_write'].includes(link.scope)) throw errorPage('the scope is not known');
    if (!URL.canParse(link.return_url)) throw errorPage('return_url is not a URL');
    if (!/^https:\/\/./i.test(link.callback_url)) throw errorPage('callback_url is not https');
    return link;
  }

  /** The shop does not encode `user_id`. */
  function returnUrl({ return_url, user_id }: Link, success: 0 | 1): string {
    return `${return_url}${return_url.includes('?') ? '&' : '?'}success=${success}&user_id=${user_id}`;
  }

  return {
    async approve(given, callback) {
      const link = readLink(given);
      if (typeof callback !== 'function') throw new ConfigError('approve() takes a link, and then app.handleCallback.');
      const pair = { consumerKey: `ck_${randomHex(20)}`, consumerSecret: `cs_${randomHex(20)}` };
      const request = new Request(link.callback_url, {
        method: 'POST',
        headers: { 'content-type': 'application/json;charset=UTF-8', 'user-agent': `WordPress/6.9.1; ${link.home}` },
        body: JSON.stringify({
          key_id: ++lastKeyId,
          user_id: link.user_id,
          consumer_key: pair.consumerKey,
          consumer_secret: pair.consumerSecret,
          key_permissions: link.scope,
        }),
      });
      keys.set(pair, link.scope as Scope);
      try {
        const { status } = await callback(request);
        if (status === 200) return returnUrl(link, 1);
        throw new Error(`it answered ${status}`);
      } catch (error) {
        keys.delete(pair);
        throw errorPage(`the callback failed (${messageOf(error)})`);
      }
    },
    deny: (link) => returnUrl(readLink(link), 0),
  };
}
