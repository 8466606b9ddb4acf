import Big from 'big.js';
import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { postprocess } from '../../core/schema/pipes.js';
import * as input from './inputs.js';
import { named } from './named.js';
import { orderTextNames, TOTAL_TYPES, type TotalType } from './order.js';

const STOCKS = ['stock1', 'stock2', 'stock3', 'stock4'] as const;

const orderFields = once(() =>
  z
    .partial(
      input.body({
        ...named(input.text(), ...orderTextNames()),
        ...named(input.decimal(), 'total', 'value'),
        ...named(input.optionalDecimal(), 'shippingMethodTaxRate', 'paymentMethodTaxRate', 'couponTaxRate'),
        paymentMethodAfter: input.flag(),
        /** A status's name in any of the shop's languages, in place of `orderStatus`. */
        status: input.filledText(),
        ...named(input.ref(), 'orderStatus', 'language', 'currency'),
        ...named(input.optionalRef(), 'customer', 'customerGroup', 'shippingMode'),
        ...named(input.optionalRef(), 'shippingCountry', 'shippingZone', 'paymentCountry', 'paymentZone'),
        externalInfo: z.nullable(z.record(z.string(), z.string())),
      }),
    )
    .check(z.refine((order) => !(order.status && order.orderStatus), 'Give status or orderStatus, not both')),
);

export const orderUpdate = once(() =>
  orderFields().check(
    z.refine(
      (order) => !('orderProducts' in order || 'orderTotals' in order),
      'An update cannot change lines or totals. Write to orderProducts and orderTotals with request()',
    ),
  ),
);

export const orderLineCreate = once(() =>
  postprocess(
    input.body({
      ...z.partial(
        input.body({
          ...named(input.text(), 'modelNumber', 'gtin'),
          ...named(input.decimal(), ...STOCKS, 'originalPrice', 'width', 'height', 'length', 'weight'),
          /** Net. Default: `price` times the sum of the stocks. */
          total: input.decimal(),
          ...named(input.flag(), 'subtractStock', 'durableMediaDevice'),
          product: input.ref(),
        }),
      ).shape,
      ...named(input.filledText(), 'name', 'sku'),
      /** Net, for one piece. */
      price: input.decimal(),
      /** In per cent. */
      taxRate: input.decimal(),
    }),
    (line, context) => {
      const quantity = STOCKS.reduce((sum, stock) => sum.plus(line[stock] ?? '0'), new Big('0'));
      if (quantity.eq('0'))
        context.issues.push({ code: 'custom', message: 'Give the quantity as stock1 (to stock4)', input: undefined });
      return { ...line, total: line.total ?? quantity.times(line.price).toFixed() };
    },
  ),
);

export const orderTotalCreate = once(() =>
  input.body({
    type: input.open<TotalType>(),
    name: input.filledText(),
    value: input.decimal(),
    /** The amount as the admin shows it, such as `2.400 Ft`. */
    valueText: z.optional(input.text()),
    /** Default: its place in the list. */
    sortOrder: z.optional(input.decimal()),
    ...named(z.optional(input.text()), 'key', 'description'),
  }),
);

export const orderCreate = once(() =>
  z
    .safeExtend(orderFields(), {
      ...named(input.ref(), 'language', 'currency'),
      /** The rate from the shop's default currency, which the amounts are in, to `currency`: 1 if they are the same. */
      value: input.decimal(),
      orderProducts: z.array(orderLineCreate()).check(z.minLength(1)),
      orderTotals: z.array(orderTotalCreate()),
    })
    .check(
      z.superRefine(
        (order, context) => {
          const refuse = (message: string): void => context.addIssue({ code: 'custom', message });
          if (!order.status && !order.orderStatus)
            refuse('Give status or orderStatus: an order without one is an unfinished cart');
          const missing = TOTAL_TYPES.filter((type) => !order.orderTotals.some((total) => total.type === type));
          if (missing.length > 0)
            refuse(`orderTotals lacks ${missing.join(', ')}, so the admin would not list the order`);
          const stated = [
            order.total,
            ...order.orderTotals.map((row) => (row.type === 'TOTAL' ? row.value : undefined)),
          ];
          const amounts = new Set(stated.flatMap((amount) => (amount === undefined ? [] : new Big(amount).toFixed())));
          if (amounts.size > 1) refuse('total differs from the TOTAL in orderTotals');
        },
        { when: ({ issues }) => issues.length === 0 },
      ),
    ),
);

export type ShopRenterOrderInput = input.InputOf<typeof orderCreate>;
export type ShopRenterOrderUpdate = input.InputOf<typeof orderUpdate>;
