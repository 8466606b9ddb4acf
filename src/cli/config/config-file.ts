import { ConfigError } from '../../core/errors.js';
import { oneOf } from '../../core/options.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { isRecord, show } from '../../core/values.js';
import type { Context } from '../context.js';
import { parseJsonFile } from './json.js';
import { COMMON_OPTIONS, PLATFORM_NAMES, PLATFORMS, type Platform } from './platforms.js';
import { damageOf, readSettingsFile } from './text-file.js';
import { VARIABLE_NAME } from './variables.js';

export const CONFIG_FILE = 'storewire.config.json';

/** Stands for a variable's value, as `{ "env": "NAME" }` does in the file. */
export class Reference {
  readonly variable: string;

  constructor(variable: string) {
    this.variable = variable;
  }
}

type Setting = string | number | boolean | Reference;

/** A connection before its variables are looked up. */
export interface Declared {
  readonly name: string;
  readonly platform: Platform;
  readonly options: Readonly<Record<string, Setting>>;
  readonly headers: Readonly<Record<string, Setting>>;
  readonly params: Readonly<Record<string, Setting>>;
  /** The config file that it is from. Undefined for one that is made of variables alone. */
  readonly file?: string;
}

interface ConfigFile {
  connections?: unknown;
}

const configFile = (): OptionSchema<ConfigFile> => ({ connections: rule.any() });

/** Any value may be a reference to a variable, so the client checks the values once those are looked up. */
function connectionSchema(platform: Platform): OptionSchema<Record<string, unknown>> {
  const names = ['platform', ...PLATFORMS[platform].options, ...COMMON_OPTIONS];
  return Object.fromEntries(names.map((name) => [name, rule.any()]));
}

/** The connections of the config file. The whole file is checked, whichever of them is used. */
export function readConfigFile({ host, globals }: Context): Declared[] {
  const text = readSettingsFile(host.cwd, globals.config, CONFIG_FILE);
  if (text === undefined) return [];
  const file = globals.config ?? CONFIG_FILE;
  const { connections } = checkOptions(file, parseJsonFile(file, text) as ConfigFile, configFile);
  if (!isRecord(connections)) {
    throw new ConfigError(`${file} must hold named connections: { "connections": { "main": { "platform": … } } }.`);
  }
  return Object.entries(connections).map(([name, entry]) => readConnection(file, name, entry));
}

function readConnection(file: string, name: string, entry: unknown): Declared {
  const owner = `${file}: the connection ${show(name)}`;
  const damage = damageOf(name);
  if (damage) throw new ConfigError(`${file}: the name ${show(name)} ${damage}.`);
  if (!isRecord(entry)) throw new ConfigError(`${owner} must be an object with a platform and its options.`);
  const platform = oneOf(`${file}: the platform of ${show(name)}`, entry.platform, PLATFORM_NAMES);
  checkOptions(owner, entry, () => connectionSchema(platform));
  const { platform: _, headers = {}, params = {}, ...options } = entry;
  if (!isRecord(params))
    throw new ConfigError(`${owner} must have its params as an object, such as { "lang": "all" }.`);
  if (!isRecord(headers)) throw new ConfigError(`${owner} must have its headers as an object of names and values.`);
  const read = (settings: object): Record<string, Setting> =>
    Object.fromEntries(
      Object.entries(settings).map(([key, value]) => [key, readSetting(`${file}: ${key} of ${show(name)}`, value)]),
    );
  return { name, platform, options: read(options), headers: read(headers), params: read(params), file };
}

function readSetting(subject: string, value: unknown): Setting {
  if (typeof value === 'number' || typeof value === 'boolean') return value;
  if (typeof value === 'string') {
    if (/\$\{\w+\}|^\$[A-Z_][A-Z\d_]*$/.test(value)) {
      throw new ConfigError(`${subject} looks like a variable, which is written as { "env": "NAME" }.`);
    }
    const damage = damageOf(value);
    if (damage) throw new ConfigError(`${subject} ${damage}.`);
    return value;
  }
  const variable = isRecord(value) && Object.keys(value).length === 1 ? value.env : undefined;
  if (typeof variable === 'string' && VARIABLE_NAME.test(variable)) return new Reference(variable);
  throw new ConfigError(`${subject} must be a plain value, or { "env": "NAME" } with a variable's name in capitals.`);
}
