/** What follows from a changed row, in the transaction that stores it. */
import { isDeepStrictEqual } from 'node:util';
import { DRAFT_STATUSES } from '../../ledger/drafts.js';
import type { SyncFeedName } from '../types.js';
import { doubtDependents } from './dependents.js';
import type { Table } from './entry.js';
import type { Dto } from './json.js';
import type { Writing } from './tracking.js';

type ChangeKind = 'created' | 'updated' | 'deleted';

/** A row before and after a write. A trashed or deleted row is not live. */
export interface Transition {
  readonly resource: SyncFeedName;
  readonly id: number;
  readonly previous: Dto | undefined;
  readonly data: Dto;
  readonly wasLive: boolean;
  readonly isLive: boolean;
}

/** The resources whose first copy has finished, each with whether it keeps its changes for the feed. */
export type ResourceStates = ReadonlyMap<SyncFeedName, boolean>;

/** These differ without an edit, and the shop sends no webhook for them. */
const UNSTEADY = ['_links', 'related_ids', 'total_sales', 'needs_processing'];
/** An order's line takes these from the product as it is today. */
const FROM_PRODUCT = { sku: 0, global_unique_id: 0, image: 0, parent_name: 0, product_id: 0, variation_id: 0 };
/** Its meta takes these from the attribute as it is named today. */
const FROM_ATTRIBUTE = { display_key: 0, display_value: 0 };
/** A webhook brings a variation in the shape of a product, in which these mean something else. */
const BY_SHAPE = ['name', 'attributes', 'description', 'manage_stock', 'tax_class', 'low_stock_amount'];

/** A field that only one of the two has comes from another route, or from another version of a plugin or of storewire. */
function differs(previous: Dto, data: Dto): boolean {
  const isReshaped = data.type === 'variation' && 'images' in previous !== 'images' in data;
  const ignored = isReshaped ? [...UNSTEADY, ...BY_SHAPE] : [...UNSTEADY];
  // Deleting a customer makes their orders a guest's.
  if (data.customer_id === 0) ignored.push('customer_id');
  const keys = Object.keys(data).filter((key) => key in previous && !ignored.includes(key));
  return keys.some((key) => !isDeepStrictEqual(ownValue(previous, key), ownValue(data, key)));
}

function ownValue(row: Dto, key: string): unknown {
  const value = row[key];
  if (key !== 'line_items' || !Array.isArray(value)) return value;
  return value.map((line) => ({
    ...line,
    ...FROM_PRODUCT,
    meta_data: line.meta_data?.map((meta: Dto) => ({ ...meta, ...FROM_ATTRIBUTE })),
  }));
}

/** Both platforms save a cart as an order. As in their webhooks, it is created only when it is placed. */
function withoutCarts(transition: Transition): Transition {
  const { resource, previous, data } = transition;
  if (resource !== 'orders') return transition;
  const isCart = (order: Dto): boolean => order.orderStatus === null || DRAFT_STATUSES.includes(String(order.status));
  return {
    ...transition,
    ...(previous && isCart(previous) && { previous: undefined, wasLive: false }),
    ...(isCart(data) && { isLive: false }),
  };
}

function kindOf({ previous, data, wasLive, isLive }: Transition): ChangeKind | undefined {
  if (!isLive) return wasLive ? 'deleted' : undefined;
  if (!previous) return 'created';
  return !wasLive || differs(previous, data) ? 'updated' : undefined;
}

export async function resourceStates({ sql, shop }: Writing): Promise<ResourceStates> {
  const rows = await sql.all<{ resource: SyncFeedName; keeps_changes: number }>(
    'SELECT resource, keeps_changes FROM sync_state WHERE shop = ? AND synced_at IS NOT NULL',
    [shop],
  );
  return new Map(rows.map(({ resource, keeps_changes }) => [resource, keeps_changes === 1]));
}

/** Adds real changes to the feed, and doubts the rows that change with them while their dates stay. */
export async function noteTransitions(
  writing: Writing,
  table: Table,
  transitions: readonly Transition[],
  states: ResourceStates,
): Promise<void> {
  const { sql, shop, recording } = writing;
  const changes = transitions.map(withoutCarts).flatMap((transition) => {
    const kind = kindOf(transition);
    return kind ? { ...transition, kind } : [];
  });

  const rows = changes
    .filter(({ resource }) => recording === 'all' || (recording === 'subscribed' && states.get(resource)))
    .map(({ resource, id, kind, data, previous }) => ({
      shop,
      resource: feedResourceOf(resource),
      id,
      kind,
      data: JSON.stringify(data),
      previous: previous ? JSON.stringify(previous) : null,
    }));
  await sql.insert('sync_changes', rows);
  await doubtDependents(writing, table, changes);
}

/** As in the shop's webhooks, a variation's change is a product's. */
function feedResourceOf(resource: SyncFeedName): SyncFeedName {
  return resource === 'variations' ? 'products' : resource;
}
