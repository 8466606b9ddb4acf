import Big from 'big.js';
import { readMoment, toDigits, toInstant } from '../core/dates.js';
import { toDecimal } from '../core/decimal.js';
import { ConfigError, ResponseError } from '../core/errors.js';
import { unescapeHtml } from '../core/html.js';
import { show } from '../core/values.js';
import type { Signal } from '../query/source.js';
import type { ShopRenter } from '../shoprenter/client.js';
import type { ShopRenterAddress, ShopRenterCustomer } from '../shoprenter/schemas/customer.js';
import type { ShopRenterOrder, ShopRenterOrderAddon, ShopRenterOrderProduct } from '../shoprenter/schemas/order.js';
import type { ShopRenterProduct } from '../shoprenter/schemas/product.js';
import type { ShopRenterCurrency } from '../shoprenter/schemas/shop.js';
import { foldName } from '../shoprenter/status-names.js';
import { amountOf, formatMoney, roundMoney, sumOf } from './money.js';
import type { Names, Status } from './shoprenter-names.js';
import type {
  CustomerFields,
  OrderFields,
  ProductFields,
  RowFields,
  UnifiedAddress,
  UnifiedOrderLine,
} from './types.js';
import type { Adapter } from './view.js';

type AddressTexts = Pick<
  ShopRenterAddress,
  'firstname' | 'lastname' | 'company' | 'address1' | 'address2' | 'city' | 'postcode'
>;

function rowFields(row: ShopRenterOrder | ShopRenterProduct | ShopRenterCustomer, timeZone: string): RowFields {
  const toUtc = (stamp: string | null): string | null => {
    const moment = stamp === null ? undefined : readMoment(stamp);
    return moment ? `${toDigits(moment.local ? toInstant(moment.ms, timeZone) : moment.ms)}Z` : null;
  };
  return { id: row.id, createdAt: toUtc(row.dateCreated), updatedAt: toUtc(row.dateUpdated) };
}

function addressOf(address: AddressTexts, names: Names, country = ''): UnifiedAddress {
  return {
    ...names.person(address),
    company: unescapeHtml(address.company),
    address1: unescapeHtml(address.address1),
    address2: unescapeHtml(address.address2),
    city: unescapeHtml(address.city),
    postcode: address.postcode,
    country,
  };
}

type Addon = Pick<ShopRenterOrderAddon, 'sku' | 'name' | 'quantity' | 'total' | 'taxRate'>;

/** What is needed to read orders, beyond what they hold. */
interface Context {
  readonly names: Names;
  readonly timeZone: string;
  readonly statuses: readonly Status[];
  readonly currencies: readonly ShopRenterCurrency[];
  readonly countries: ReadonlyMap<string, string> | undefined;
}

function linksToCountry({ paymentCountry, shippingCountry }: ShopRenterOrder): boolean {
  return paymentCountry?.isoCode2 === '' || shippingCountry?.isoCode2 === '';
}

function orderAddress(
  order: ShopRenterOrder,
  side: 'payment' | 'shipping',
  { names, countries }: Context,
): UnifiedAddress {
  const texts = {
    firstname: order[`${side}Firstname`],
    lastname: order[`${side}Lastname`],
    company: order[`${side}Company`],
    address1: order[`${side}Address1`],
    address2: order[`${side}Address2`],
    city: order[`${side}City`],
    postcode: order[`${side}Postcode`],
  };
  const country = order[`${side}Country`];
  return addressOf(texts, names, country?.isoCode2 || countries?.get(country?.id ?? ''));
}

function stockOf({ stock1, stock2, stock3, stock4 }: ShopRenterProduct | ShopRenterOrderProduct): number {
  return sumOf([stock1, stock2, stock3, stock4]);
}

