import type { Platform } from '../config/platforms.js';

const ENTRIES = { wordpress: 'id,status,date,slug,title.rendered' };

/** The platforms that have each resource, with the columns of its table there. */
export const RESOURCES = {
  orders: {
    woocommerce: 'id,status,date_created,total,currency,billing.email',
    shoprenter: 'innerId,dateCreated,total,firstname,lastname,email',
  },
  refunds: { woocommerce: 'id,order_number,date_created,amount,currency,reason' },
  products: {
    woocommerce: 'id,sku,name,status,price,stock_status,stock_quantity',
    shoprenter: 'innerId,sku,productDescriptions.name,status,price,stock1',
  },
  customers: {
    woocommerce: 'id,email,first_name,last_name,date_created',
    shoprenter: 'innerId,email,firstname,lastname,dateCreated',
  },
  coupons: {
    woocommerce: 'id,code,discount_type,amount,usage_count,date_expires',
    shoprenter: 'code,discountType,percentDiscountValue,fixDiscountValue,status,dateEnd',
  },
  posts: ENTRIES,
  pages: ENTRIES,
} satisfies Record<string, Partial<Record<Platform, string>>>;

export type ResourceName = keyof typeof RESOURCES;

export const RESOURCE_NAMES = Object.keys(RESOURCES) as ResourceName[];

export function platformsOf(resource: ResourceName): Platform[] {
  return Object.keys(RESOURCES[resource]) as Platform[];
}

export function briefFields(resource: ResourceName, platform: Platform): string[] {
  return (RESOURCES[resource] as Partial<Record<Platform, string>>)[platform]?.split(',') ?? [];
}
