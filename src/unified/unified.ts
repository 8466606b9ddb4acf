import * as z from 'zod/mini';
import { ConfigError } from '../core/errors.js';
import { once } from '../core/once.js';
import { checkOptions, type OptionSchema } from '../core/schema/options.js';
import { preprocess } from '../core/schema/pipes.js';
import * as rule from '../core/schema/rules.js';
import { isRecord } from '../core/values.js';
// Only the clients' types: a bundle then holds the code of the client that it constructs, and no other.
import type { ShopRenter } from '../shoprenter/client.js';
import type { WooCommerce } from '../woocommerce/client.js';
import { shopRenterCustomers, shopRenterOrders, shopRenterProducts } from './shoprenter.js';
import { shopNames } from './shoprenter-names.js';
import type { UnifiedOptions, UnifiedShop } from './types.js';
import { createView, type Kind } from './view.js';
import { wooCustomers, wooOrders, wooProducts } from './woocommerce.js';

const ORDERS: Kind = {
  name: 'orders',
  fields: [
    'id',
    'number',
    'status',
    'currency',
    'total',
    'createdAt',
    'updatedAt',
    'customer',
    'billing',
    'shipping',
    'lines',
  ],
  filters: once(() => ({
    status: preprocess((value) => [value].flat(), z.array(z.string())),
    email: z.string().check(z.trim()),
  })),
};

const PRODUCTS: Kind = {
  name: 'products',
  fields: ['id', 'sku', 'name', 'status', 'currency', 'netPrice', 'grossPrice', 'stock', 'createdAt', 'updatedAt'],
  filters: once(() => ({ status: z.enum(['active', 'inactive']), sku: z.string() })),
};

const CUSTOMERS: Kind = {
  name: 'customers',
  fields: ['id', 'email', 'firstName', 'lastName', 'phone', 'address', 'createdAt', 'updatedAt'],
  filters: once(() => ({ email: z.string().check(z.trim()) })),
};

const isFilled = (value: unknown): boolean => typeof value === 'string' && value !== '';

const unifiedOptions = (): OptionSchema<UnifiedOptions> => ({
  language: rule.custom('a code such as en', isFilled),
  firstname: rule.oneOf(['family', 'given']),
  statuses: rule.custom('an object of statuses', (value) => isRecord(value) && Object.values(value).every(isFilled)),
});

function viewsOf(client: WooCommerce | ShopRenter, options: UnifiedOptions): object[] {
  const { platform } = client;
  if (client.platform === 'woocommerce') {
    return [
      createView(platform, ORDERS, wooOrders(client, options)),
      createView(platform, PRODUCTS, wooProducts(client)),
      createView(platform, CUSTOMERS, wooCustomers(client)),
    ];
  }
  const names = shopNames(client, options);
  return [
    createView(platform, ORDERS, shopRenterOrders(client, names)),
    createView(platform, PRODUCTS, shopRenterProducts(client, names)),
    createView(platform, CUSTOMERS, shopRenterCustomers(client, names)),
  ];
}

/**
 * Orders, products and customers in one shape, from either platform. Keep the result: it remembers the shop's settings.
 *
 * @example
 * const orders = await unified(woo).orders().where('status', 'completed').after('2026-01-01').get();
 */
export function unified<Client extends WooCommerce | ShopRenter>(
  client: Client,
  options: UnifiedOptions = {},
): UnifiedShop<Client['platform']> {
  const platform = client?.platform;
  if (platform !== 'woocommerce' && platform !== 'shoprenter')
    throw new ConfigError('unified() takes a WooCommerce or a ShopRenter client.');
  const [orders, products, customers] = viewsOf(client, checkOptions('unified()', options, unifiedOptions));
  const shop = { platform, orders: () => orders, products: () => products, customers: () => customers };
  return Object.freeze(shop) as unknown as UnifiedShop<Client['platform']>;
}
