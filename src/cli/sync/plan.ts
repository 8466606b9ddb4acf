import { ConfigError } from '../../core/errors.js';
import { oneOf } from '../../core/options.js';
import type { SyncResource } from '../../sync/types.js';
import { type Client, createClient, demoConnections } from '../clients.js';
import { refuseBlank, splitPair } from '../commands/options.js';
import { type Connection, Connections, nothingSetUp } from '../config/connections.js';
import { PLATFORM_NAMES, type Platform } from '../config/platforms.js';
import type { Context } from '../context.js';
import { platformsOf } from '../query/resources.js';

const SYNCED = ['products', 'orders', 'customers', 'posts', 'pages'] as const;

export interface Target {
  readonly client: Client;
  readonly resources: SyncResource[];
}

/** Which resources to read from which shop. Without names, that is all that the chosen connections have. */
export async function planSync(
  context: Context,
  names: readonly string[],
  pairs: readonly string[] = [],
): Promise<Target[]> {
  const params = readParams(pairs);
  const named = [...new Set(names.flatMap((name) => name.split(',')))].map((name) => oneOf('A resource', name, SYNCED));
  const wanted = named.length > 0 ? named : SYNCED;
  const has = ({ platform }: Pick<Connection, 'platform'>, resource: SyncResource): boolean =>
    platformsOf(resource).includes(platform);

  let connections: Connection[];
  if (context.globals.demo) {
    connections = await demoConnections(context);
  } else {
    const known = new Connections(context);
    const available = known.candidates(PLATFORM_NAMES);
    if (available.length === 0 && named.length === 0) throw nothingSetUp(PLATFORM_NAMES);
    const needed = named.length > 0 ? named : SYNCED.filter((resource) => available.some((one) => has(one, resource)));
    const chosen = needed.map((resource) => known.choose(platformsOf(resource)));
    const byPlatform = new Map<Platform, Connection>(chosen.map((one) => [one.platform, known.resolve(one)]));
    connections = [...byPlatform.values()];
  }

  const targets: Target[] = [];
  for (const connection of connections) {
    const resources = wanted.filter((resource) => has(connection, resource));
    const options = { ...connection.options, params: { ...(connection.options.params as object), ...params } };
    if (resources.length > 0)
      targets.push({ client: await createClient(context, { ...connection, options }), resources });
  }
  return targets;
}

function readParams(pairs: readonly string[]): Record<string, string> {
  const params = new Map<string, string>();
  for (const [key, text] of pairs.map((pair) => splitPair('--param', pair))) {
    refuseBlank(`--param ${key}`, text);
    if (params.has(key)) throw new ConfigError(`--param ${key} is given twice. Join a list's values with commas.`);
    params.set(key, text);
  }
  return Object.fromEntries(params);
}
