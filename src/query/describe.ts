import type { Api } from '../http/api.js';
import type { ApiRequest } from '../http/types.js';
import { withQuery } from '../http/url.js';
import type { RequestDescription } from './types.js';

/** A read as `toRequest()` shows it: with the client's `params`, and without credentials. */
export function describeRequest(api: Api, request: ApiRequest): RequestDescription {
  const query = { ...api.settings.params, ...request.query };
  return { method: 'GET', url: withQuery(request.url, query), query };
}
