import { ConfigError } from './errors.js';

export type Env = Readonly<Record<string, string | undefined>>;

/** The process's environment, or nothing on runtimes that have none. */
export function processEnv(): Env {
  return (globalThis as { process?: { env?: Env } }).process?.env ?? {};
}

/** The values of the named variables. Names every one that is missing. */
export function requireEnv<const Name extends string>(env: Env, names: readonly Name[]): Record<Name, string> {
  const missing = names.filter((name) => !env[name]?.trim());
  if (missing.length > 0) {
    const subject = missing.length === 1 ? `variable ${missing[0]} is` : `variables ${missing.join(', ')} are`;
    throw new ConfigError(`The environment ${subject} not set.`);
  }
  return Object.fromEntries(names.map((name) => [name, env[name]])) as Record<Name, string>;
}