function toOrder(order: ShopRenterOrder, addons: readonly Addon[], context: Context): OrderFields {
  const { names, timeZone, statuses, currencies } = context;
  const subject = `Order ${order.innerId}`;
  const paidIn = currencies.find(({ id }) => id === order.currency?.id) ?? order.currency;
  const currency = paidIn?.code ?? '';
  // Amounts are stored in the shop's default currency, to four decimals; the buyer saw them converted and rounded.
  const rate = amountOf(order.value, `The exchange rate of order ${order.innerId}`);
  if (rate.lte('0'))
    throw new ResponseError(`${subject} has the exchange rate ${order.value}, so its amounts are unknown.`);
  const charged = (amount: Big): string => roundMoney(amount.times(rate), currency, paidIn?.decimalPlace ?? undefined);
  const toLine = (line: ShopRenterOrderProduct | Addon, quantity: number): UnifiedOrderLine => {
    const net = amountOf(line.total, `A line of order ${order.innerId}`);
    const factor = new Big(line.taxRate || '0').plus('100').times('0.01');
    const amounts = { netTotal: charged(net), grossTotal: charged(net.times(factor)) };
    return { sku: line.sku, name: unescapeHtml(line.name), quantity, ...amounts };
  };
  const statusId = order.orderStatus?.id;
  return {
    ...rowFields(order, timeZone),
    number: String(order.innerId),
    status: statuses.find(({ id }) => id === statusId)?.unified ?? (statusId ? 'unknown' : 'checkout-draft'),
    currency,
    total: charged(amountOf(order.total, subject)),
    customer: {
      id: order.customer?.id ?? null,
      email: order.email,
      ...names.person(order),
      phone: order.phone,
    },
    billing: orderAddress(order, 'payment', context),
    shipping: orderAddress(order, 'shipping', context),
    lines: [
      ...order.orderProducts.map((line) => toLine(line, stockOf(line))),
      ...addons.map((addon) => toLine(addon, addon.quantity)),
    ],
  };
}

export function shopRenterOrders(sr: ShopRenter, names: Names): Adapter<ShopRenterOrder, OrderFields> {
  const matching = (statuses: readonly Status[], wanted: string): Status[] => {
    const unified = statuses.filter((status) => status.unified === wanted);
    return unified.length > 0 ? unified : statuses.filter((status) => status.names.includes(foldName(wanted)));
  };

  /** Orders outlive their statuses, so one that was not found is not looked for again. */
  const deleted = new Set<string>();

  async function statusesOf(orders: readonly ShopRenterOrder[], signal: Signal): Promise<readonly Status[]> {
    const ids = [...new Set(orders.flatMap(({ orderStatus }) => orderStatus?.id ?? []))];
    const missingFrom = (known: readonly Status[]): string[] =>
      ids.filter((id) => !deleted.has(id) && !known.some((status) => status.id === id));
    const statuses = await names.statuses.get(signal, (known) => missingFrom(known).length === 0);
    for (const id of missingFrom(statuses)) deleted.add(id);
    return statuses;
  }

  /** An order normally includes its currency, and then none is read. */
  async function linkedCurrencies(
    orders: readonly ShopRenterOrder[],
    signal: Signal,
  ): Promise<readonly ShopRenterCurrency[]> {
    const ids = orders.flatMap(({ currency }) => (currency?.code === '' ? currency.id : []));
    if (ids.length === 0) return [];
    return names.currencies.get(signal, (known) => ids.every((id) => known.some((currency) => currency.id === id)));
  }

  return {
    all: () => sr.orders(),
    async resolve({ status, ...filters }, signal) {
      const wanted = status as string[] | undefined;
      if (!wanted) return filters;
      const missingFrom = (known: readonly Status[]) => wanted.find((name) => matching(known, name).length === 0);
      const statuses = await names.statuses.get(signal, (known) => missingFrom(known) === undefined);
      const missing = missingFrom(statuses);
      if (missing !== undefined) {
        throw new ConfigError(
          `No order status of this shop counts as ${show(missing)}. It has ${show([...new Set(statuses.map(({ unified }) => unified))], 1000)}. ` +
            'If one of these means the same, say so in the statuses option of unified().',
        );
      }
      return {
        ...filters,
        statusIds: [...new Set(wanted.flatMap((name) => matching(statuses, name).map(({ id }) => id)))],
      };
    },
    narrow(filters) {
      const { status, statusIds, email } = filters as { status?: string[]; statusIds?: string[]; email?: string };
      const query = sr
        .orders()
        .where('excludeAbandonedCart', true)
        .when(status, (all, value) => all.where('status', value))
        .when(statusIds, (all, value) => all.where('orderStatusId', value))
        .when(email, (all, value) => all.where('email', value));
      return { query };
    },
    async convert(orders, signal) {
      const [timeZone, statuses, currencies, countries] = await Promise.all([
        sr.timeZone({ signal }),
        statusesOf(orders, signal),
        linkedCurrencies(orders, signal),
        orders.some(linksToCountry) ? names.countries.get(signal) : undefined,
      ]);
      const addonsOf = (order: ShopRenterOrder) =>
        order.orderProductAddons ?? sr.resource('orderProductAddons').where('orderId', order.id).get({ signal });
      const addons = await Promise.all(orders.map(addonsOf));
      const context = { names, timeZone, statuses, currencies, countries };
      return orders.map((order, index) => toOrder(order, addons[index] ?? [], context));
    },
  };
}

