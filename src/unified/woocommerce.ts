import Big from 'big.js';
import { toDecimal } from '../core/decimal.js';
import { ConfigError, NotFoundError } from '../core/errors.js';
import { unescapeHtml } from '../core/html.js';
import { lookup } from '../core/lookup.js';
import { show } from '../core/values.js';
import type { WooCommerce } from '../woocommerce/client.js';
import type { ShippingAddress } from '../woocommerce/schemas/common.js';
import type { Customer } from '../woocommerce/schemas/customer.js';
import type { Order } from '../woocommerce/schemas/order.js';
import type { Product } from '../woocommerce/schemas/product.js';
import { amountOf, formatMoney } from './money.js';
import type { CustomerFields, OrderFields, ProductFields, RowFields, UnifiedAddress, UnifiedOptions } from './types.js';
import type { Adapter } from './view.js';

const UNPLACED = ['checkout-draft', 'auto-draft', 'trash'];

function rowFields(row: Order | Product | Customer): RowFields {
  return { id: String(row.id), createdAt: row.date_created_gmt, updatedAt: row.date_modified_gmt };
}

function addressOf(address: ShippingAddress): UnifiedAddress {
  return {
    firstName: unescapeHtml(address.first_name),
    lastName: unescapeHtml(address.last_name),
    company: unescapeHtml(address.company),
    address1: unescapeHtml(address.address_1),
    address2: unescapeHtml(address.address_2),
    city: unescapeHtml(address.city),
    postcode: address.postcode,
    country: address.country,
  };
}

export function wooOrders(woo: WooCommerce, options: UnifiedOptions): Adapter<Order, OrderFields> {
  const own = new Map(
    Object.entries(options.statuses ?? {}).map(([slug, status]) => [slug.replace(/^wc-/, ''), status]),
  );

  /** The shop's slugs for a unified status. The shop itself refuses one that it does not know. */
  function slugsOf(status: string): string[] {
    const slugs = [...own].filter(([, unified]) => unified === status).map(([slug]) => slug);
    const isCore = /^(?:pending|processing|on-hold|completed|cancelled|refunded|failed)$/.test(status);
    if (!own.has(status) && (isCore || slugs.length === 0)) slugs.push(status);
    if (slugs.length > 0) return slugs;
    throw new ConfigError(`The statuses option counts ${show(status)} as ${show(own.get(status))}. Filter by that.`);
  }

  function toOrder(order: Order): OrderFields {
    const { currency, billing } = order;
    const { firstName, lastName } = addressOf(billing);
    return {
      ...rowFields(order),
      number: order.number,
      status: own.get(order.status) ?? order.status,
      currency,
      total: formatMoney(amountOf(order.total, `Order ${order.id}`), currency),
      customer: {
        id: order.customer_id ? String(order.customer_id) : null,
        email: billing.email,
        firstName,
        lastName,
        phone: billing.phone,
      },
      billing: addressOf(billing),
      shipping: addressOf(order.shipping),
      lines: order.line_items.map((line) => {
        const net = amountOf(line.total, `A line of order ${order.id}`);
        return {
          sku: line.sku ?? '',
          name: unescapeHtml(line.name),
          quantity: line.quantity,
          netTotal: formatMoney(net, currency),
          grossTotal: formatMoney(net.plus(line.total_tax || '0'), currency),
        };
      }),
    };
  }

  return {
    all: () => woo.orders(),
    // The shop lists unfinished checkouts among its orders, and cannot be told to leave out one status.
    async resolve(filters, signal) {
      if (filters.status) return filters;
      try {
        const statuses = await woo.orderStatuses().get({ signal });
        return { ...filters, placed: statuses.map(({ slug }) => slug).filter((slug) => !UNPLACED.includes(slug)) };
      } catch (error) {
        // Older shops lack the route.
        if (error instanceof NotFoundError) return filters;
        throw error;
      }
    },
    narrow(filters) {
      const { status, placed, email } = filters as { status?: string[]; placed?: string[]; email?: string };
      const slugs = status ? [...new Set(status.flatMap(slugsOf))] : placed;
      const query = woo
        .orders()
        .when(slugs, (all, value) => all.where('status', value))
        .when(email, (all, value) => all.search(value));
      if (slugs && !email) return { query };
      // There is no email filter, and a search also finds the text inside other addresses and fields.
      const hasEmail = (order: Order): boolean => !email || order.billing.email.toLowerCase() === email.toLowerCase();
      return { query, keep: (order) => hasEmail(order) && (slugs !== undefined || !UNPLACED.includes(order.status)) };
    },
    convert: async (orders) => orders.map(toOrder),
  };
}

export function wooProducts(woo: WooCommerce): Adapter<Product, ProductFields> {
  const pricing = lookup(async () => {
    const valuesOf = async (group: string) =>
      new Map((await woo.settings(group).get()).map(({ id, value }) => [id, value]));
    const general = await valuesOf('general');
    const taxed = general.get('woocommerce_calc_taxes') === 'yes';
    const includesTax = taxed && (await valuesOf('tax')).get('woocommerce_prices_include_tax') === 'yes';
    return { currency: String(general.get('woocommerce_currency') ?? ''), taxed, includesTax };
  });

  return {
    all: () => woo.products(),
    narrow(filters) {
      const { status, sku } = filters as { status?: string; sku?: string };
      const query = woo.products().when(sku, (all, value) => all.where('sku', value));
      if (status === 'inactive') return { query: query.where('exclude_status', 'publish') };
      return { query: query.when(status, (all) => all.where('status', 'publish')) };
    },
    async convert(products, signal) {
      const { currency, taxed, includesTax } = await pricing.get(signal);
      return products.map((product) => {
        const amount = toDecimal(product.price);
        const price = amount === undefined ? null : formatMoney(new Big(amount), currency);
        const isUntaxed = !taxed || product.tax_status !== 'taxable';
        return {
          ...rowFields(product),
          sku: product.sku,
          name: unescapeHtml(product.name),
          status: product.status === 'publish' ? 'active' : 'inactive',
          currency,
          netPrice: isUntaxed || !includesTax ? price : null,
          grossPrice: isUntaxed || includesTax ? price : null,
          stock: product.manage_stock ? product.stock_quantity : null,
        };
      });
    },
  };
}

export function wooCustomers(woo: WooCommerce): Adapter<Customer, CustomerFields> {
  return {
    all: () => woo.customers(),
    narrow: ({ email }) => ({
      query: woo.customers().when(email as string | undefined, (all, value) => all.where('email', value)),
    }),
    convert: async (customers) =>
      customers.map((customer) => ({
        ...rowFields(customer),
        email: customer.email,
        firstName: unescapeHtml(customer.first_name),
        lastName: unescapeHtml(customer.last_name),
        phone: customer.billing.phone,
        address: customer.billing.address_1 || customer.billing.city ? addressOf(customer.billing) : null,
      })),
  };
}
