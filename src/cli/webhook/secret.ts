import { ConfigError } from '../../core/errors.js';
import { loadVariables, VARIABLE_NAME } from '../config/variables.js';
import type { Context } from '../context.js';

export interface SecretFlags {
  secretEnv: string;
}

export function webhookSecret(context: Context, { secretEnv }: SecretFlags): string {
  if (!VARIABLE_NAME.test(secretEnv)) {
    throw new ConfigError(
      "--secret-env takes a variable's name in capitals, such as WEBHOOK_SECRET, and not the secret.",
    );
  }
  const secret = loadVariables(context)(secretEnv);
  if (secret === undefined)
    throw new ConfigError(`Set ${secretEnv} to the webhook's secret, in the environment or in .env.`);
  context.messages.hide(secret);
  return secret;
}
