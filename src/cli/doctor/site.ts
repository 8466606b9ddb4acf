import { ApiError, BlockedError, NetworkError, RedirectError, StorewireError } from '../../core/errors.js';
import { isLoopback } from '../../core/loopback.js';
import { isRecord } from '../../core/values.js';
import { homeOf } from '../../wordpress/rest/site.js';
import { CONFIG_FILE } from '../config/config-file.js';
import { type Finding, failed, ok, warning } from './finding.js';
import type { Probe } from './probe.js';

/** The root of a site's API, which describes the site. Empty where a plugin has closed it. */
export type SiteIndex = Readonly<Record<string, unknown>>;

const API_PATHS = ['/wp-json', '/index.php/wp-json', '?rest_route='];

/** Finds the REST API of a WordPress site, without credentials. Returns nothing if it cannot be reached. */
export async function* checkSite(probe: Probe): AsyncGenerator<Finding, SiteIndex | undefined> {
  const home = homeOf('url', probe.connection.options.url);
  const index = await readIndex(probe, probe.connection.options.apiPath);
  if (index instanceof NetworkError) {
    yield failed('url', index.message);
    return undefined;
  }
  yield checkAddress(home, index instanceof StorewireError ? undefined : index.home);
  if (index instanceof RedirectError) {
    yield failed('redirects', index.message);
    return undefined;
  }
  yield ok('redirects', 'None.');
  if (index instanceof BlockedError) {
    yield failed('firewall', index.message);
    return undefined;
  }
  yield ok('firewall', 'None is in the way.');
  if (!(index instanceof StorewireError)) {
    yield ok('permalinks', 'The REST API answers.');
    return index;
  }
  if (index instanceof ApiError && index.code !== undefined && [401, 403].includes(index.status)) {
    yield ok('permalinks', 'The REST API answers, though not to visitors.');
    return {};
  }
  const isServerFault = index instanceof ApiError && index.status !== 404;
  yield isServerFault ? failed('server', index.message) : await findApi(probe, index);
  return undefined;
}

async function readIndex(probe: Probe, apiPath: unknown): Promise<SiteIndex | StorewireError> {
  const { url, headers, timeoutMs, rateLimit } = probe.connection.options;
  const visitor = await probe.client('wordpress', { url, headers, timeoutMs, rateLimit, apiPath });
  const query = { _fields: 'home,namespaces,timezone_string,gmt_offset' };
  const index = await probe.attempt((call) => visitor.request('GET', 'wp-json/', { query, ...call }));
  if (index instanceof StorewireError || (isRecord(index) && 'namespaces' in index)) return index;
  return new StorewireError('This address answers with JSON, but not as WordPress does. Check the url.');
}

async function findApi(probe: Probe, error: StorewireError): Promise<Finding> {
  const { options } = probe.connection;
  for (const apiPath of API_PATHS.filter((path) => path !== (options.apiPath ?? API_PATHS[0]))) {
    if ((await readIndex(probe, apiPath)) instanceof StorewireError) continue;
    const needsPassword = apiPath === '?rest_route=' && options.consumerKey !== undefined;
    const setting = `set "apiPath": "${apiPath}" in ${CONFIG_FILE}`;
    const password = needsPassword ? ', with a username and an appPassword, since REST API keys do not work there' : '';
    return failed(
      'permalinks',
      `The REST API is at ${apiPath}, and not where it was looked for.`,
      `Choose any structure but Plain under Settings > Permalinks, or ${setting}${password}.`,
    );
  }
  return failed('permalinks', error.message);
}

function checkAddress(home: string, ownHome: unknown): Finding {
  const { protocol, hostname } = new URL(home);
  if (protocol === 'http:' && !isLoopback(hostname)) {
    return warning('url', `${home} answers, but customers' data travels unencrypted.`, 'Use https.');
  }
  if (typeof ownHome !== 'string' || ownHome.replace(/\/$/, '') === home) return ok('url', `${home} answers.`);
  const fix = `Use that as the url. Behind a proxy, OAuth1 needs it as "signingUrl" in ${CONFIG_FILE}.`;
  return warning('url', `${home} answers, but the site calls itself ${ownHome}.`, fix);
}

export function checkTimeZone({ timezone_string: name, gmt_offset: hours }: SiteIndex): Finding {
  if (typeof name === 'string' && name !== '') return ok('time zone', `${name}. Dates without a zone are read in it.`);
  if (hours === undefined) return warning('time zone', 'The site does not tell visitors.', 'Give dates with a zone.');
  return warning(
    'time zone',
    `The site keeps a fixed UTC${Number(hours) < 0 ? '' : '+'}${hours}, which ignores daylight saving.`,
    'If your clocks change, choose a city under Settings > General.',
  );
}
