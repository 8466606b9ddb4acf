import { ConfigError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import type { Order } from '../../woocommerce/schemas/order.js';
import type { CheckedDestination } from './destination.js';
import type { Target } from './job.js';
import type { SenderSettings } from './options.js';
import { isAutomatic, productDestination, readProductConfig } from './product-config.js';

/** Whose destination to look up. A delivery by hand also goes to a product whose automatic sending is off. */
export interface Lookup extends Target {
  readonly shop: string | null;
  readonly byHand?: boolean;
}

/** Every place that could take the order: each named destination, and each of its products once. */
export function targetsOf(order: Order, { destinations, findProduct }: SenderSettings): Target[] {
  // A line whose product has been deleted has the id 0.
  const productIds = findProduct ? order.line_items.map((line) => line.product_id).filter((id) => id > 0) : [];
  return [
    ...[...destinations.keys()].map((destination) => ({ productId: null, destination })),
    ...[...new Set(productIds)].map((productId) => ({ productId, destination: null })),
  ];
}

/** Throws for a target that this sender's options do not cover, though another process's may. */
export function requireKnown({ productId, destination }: Target, settings: SenderSettings): void {
  if (destination !== null && !settings.destinations.has(destination)) {
    throw new ConfigError(`This sender has no destination ${show(destination)}. Add it to destinations.`);
  }
  if (productId !== null && !settings.findProduct) {
    throw new ConfigError(`This sender cannot look up product ${productId}. Pass findProduct to createSender().`);
  }
}

/** The target's destination as it is now: undefined if it has none, and an error if its settings are wrong. */
export async function findDestination(
  { productId, destination, shop, byHand }: Lookup,
  settings: SenderSettings,
): Promise<CheckedDestination | ConfigError | undefined> {
  if (destination !== null) return settings.destinations.get(destination);
  const product = productId === null ? null : await settings.findProduct?.(productId, { shop: shop ?? undefined });
  try {
    const config = product ? readProductConfig(product) : undefined;
    return config && (byHand || isAutomatic(config)) ? productDestination(config, settings) : undefined;
  } catch (error) {
    if (error instanceof ConfigError) return error;
    throw error;
  }
}

export function nameOf({ productId, destination }: Target): string {
  return destination === null ? `product ${productId}` : `destination ${show(destination)}`;
}
