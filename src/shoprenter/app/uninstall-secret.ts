import { equalInConstantTime } from '../../core/crypto.js';
import { decodeOrKeep } from '../../http/url.js';
import { partsOf, type SignedInput } from './signed-request.js';

/** Where a request carries the secret: `parameter` is undefined if that is in its path. Undefined if it does not. */
export function findSecret(secret: string, request: SignedInput): { parameter: string | undefined } | undefined {
  const { path, query } = partsOf(request);
  const isSecret = (text: string): boolean => equalInConstantTime(text, secret);
  const [parameter] = [...query].find(([, value]) => isSecret(value)) ?? [];
  return parameter !== undefined || path.split('/').map(decodeOrKeep).some(isSecret) ? { parameter } : undefined;
}
