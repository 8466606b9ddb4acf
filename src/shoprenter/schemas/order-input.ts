import Big from 'big.js';
import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { postprocess } from '../../core/schema/pipes.js';
import { isEmpty } from '../../core/schema/readers.js';
import * as input from './inputs.js';
import { orderTexts, TOTAL_TYPES, type TotalType } from './order.js';

const STOCKS = ['stock1', 'stock2', 'stock3', 'stock4'] as const;

const orderFields = once(() =>
  z
    .partial(
      input.body({
        /** The invoice's number. Writing it issues no invoice. */
        invoiceId: input.text(),
        ...orderTexts(input.text()),
        /** Gross, in the shop's default currency. Nothing is worked out from it, and the totals stay as they are. */
        total: input.decimal(),
        /** The rate from the shop's default currency to `currency`. */
        value: input.decimal(),
        /** In per cent, on the shipping fee. */
        shippingMethodTaxRate: input.optionalDecimal(),
        /** In per cent, on the payment fee. */
        paymentMethodTaxRate: input.optionalDecimal(),
        /** In per cent, on the coupon's discount. */
        couponTaxRate: input.optionalDecimal(),
        /** Whether it is paid afterwards, as with cash on delivery. */
        paymentMethodAfter: input.flag(),
        /** A status's name in any of the shop's languages, in place of `orderStatus`. */
        status: input.filledText(),
        /** One of `orderStatuses()`. The API takes no comment with it, and has no way to notify the buyer. */
        orderStatus: input.ref(),
        /** One of `languages()`. */
        language: input.ref(),
        /** What the buyer pays in: one of `currencies()`. */
        currency: input.ref(),
        /** Leave it out for a guest. */
        customer: input.optionalRef(),
        /** The customer's group: a row of `customerGroups`. */
        customerGroup: input.optionalRef(),
        /** A row of `shippingModeExtend`. Give `shippingMethodName` too. */
        shippingMode: input.optionalRef(),
        /** One of `countries()`. */
        shippingCountry: input.optionalRef(),
        /** The county or state to deliver to: a row of `zones`. */
        shippingZone: input.optionalRef(),
        /** The country on the invoice: one of `countries()`. */
        paymentCountry: input.optionalRef(),
        /** The county or state on the invoice: a row of `zones`. */
        paymentZone: input.optionalRef(),
        /** A marketplace's own identifiers: `partner_order_id` and `partner_prefix`, both required. */
        externalInfo: z.nullable(z.record(z.string(), z.string())),
      }),
    )
    .check(z.refine((order) => !(order.status && order.orderStatus), 'Give status or orderStatus, not both')),
);

export const orderUpdate = once(() =>
  orderFields().check(
    z.refine(
      (order) => !('orderProducts' in order || 'orderTotals' in order),
      'An update cannot change lines or totals. Write to resource("orderProducts") and resource("orderTotals")',
    ),
  ),
);

export const orderLineCreate = once(() =>
  postprocess(
    input.body({
      ...z.partial(
        input.body({
          /** The manufacturer's part number. */
          modelNumber: input.text(),
          /** The barcode. */
          gtin: input.text(),
          /** The quantity, as pieces from the first warehouse. At least one of the four stocks is required. */
          stock1: input.decimal(),
          /** Net, for one piece, before discounts. */
          originalPrice: input.decimal(),
          /** Pieces from the second warehouse. */
          stock2: input.decimal(),
          /** Pieces from the third warehouse. */
          stock3: input.decimal(),
          /** Pieces from the fourth warehouse. */
          stock4: input.decimal(),
          /** The product's, as the line is to record it. */
          width: input.decimal(),
          /** In the same unit as `width`. */
          height: input.decimal(),
          /** In the same unit as `width`. */
          length: input.decimal(),
          /** The product's, as the line is to record it. */
          weight: input.decimal(),
          /** Net. Default: `price` times the sum of the stocks. */
          total: input.decimal(),
          /** Whether the line counts against the product's stock. */
          subtractStock: input.flag(),
          /** Whether the product stores data, for which an invoice needs a code. */
          durableMediaDevice: input.flag(),
          /** Links the line to the product. Nothing is copied from it. */
          product: input.ref(),
        }),
      ).shape,
      /** As the order is to show it; it is not taken from the product. */
      name: input.filledText(),
      /** It links no product: `product` does. */
      sku: input.filledText(),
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
    /** An order needs one of each of the five known types. */
    type: input.open<TotalType>(),
    /** The label that the admin shows. */
    name: input.filledText(),
    /** `SUB_TOTAL` is net and `TOTAL` gross. */
    value: input.decimal(),
    /** The amount as the admin shows it, such as `2.400 Ft`. */
    valueText: z.optional(input.text()),
    /** Default: its place in the list. */
    sortOrder: z.optional(input.decimal()),
    /** `CART_AMOUNT_DISCOUNT` for a discount on the cart's value. */
    key: z.optional(input.text()),
    /** Further text for the row. */
    description: z.optional(input.text()),
  }),
);

export const orderCreate = once(() =>
  z
    .safeExtend(orderFields(), {
      /** One of `languages()`. */
      language: input.ref(),
      /** What the buyer pays in: one of `currencies()`. */
      currency: input.ref(),
      /** The rate from the shop's default currency, which the amounts are in, to `currency`: 1 if they are the same. */
      value: input.decimal(),
      /** At least one. Each is a request of its own. */
      orderProducts: z
        .array(orderLineCreate() as z.ZodMiniType<object, ShopRenterOrderProductInput>)
        .check(z.minLength(1)),
      /** The order's summary, which you work out: the API calculates nothing. */
      orderTotals: z.array(
        orderTotalCreate() as z.ZodMiniType<{ type: unknown; value: string }, ShopRenterOrderTotalInput>,
      ),
    })
    .check(
      z.superRefine(
        (order, context) => {
          const refuse = (message: string): void => context.addIssue({ code: 'custom', message });
          if (!order.status && !order.orderStatus)
            refuse('Give status or orderStatus: an order without one is an unfinished cart');
          if ('orderProductAddons' in order && !isEmpty(order.orderProductAddons))
            refuse(
              'The API takes no deposits with an order. Add them afterwards, through resource("orderProductAddons")',
            );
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

/** A new order with its lines and totals. Amounts are in the shop's default currency. */
export type ShopRenterOrderInput = input.InputOf<typeof orderCreate>;
/** The fields of an order to change. Its lines and totals are resources of their own. */
export type ShopRenterOrderUpdate = input.InputOf<typeof orderUpdate>;
/** One product on a new order. */
export type ShopRenterOrderProductInput = input.InputOf<typeof orderLineCreate>;
/** One row of a new order's summary. */
export type ShopRenterOrderTotalInput = input.InputOf<typeof orderTotalCreate>;