export function shopRenterProducts(sr: ShopRenter, names: Names): Adapter<ShopRenterProduct, ProductFields> {
  return {
    all: () => sr.products(),
    narrow(filters) {
      const { status, sku } = filters as { status?: string; sku?: string };
      const query = sr.products().when(sku, (all, value) => all.where('sku', value));
      // Disabled or discontinued, and the API takes one of the two at a time.
      if (status === 'inactive') return { query, keep: (product) => product.status !== 1 };
      return { query: query.when(status, (all) => all.where('published', 1)) };
    },
    async convert(products, signal) {
      const descriptions = products.map((product) => product.productDescriptions);
      const [timeZone, chosen] = await Promise.all([sr.timeZone({ signal }), names.choose(descriptions, signal)]);
      return products.map((product, index) => {
        const prices = product.productPrices.find(({ customerGroup }) => customerGroup.default);
        const currency = (prices ?? product.productPrices[0])?.currencyCode ?? '';
        const priceOf = (text: string | undefined): string | null => {
          const amount = toDecimal(text);
          return amount === undefined ? null : formatMoney(new Big(amount), currency);
        };
        return {
          ...rowFields(product, timeZone),
          sku: product.sku,
          name: chosen[index] ?? '',
          status: product.status === 1 ? 'active' : 'inactive',
          currency,
          netPrice: priceOf(prices?.netSpecial || prices?.net),
          grossPrice: priceOf(prices?.grossSpecial || prices?.gross),
          stock: product.subtractStock ? stockOf(product) : null,
        };
      });
    },
  };
}

export function shopRenterCustomers(sr: ShopRenter, names: Names): Adapter<ShopRenterCustomer, CustomerFields> {
  return {
    all: () => sr.customers(),
    narrow: ({ email }) => ({
      query: sr.customers().when(email as string | undefined, (all, value) => all.where('email', value)),
    }),
    async convert(customers, signal) {
      const timeZone = await sr.timeZone({ signal });
      const countries = customers.some(({ addresses }) => addresses.length > 0)
        ? await names.countries.get(signal)
        : undefined;
      return customers.map((customer) => {
        const address =
          customer.addresses.find(({ id }) => id === customer.defaultAddress?.id) ?? customer.addresses[0];
        return {
          ...rowFields(customer, timeZone),
          email: customer.email,
          ...names.person(customer),
          phone: customer.telephone,
          address: address ? addressOf(address, names, countries?.get(address.country?.id ?? '')) : null,
        };
      });
    },
  };
}
