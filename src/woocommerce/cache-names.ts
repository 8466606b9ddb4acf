/** The names that `cache.ttl` and `invalidate()` take. */
export const RESOURCES = [
  'orders',
  'notes',
  'refunds',
  'orderStatuses',
  'products',
  'variations',
  'categories',
  'tags',
  'brands',
  'attributes',
  'terms',
  'reviews',
  'shippingClasses',
  'customers',
  'downloads',
  'coupons',
  'webhooks',
  'taxRates',
  'taxClasses',
  'shippingZones',
  'shippingMethods',
  'paymentGateways',
  'settings',
  'countries',
] as const;

/** The names that `invalidate()` and the cache's `ttl` take. */
export type WooCommerceResource = (typeof RESOURCES)[number];

/** What else a change to a row can outdate: an order moves stock and uses coupons, and terms count their products. */
export const TOUCHED_BY = {
  order: ['notes', 'refunds', 'products', 'variations', 'customers', 'downloads', 'coupons'],
  product: ['variations', 'categories', 'tags', 'brands', 'terms', 'shippingClasses', 'reviews', 'downloads'],
  customer: ['orders', 'downloads'],
  coupon: [],
} as const satisfies Record<string, readonly WooCommerceResource[]>;

/** Undefined for an action's or a plugin's topic, which may mean anything. */
export function resourcesOfTopic(topic: string): string[] | undefined {
  const [subject = ''] = topic.split('.');
  if (!Object.hasOwn(TOUCHED_BY, subject)) return undefined;
  return [`${subject}s`, ...TOUCHED_BY[subject as keyof typeof TOUCHED_BY]];
}
