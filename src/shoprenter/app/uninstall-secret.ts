import { equalInConstantTime } from '../../core/crypto.js';
import { partsOf, type SignedInput } from './signed-request.js';

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** Where a request carries the secret: `parameter` is undefined if that is in its path. Undefined if it does not. */
export function findSecret(secret: string, request: SignedInput): { parameter: string | undefined } | undefined {
  const { path, query } = partsOf(request);
  const isSecret = (text: string): boolean => equalInConstantTime(text, secret);
  const [parameter] = [...query].find(([, value]) => isSecret(value)) ?? [];
  return parameter !== undefined || path.split('/').map(decoded).some(isSecret) ? { parameter } : undefined;
}
