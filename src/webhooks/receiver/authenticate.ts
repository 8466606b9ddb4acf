import { ConfigError } from '../../core/errors.js';
import { isRecord } from '../../core/values.js';
import { checkSecrets } from '../signature.js';
import type { ReceiverSettings } from './options.js';
import type { Incoming, Scheme } from './schemes/scheme.js';

/** Who sent an authentic delivery. */
export interface Origin {
  /** Undefined when the body may name the shop. */
  readonly source: string | undefined;
  /** Tells apart shops that nothing names, so that one's delivery does not pass for a repeat of another's. */
  readonly scope: string;
}

/** Checks the signature or token. Gives the reason, as text, when the delivery is refused. */
export async function authenticate(
  incoming: Incoming,
  scheme: Scheme,
  settings: ReceiverSettings,
): Promise<Origin | string> {
  const proof = scheme.proof(incoming);
  const proofName = settings.scheme === 'shoprenter' ? 'token' : 'signature';
  if (!proof) return `it has no ${proofName}`;
  const chosen = await chooseSecrets(incoming, tidy(scheme.claimedSource(incoming)), settings);
  if (!chosen) return 'the secret function knows no such shop';
  return (await scheme.verify(proof, chosen.secrets, incoming)) ? chosen.origin : `its ${proofName} is wrong`;
}

async function chooseSecrets(
  { url, headers }: Incoming,
  claimed: string,
  { secret, source }: ReceiverSettings,
): Promise<{ secrets: readonly string[]; origin: Origin } | undefined> {
  if (typeof secret !== 'function') {
    return { secrets: secret, origin: { source: tidy(source ?? claimed) || undefined, scope: '' } };
  }
  const found: unknown = await secret({ source: claimed, url: new URL(url), headers });
  if (found === undefined || found === null) return undefined;
  if (!isRecord(found)) {
    return { secrets: checkSecrets(found), origin: { source: claimed, scope: claimed ? '' : addressOf(url) } };
  }
  if (typeof found.source !== 'string' || found.source === '') {
    throw new ConfigError('The secret function must return a secret, a list of them, { secret, source }, or nothing.');
  }
  return { secrets: checkSecrets(found.secret), origin: { source: tidy(found.source), scope: '' } };
}

function tidy(source: string): string {
  return source.endsWith('/') ? source.slice(0, -1) : source;
}

/** The URL without its token. */
function addressOf(url: URL): string {
  const query = new URLSearchParams(url.search);
  query.delete('token');
  return `${url.hostname}${url.pathname}?${query}`;
}
