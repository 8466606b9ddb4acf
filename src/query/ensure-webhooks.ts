import { ConfigError } from '../core/errors.js';
import type { CallOptions } from '../core/options.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import * as rule from '../core/schema/rules.js';

export interface EnsureOptions<Hook> extends CallOptions {
  /** Claims more webhooks as yours, such as those of an earlier address, so that they are deleted. */
  owns?: ((webhook: Hook) => boolean) | undefined;
}

export type Ensured<Report> = Record<'created' | 'updated' | 'unchanged' | 'deleted', Report[]>;

/** What a platform's webhooks are, and how they are written. `Report` is what the caller is told of each. */
export interface WebhookDialect<Wanted, Hook, Report> {
  /** What a webhook delivers and where. Two wanted ones cannot agree in both. */
  identify(wanted: Wanted): { event: string; address: string };
  /** Every webhook of the shop, past the cache. */
  list(call: CallOptions): Promise<Hook[]>;
  addressesOf(hook: Hook): string[];
  /** The existing webhook to keep for a wanted one. */
  choose(wanted: Wanted, existing: readonly Hook[]): Hook | undefined;
  create(wanted: Wanted, call: CallOptions): Promise<Report>;
  /** Makes the webhook what is wanted, and says whether it had been different. */
  mend(hook: Hook, wanted: Wanted, call: CallOptions): Promise<{ report: Report; changed: boolean }>;
  delete(hook: Hook, call: CallOptions): Promise<Report>;
}

const ensureOptions = <Hook>(): OptionSchema<EnsureOptions<Hook>> => ({ owns: rule.callback(), signal: rule.signal() });

/** Makes the wanted webhooks the only ones at their addresses. */
export async function reconcileWebhooks<Wanted, Hook, Report>(
  dialect: WebhookDialect<Wanted, Hook, Report>,
  wanted: readonly Wanted[],
  options: EnsureOptions<Hook> = {},
): Promise<Ensured<Report>> {
  const { owns, signal } = checkOptions('webhooks.ensure()', options, ensureOptions<Hook>);
  const identities = wanted.map(dialect.identify);
  const seen = new Set<string>();
  for (const [index, { event, address }] of identities.entries()) {
    if (seen.has(`${event} ${address}`))
      throw new ConfigError(`Webhook ${index} repeats an earlier one: ${event} twice for one URL. Nothing was sent.`);
    seen.add(`${event} ${address}`);
  }

  const ours = new Set(identities.map(({ address }) => address));
  // A webhook that also delivers elsewhere is someone else's too.
  const isOnlyOurs = (addresses: string[]): boolean => addresses.length > 0 && addresses.every((one) => ours.has(one));
  const existing = await dialect.list({ signal });
  const spare = new Set(existing.filter((hook) => isOnlyOurs(dialect.addressesOf(hook)) || owns?.(hook)));
  const result: Ensured<Report> = { created: [], updated: [], unchanged: [], deleted: [] };

  for (const one of wanted) {
    const hook = dialect.choose(one, existing);
    if (hook === undefined) {
      result.created.push(await dialect.create(one, { signal }));
      continue;
    }
    spare.delete(hook);
    const { report, changed } = await dialect.mend(hook, one, { signal });
    result[changed ? 'updated' : 'unchanged'].push(report);
  }
  // Last, so that a failure above never leaves an event without a webhook.
  for (const hook of spare) result.deleted.push(await dialect.delete(hook, { signal }));
  return result;
}
