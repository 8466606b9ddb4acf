import { ConfigError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import type { Address } from '../../http/api.js';
import { parseHttpUrl } from '../../http/url.js';

/** Where a WordPress site's REST API is. */
export interface Site {
  /** The site's address, without a trailing slash. */
  readonly home: string;
  readonly secure: boolean;
  /** The route travels as `?rest_route=`, as on sites without pretty permalinks. */
  readonly routeInQuery: boolean;
  /** `route` starts with its namespace: `wc/v3/orders`. */
  address(route: string): Address;
}

const PASTED_TAIL = /\/(?:wp-json|wp-admin|wp-login\.php)(?:\/.*)?$/i;
const NAMESPACE_TAIL = /\/w[cp]\/v\d+$/;

/** The site's address from a URL as people paste it: with a trailing slash, or with the API's or the admin's path. */
export function homeOf(name: string, url: unknown): string {
  const { origin, pathname } = parseHttpUrl(name, url);
  return origin + trimSlashes(pathname.replace(PASTED_TAIL, '').replace(/\/index\.php$/, ''));
}

export function locateSite(url: unknown, apiPath: unknown): Site {
  const pasted = parseHttpUrl('url', url);
  const home = homeOf('url', url);
  let path = pasted.pathname.includes('/index.php/wp-json') ? '/index.php/wp-json' : '/wp-json';
  let routeInQuery = pasted.searchParams.has('rest_route');
  if (apiPath !== undefined) {
    const given = typeof apiPath === 'string' ? apiPath.trim() : '';
    routeInQuery = /^\/?(?:index\.php)?\?rest_route=?\/?$/.test(given);
    path = trimSlashes(`/${given}`).replace(NAMESPACE_TAIL, '');
    if (!routeInQuery && (!/^(?:\/[\w.~-]+)+$/.test(path) || /\/\.\.?(?:\/|$)/.test(path))) {
      throw new ConfigError(
        `apiPath must be a path such as '/wp-json' or '/index.php/wp-json', or '?rest_route=', but is ${show(apiPath)}.`,
      );
    }
  }
  return {
    home,
    secure: pasted.protocol === 'https:',
    routeInQuery,
    address: (route) =>
      routeInQuery
        ? { url: `${home}/index.php`, query: { rest_route: `/${decodeRoute(route)}` } }
        : { url: `${home}${path}/${route}` },
  };
}

function trimSlashes(path: string): string {
  return path.replace(/\/+/g, '/').replace(/\/$/, '');
}

/** In a parameter, the route is encoded once more when the query is written. */
function decodeRoute(route: string): string {
  return route.replace(/(?:%[\da-f]{2})+/gi, (run) =>
    /%2f/i.test(run) ? run : (new URLSearchParams(`v=${run}`).get('v') ?? run),
  );
}

/**
 * The full route for the path given to `request()`. One that starts with a namespace (`wc-analytics/…`,
 * `my-plugin/v1/…`) or with `wp-json/` is taken from the API's root, and any other from the client's own namespace.
 */
export function resolveRoute(path: string, namespace: string): string {
  if (/^wp-json(?:\/|$)/.test(path)) return path.slice('wp-json/'.length);
  const hasNamespace = /^(?:w[cp][/-]|(?:[\w.-]+\/){1,2}(?:v\d+(?:\.\d+)?|\d+\.\d+)(?:\/|$))/.test(path);
  return hasNamespace ? path : `${namespace}/${path}`;
}
