import { ConfigError } from '../core/errors.js';
import { term } from '../core/terms.js';
import { isRecord, show } from '../core/values.js';
import type { Params } from './types.js';
import { toParams } from './url.js';

/** On every request, these would cut, reorder or reshape the lists that a scan relies on, or replace credentials. */
const SET_BY_CLIENT =
  /^(?:page|per_page|offset|limit|full|order|orderby|dates_are_gmt|_fields|_method|_envelope|_jsonp|rest_route|consumer_key|consumer_secret|oauth_\w+)(?:\[|$)/;

/** Checks and flattens the client option `params`. */
export function clientParams(given: unknown): Params {
  if (given === undefined || given === null) return {};
  if (!isRecord(given) || (Symbol.iterator in given && !(given instanceof URLSearchParams)))
    throw new ConfigError("params must be an object of names and values, such as { lang: 'all' }.");
  const params = toParams(given);
  const refused = Object.keys(params).find((name) => SET_BY_CLIENT.test(name));
  if (refused === undefined) return params;
  const hint = /^(?:per_page|limit)$/.test(refused) ? ` Use the option ${term('pageSize')}.` : '';
  throw new ConfigError(`${term('params')} cannot hold ${show(refused)}, which the client sets itself.${hint}`);
}
