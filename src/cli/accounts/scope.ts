/** What a report counts. The shop and a synced copy are both read by these rules, so that they give the same sums. */
import { ConfigError } from '../../core/errors.js';
import { DRAFT_STATUSES } from '../../ledger/drafts.js';
import type { Entry } from '../../ledger/entry.js';
import type { ParentOrder } from '../../ledger/woocommerce-entries.js';
import { foldName } from '../../shoprenter/status-names.js';
import { usualStatus } from '../../unified/shoprenter-names.js';
import { type Bound, boundsOf, type OrderDate, type PeriodOptions } from '../query/period.js';

export type ShopPlatform = 'woocommerce' | 'shoprenter';

export interface Scope {
  readonly date: OrderDate;
  readonly bounds: readonly Bound[];
  /** Undefined for every status of a sale. */
  readonly statuses: readonly string[] | undefined;
  /** Further fields that each entry's order must have. */
  readonly orderFields: readonly string[];
}

/** An entry with its order's status: a slug, or on ShopRenter a name. */
export interface Candidate {
  readonly entry: Entry;
  readonly status: string;
}

/** A shop, or its copy. */
export interface Books {
  readonly platform: ShopPlatform;
  /** Pages of the sales within the bounds, and then of the refunds, both by rising id. Others may be among them. */
  read(scope: Scope): AsyncIterable<Candidate[]>;
}

export const UNPAID_STATUSES: readonly string[] = ['pending', 'failed', 'cancelled'];
const NO_SALE = {
  woocommerce: [...UNPAID_STATUSES, ...DRAFT_STATUSES, 'trash'],
  // Pending is where every accepted order starts, and a refund shows only in the status.
  shoprenter: ['cancelled', 'failed', 'refunded'],
};

export function scopeOf(
  platform: ShopPlatform,
  options: PeriodOptions & { status?: string[] },
  orderFields: readonly string[],
): Scope {
  const { date = 'created' } = options;
  if (platform === 'shoprenter' && date !== 'created')
    throw new ConfigError(`ShopRenter's orders do not say when they were ${date}. Leave out --date.`);
  const named = options.status?.flatMap((list) => list.split(',')).map((name) => name.trim());
  if (named?.includes(''))
    throw new ConfigError('--status has an empty name. If it is a variable, check that it is set.');
  const statuses = platform === 'woocommerce' ? named?.map((name) => name.replace(/^wc-/, '')) : named;
  if (statuses?.includes('trash')) throw new ConfigError('A report never counts the trash. Leave it out of --status.');
  return { date, bounds: boundsOf(options), statuses, orderFields };
}

/** A shop's own statuses count unless they are known not to, as in WooCommerce's own analytics. */
export function countsStatus(platform: ShopPlatform, { statuses }: Scope, status: string): boolean {
  if (statuses?.includes('any')) return ![...DRAFT_STATUSES, 'trash'].includes(status);
  if (statuses) return statuses.some((name) => foldName(name) === foldName(status));
  return !NO_SALE[platform].includes(platform === 'shoprenter' ? (usualStatus([foldName(status)]) ?? '') : status);
}

/** A refund counts only if its order does, in whichever period: an order that was never paid has no sale to lessen. */
export function hasDate({ order }: Entry, date: OrderDate): boolean {
  return date === 'created' || (order as ParentOrder)[`date_${date}`] !== null;
}

/** A sale under the chosen date of its order. A refund keeps its own. */
export function datedBy(entry: Entry, date: OrderDate = 'created'): Entry {
  if (date === 'created' || entry.refund_id !== null) return entry;
  return { ...entry, date: (entry.order as ParentOrder)[`date_${date}`] };
}

/** `counted` are the statuses that the period's orders turned out to have. */
export function describeScope(platform: ShopPlatform, scope: Scope, counted: ReadonlySet<string>): string[] {
  const { date, bounds, statuses } = scope;
  const period = bounds.map(({ side, text }) => `${side === 'after' ? 'from' : 'before'} ${text}`).join(' and ');
  const excluded =
    platform === 'woocommerce' ? 'pending, failed, cancelled and drafts' : 'cancelled, failed and refunded';
  const found = counted.size > 0 ? ` (here ${[...counted].sort().join(', ')})` : '';
  return [
    `Orders count on the day they were ${date}, on the shop's clock${period && `, ${period}`}.`,
    statuses ? `Statuses: ${statuses.join(', ')}.` : `Statuses: all but ${excluded}${found}.`,
    platform === 'woocommerce'
      ? 'Refunds count on their own day, also those of earlier orders.'
      : "ShopRenter's API has no refunds.",
  ];
}
