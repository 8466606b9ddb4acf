import { ConfigError } from '../core/errors.js';
import { isRecord, setOwn, show } from '../core/values.js';
import type { Params, Scalar } from './types.js';

/** A value in the `query` of `request()`. Lists are joined with commas, and objects become `name[key]`. */
export type QueryValue = Scalar | Date | undefined | readonly Scalar[] | { readonly [key: string]: QueryValue };

/** RFC 3986 encoding, which is also what OAuth1 signs. */
export function percentEncode(text: string): string {
  try {
    return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
  } catch {
    throw new ConfigError('A value holds half of a surrogate pair and cannot be sent. Was text cut in mid-character?');
  }
}

/** Text as exactly one segment of a path. */
export function pathSegment(value: string | number): string {
  const text = String(value);
  // URL parsers resolve these even when they are percent-encoded.
  if (text === '' || text === '.' || text === '..') throw new ConfigError(`${show(text)} is not an id.`);
  return percentEncode(text);
}

export function withQuery(url: string, query: Params | undefined): string {
  const pairs = Object.entries(query ?? {}).map(([name, value]) => `${percentEncode(name)}=${percentEncode(value)}`);
  return pairs.length === 0 ? url : `${url}?${pairs.join('&')}`;
}

/** PHP drops a parameter that is nested deeper. */
const MAX_QUERY_DEPTH = 64;

/** Flattens query values. Refuses the ones that an API would read as "no filter" or as two values. */
export function toParams(query: Readonly<Record<string, unknown>> | undefined): Params {
  const params: Params = {};
  const add = (name: string, value: unknown, depth = 0): void => {
    if (value === undefined) return;
    if (depth > MAX_QUERY_DEPTH)
      throw new ConfigError(
        `The parameter ${show(name, 30)} is circular, or nested more than ${MAX_QUERY_DEPTH} levels deep.`,
      );
    if (value instanceof Date && !Number.isNaN(value.getTime())) {
      setOwn(params, name, `${value.toISOString().slice(0, 19)}Z`);
    } else if (Array.isArray(value)) {
      setOwn(params, name, joinList(name, value));
    } else if (isRecord(value) && !(value instanceof Date)) {
      if (Object.values(value).every((item) => item === undefined))
        throw new ConfigError(
          `The parameter ${show(name)} is an empty object, a Map or a Set, so it would not be sent. Pass a list or a plain object.`,
        );
      for (const [key, item] of Object.entries(value)) add(`${name}[${key}]`, item, depth + 1);
    } else {
      setOwn(params, name, scalarText(name, value));
    }
  };
  if (
    query !== undefined &&
    query !== null &&
    !(query instanceof URLSearchParams) &&
    (!isRecord(query) || Symbol.iterator in query)
  )
    throw new ConfigError('query must be an object of names and values, or a URLSearchParams.');
  const entries = query instanceof URLSearchParams ? query : Object.entries(query ?? {});
  for (const [name, value] of entries) {
    if (Object.hasOwn(params, name))
      throw new ConfigError(
        `The parameter ${show(name)} is given twice, and the API would keep only the last. Join the values with commas.`,
      );
    add(name, value);
  }
  return params;
}

function scalarText(name: string, value: unknown): string {
  if (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return String(value);
  throw new ConfigError(
    `The parameter ${show(name)} cannot be ${show(value)}. Pass text, a number, a boolean or a list.`,
  );
}

function joinList(name: string, items: readonly unknown[]): string {
  if (items.length === 0)
    throw new ConfigError(`The parameter ${show(name)} is an empty list, which the API would ignore.`);
  const texts = items.map((item) => scalarText(name, item));
  if (texts.some((text) => text.includes(','))) {
    throw new ConfigError(`An item of the list ${show(name)} holds a comma, so the API would read it as two items.`);
  }
  return texts.join(',');
}

/** Checks the path given to `request()`, and returns it without a leading slash. It can never leave the API's root. */
export function routePath(path: unknown): string {
  if (typeof path !== 'string')
    throw new ConfigError(`request() needs a path such as 'orders/42', but got ${show(path)}.`);
  if (/^(?:[a-z][a-z\d+.-]*:)?\/\//i.test(path)) {
    throw new ConfigError("request() takes a path, not a URL: credentials go only to the client's own shop.");
  }
  if (/[?#]/.test(path)) {
    throw new ConfigError(
      'The path of request() cannot hold ? or #. Pass parameters as { query }, and encode ids with encodeURIComponent.',
    );
  }
  if (/[\\\p{Cc}]/u.test(path) || path.split('/').some((segment) => /^(?:\.|%2e){1,2}\s*$/i.test(segment))) {
    throw new ConfigError(`The path ${show(path)} holds a dot segment, a backslash or a control character.`);
  }
  return path.replace(/^\//, '').replace(/[^\w\-.~%/=:@,+]+/gu, percentEncode);
}

/** An http or https URL from an option. The text is never quoted, because people paste URLs with keys in them. */
export function parseHttpUrl(name: string, value: unknown): URL {
  const text = value instanceof URL ? value.href : typeof value === 'string' ? value.trim() : '';
  if (text === '') throw new ConfigError(`${name} is missing or empty. Pass an address such as https://shop.example.`);
  const complete = /^[a-z][a-z\d+.-]*:\/|^https?:/i.test(text) ? text : `https://${text}`;
  const url = !/^\/|\s/.test(text) && URL.canParse(complete) ? new URL(complete) : undefined;
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:') {
    throw new ConfigError(`${name} is not an http or https address. Pass one such as https://shop.example.`);
  }
  if (url.username || url.password) {
    throw new ConfigError(`${name} holds a user name or password. Pass credentials as options instead.`);
  }
  return url;
}

export function decodeOrKeep(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
