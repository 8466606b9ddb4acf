import { readFileSync } from 'node:fs';
import { WooCommerce } from '../../src/woocommerce/index.js';
import { json, scripted } from '../support/http.js';

export const KEYS = { consumerKey: 'ck_planted_key', consumerSecret: 'cs_planted_secret' };

/** A row that a real shop sent. */
export const recorded = (name) => JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), 'utf8'));

export const refusal = (status, code, data = {}) =>
  json({ code, message: 'Refused.', data: { status, ...data } }, status);

/**
 * A client whose shop answers from `routes`, keyed like `GET orders/1`. A value is a body, a Response, or a function
 * of the query and the body. Any other route does not exist.
 */
export function shop(routes = {}, options = {}) {
  const requests: { route: string; query: Record<string, string>; body: any; headers: Headers; url: URL }[] = [];
  const fetch = scripted(({ method, url, body, headers }) => {
    const route = `${method} ${url.pathname.replace(/^.*\/wc\/v3\//, '')}`;
    const query = Object.fromEntries(url.searchParams);
    requests.push({ route, query, body, headers, url });
    const answer = routes[route] ?? routes['*'] ?? refusal(404, 'rest_no_route');
    const reply = typeof answer === 'function' ? answer(query, body) : answer;
    return reply instanceof Response ? reply.clone() : json(reply);
  });
  const warnings: any[] = [];
  const onWarning = (warning) => warnings.push(warning);
  const settings = { url: 'https://shop.example', ...KEYS, rateLimit: false, retries: 0, fetch, onWarning, ...options };
  const woo: any = new WooCommerce(settings as any);
  return { woo, requests, warnings, last: () => requests.at(-1)!, routes: () => requests.map(({ route }) => route) };
}

/** A table's row with its function's source in front, on one line, as the test's title. */
export function titled(row): any[] {
  const cells = [row].flat();
  return [String(cells[0]).replace(/\s+/g, ' ').replace('(woo) => ', ''), ...cells];
}
