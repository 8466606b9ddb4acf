import { ConfigError } from './errors.js';
import { isRecord } from './values.js';

/** Loads an optional peer dependency, or says how to install it. */
export async function loadPeer<Module>(name: string, purpose: string, load: () => Promise<Module>): Promise<Module> {
  try {
    return await load();
  } catch (cause) {
    const isMissing = isRecord(cause) && /MODULE_NOT_FOUND$/.test(String(cause.code));
    const problem = isMissing ? 'is not installed' : 'could not be loaded';
    throw new ConfigError(`${purpose} needs the package ${name}, which ${problem}. Run: npm install ${name}`, {
      cause,
    });
  }
}
