import { ConfigError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import type { Context, GlobalOptions } from '../context.js';
import { CONFIG_FILE, type Declared, Reference, readConfigFile } from './config-file.js';
import { NUMERIC_OPTIONS, PLATFORM_NAMES, PLATFORMS, type Platform, SECRET_OPTIONS } from './platforms.js';
import { loadVariables, type Variables } from './variables.js';

/** A shop, with all that its client needs. */
export interface Connection {
  readonly name: string;
  readonly platform: Platform;
  readonly options: Readonly<Record<string, unknown>>;
}

/** Decides which shop a command is about. */
export class Connections {
  readonly #context: Context;
  readonly #variables: Variables;
  readonly #inFile: readonly Declared[];

  constructor(context: Context) {
    this.#context = context;
    this.#variables = loadVariables(context);
    this.#inFile = readConfigFile(context);
  }

  /**
   * The one that `--connection` names, or else those of the environment, or else those of the config file.
   * A file that `--config` names is meant to be used, whatever the environment holds.
   */
  candidates(platforms: readonly Platform[]): Declared[] {
    const { connection: name } = this.#context.globals;
    if (name !== undefined) return [this.#named(name, platforms)];
    const inEnvironment = this.#inEnvironment(platforms);
    return inEnvironment.length > 0
      ? inEnvironment
      : this.#inFile.filter(({ platform }) => platforms.includes(platform));
  }

  all(): Declared[] {
    return [...this.#inEnvironment(PLATFORM_NAMES), ...this.#inFile];
  }

  /** The only candidate. With several, the user must say which: a guess could read, or send, the wrong shop's data. */
  choose(platforms: readonly Platform[]): Declared {
    const candidates = this.candidates(platforms);
    const [first] = candidates;
    if (!first) throw nothingSetUp(platforms);
    if (candidates.length === 1) return first;
    const names = candidates.map(({ name }) => name).join(', ');
    throw new ConfigError(`Several connections fit: ${names}. Choose one with --connection.`);
  }

  /** Looks up a connection's variables, and from then on masks its secrets in every message. */
  resolve(declared: Declared): Connection {
    const { name, platform, file } = declared;
    const missing = variablesOf(declared).filter((variable) => this.#variables(variable) === undefined);
    if (missing.length > 0) {
      const owner = file ? `The connection ${show(name)} in ${file}` : `The ${platform} connection`;
      throw new ConfigError(`${owner} lacks ${missing.join(' and ')}. Set that in the environment or in .env.`);
    }
    const fill = (settings: Declared['options']): Record<string, unknown> =>
      Object.fromEntries(
        Object.entries(settings).map(([key, value]) => [
          key,
          value instanceof Reference ? this.#variables(value.variable) : value,
        ]),
      );
    const options = fill(declared.options);
    // A variable can hold only text.
    for (const key of NUMERIC_OPTIONS) if (/^\d+$/.test(String(options[key]))) options[key] = Number(options[key]);
    const headers = fill(declared.headers);
    this.#context.messages.hide(...SECRET_OPTIONS.map((key) => options[key]), ...Object.values(headers));
    return { name, platform, options: { ...options, headers, params: fill(declared.params) } };
  }

  #named(name: string, platforms: readonly Platform[]): Declared {
    const platform = PLATFORM_NAMES.find((known) => known === name);
    const found = this.#inFile.find((entry) => entry.name === name) ?? (platform && this.#ofEnvironment(platform));
    if (!found) {
      const names = this.#inFile.map((entry) => entry.name).join(', ');
      const file = this.#context.globals.config ?? CONFIG_FILE;
      const known = names ? `${file} has ${names}` : `No ${file} in this folder has any`;
      throw new ConfigError(`There is no connection ${show(name)}. ${known}.`);
    }
    if (platforms.includes(found.platform)) return found;
    throw new ConfigError(`This needs a ${platforms.join(' or ')} connection, but ${show(name)} is ${found.platform}.`);
  }

  /** A variable that the config file refers to belongs to that file's connection, and does not start another. */
  #inEnvironment(platforms: readonly Platform[]): Declared[] {
    if (this.#context.globals.config !== undefined) return [];
    const claimed = this.#inFile.flatMap(variablesOf);
    const isSet = (variable: string): boolean => !claimed.includes(variable) && this.#variables(variable) !== undefined;
    return platforms
      .filter((platform) => Object.values(PLATFORMS[platform].variables).some(isSet))
      .map((platform) => this.#ofEnvironment(platform));
  }

  #ofEnvironment(platform: Platform): Declared {
    const { variables, optional = [] } = PLATFORMS[platform];
    const all = Object.entries(variables);
    const hasOptional = all.some(([key, variable]) => optional.includes(key) && this.#variables(variable));
    const used = all.filter(([key]) => hasOptional || !optional.includes(key));
    const options = Object.fromEntries(used.map(([key, variable]) => [key, new Reference(variable)]));
    return { name: platform, platform, options, headers: {}, params: {} };
  }
}

function variablesOf({ options, headers, params }: Declared): string[] {
  return [options, headers, params]
    .flatMap((settings) => Object.values(settings))
    .flatMap((setting) => (setting instanceof Reference ? [setting.variable] : []));
}

export function nothingSetUp(platforms: readonly Platform[]): ConfigError {
  const sets = platforms.map((platform) => {
    const { variables, optional = [] } = PLATFORMS[platform];
    return Object.entries(variables)
      .flatMap(([key, variable]) => (optional.includes(key) ? [] : [variable]))
      .join(', ');
  });
  return new ConfigError(
    `No shop is set up for this. In the environment or in .env, set ${sets.join('; or ')}. ` +
      `Or add a connection to ${CONFIG_FILE}, or try the fake shop with --demo.`,
  );
}

const SHOP_FLAGS = {
  connection: '--connection',
  demo: '--demo',
  config: '--config',
  timeout: '--timeout',
  concurrency: '--concurrency',
  rateLimit: '--rate-limit',
  pageSize: '--page-size',
} satisfies Partial<Record<keyof GlobalOptions, string>>;

/** For commands that reach no shop, and would otherwise ignore these flags. */
export function refuseShopFlags({ globals }: Context, command: string): void {
  const [, flag] = Object.entries(SHOP_FLAGS).find(([name]) => name in globals) ?? [];
  if (flag) throw new ConfigError(`${command} reaches no shop, so ${flag} would have no effect. Leave it out.`);
}
