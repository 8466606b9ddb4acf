import Big from 'big.js';
import * as z from 'zod/mini';
import { ConfigError } from '../../core/errors.js';
import { parseInput } from '../../core/schema/input.js';
import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import { handleOf } from '../../query/builder.js';
import type { RawRow } from '../../query/hooks.js';
import { placesOf } from '../../query/same-value.js';
import { numericId } from '../../wordpress/rest/resource.js';
import type { WooCommerce } from '../client.js';
import { connectionOf } from '../connection-of.js';
import { STORED_PLACES } from '../exact-amounts.js';
import type { RefundInput } from '../inputs/order.js';
import type { FeeLine, LineItem, ShippingLine } from '../schemas/lines.js';
import type { Order, Refund } from '../schemas/order.js';
import { createOnce, setMark } from './create-once.js';
import { findRefund, type KeyOptions, keyOptions } from './keyed.js';

/** A product, shipping or fee line to refund. */
export interface RefundedLine {
  /** The id of the order's line, not of its product. */
  id: number;
  /**
   * How many pieces of a product line.
   * @default all that is left of the line
   */
  quantity?: number | undefined;
}

/** What `refundOrder()` gives back, and how. */
export interface RefundOrderOptions extends KeyOptions {
  /**
   * What to refund.
   * @default all that is left of the order, shipping and fees included
   */
  lines?: readonly RefundedLine[] | undefined;
  /** The customer sees it. */
  reason?: string | undefined;
  /**
   * Sends the money back through the payment gateway.
   * @default true
   */
  api_refund?: boolean | undefined;
  /**
   * Puts the refunded pieces back in stock.
   * @default true
   */
  api_restock?: boolean | undefined;
}

const refundOrderOptions = (): OptionSchema<RefundOrderOptions> => ({
  lines: rule.any(),
  reason: rule.text(),
  api_refund: rule.boolean(),
  api_restock: rule.boolean(),
  key: rule.any(),
  signal: rule.signal(),
});

const chosenLines = () =>
  z
    .array(z.strictObject({ id: z.int().check(z.positive()), quantity: z.optional(z.number().check(z.positive())) }))
    .check(z.refine((lines) => lines.length > 0, 'Name a line, or leave lines out to refund the whole order'));

type Line = LineItem | ShippingLine | FeeLine;

/** Some or all of a line. */
interface Share {
  readonly id: number;
  /** 0 for shipping and fees. */
  readonly quantity: number;
  readonly net: Big;
  readonly taxes: readonly (readonly [rate: number | string, amount: Big])[];
  /** In the shop's decimal places. */
  readonly gross: Big;
}

const sum = (amounts: readonly (Big | string)[]): Big =>
  amounts.reduce<Big>((total, one) => total.plus(one || 0), Big(0));
const allLines = (row: Order | Refund): Line[] => [...row.line_items, ...row.shipping_lines, ...row.fee_lines];
const isEmpty = ({ quantity, gross }: Share): boolean => quantity === 0 && gross.eq(0);

/** The amounts and quantities of a refund's lines are negative, so adding them leaves the rest. */
function restOf(line: Line, refunds: readonly Refund[], places: number): Share {
  const refersToIt = ({ meta_data }: Line): boolean =>
    meta_data.some(({ key, value }) => key === '_refunded_item_id' && Number(value) === line.id);
  const parts = [line, ...refunds.flatMap(allLines).filter(refersToIt)];
  const rateOf = (tax: Line['taxes'][number]): number | string => tax.id_text ?? tax.id;
  const taxes = parts.flatMap((part) => part.taxes);
  return {
    id: line.id,
    quantity: Math.max(sum(parts.map((part) => ('quantity' in part ? Big(part.quantity) : ''))).toNumber(), 0),
    net: sum(parts.map(({ total }) => total)),
    taxes: line.taxes
      .map(rateOf)
      .map((rate) => [rate, sum(taxes.map((tax) => (rateOf(tax) === rate ? tax.total : '')))]),
    gross: sum(parts.map(({ total, total_tax }) => sum([total, total_tax]).round(places))),
  };
}

/** Goes by the gross amount, which is what the customer paid. The last piece gets whatever rounding has left. */
function shareOf(rest: Share, quantity: number, places: number): Share {
  if (quantity === rest.quantity) return rest;
  const part = (amount: Big): Big => amount.times(quantity).div(rest.quantity).round(places);
  const taxes = rest.taxes.map(([rate, amount]) => [rate, part(amount)] as const);
  const gross = part(rest.gross);
  return { id: rest.id, quantity, net: gross.minus(sum(taxes.map(([, amount]) => amount))), taxes, gross };
}

function workOut(
  order: Order,
  refunds: readonly Refund[],
  lines: readonly RefundedLine[] | undefined,
  places: number,
): RefundInput {
  function refuse(problem: string): never {
    throw new ConfigError(`Order ${order.id} ${problem}. Nothing was refunded.`);
  }
  const rests = allLines(order).map((line) => restOf(line, refunds, places));
  const open = rests.filter((rest) => !isEmpty(rest));
  const left = sum([order.total, sum(refunds.map(({ amount }) => amount)).neg()]).round(places);
  if (!lines && left.lte(0)) refuse('has nothing left to refund');

  const shares =
    lines?.map(({ id, quantity }) => {
      const rest = rests.find((one) => one.id === id);
      if (!rest)
        refuse(
          `has no line ${id}. Pass the id of a line, not of its product: ${rests.map((one) => one.id).join(', ')}`,
        );
      if (isEmpty(rest)) refuse(`has nothing left to refund on line ${id}`);
      const isCounted = order.line_items.some((line) => line.id === id);
      if (quantity === undefined || (!isCounted && quantity === 1)) return rest;
      if (quantity > rest.quantity)
        refuse(`has only ${isCounted ? rest.quantity : 1} left to refund on line ${id}, not ${quantity}`);
      return shareOf(rest, quantity, places);
    }) ?? open;

  const ofLines = sum(shares.map(({ gross }) => gross));
  // The shop rounds the sum, and so may have charged a cent for each line more or less than the lines make.
  const isRounding = left.minus(ofLines).abs().lte(Big(10).pow(-places).times(rests.length));
  const isLast = open.every((rest) => shares.includes(rest));
  const amount = !lines || (isLast && isRounding) ? left : ofLines;
  if (amount.lt(0) || amount.gt(left))
    refuse(`has ${left.toFixed(places)} left to refund, but these lines make ${amount.toFixed(places)}`);
  return {
    amount: amount.toFixed(places),
    line_items: shares.map(({ id, quantity, net, taxes }) => ({
      id,
      quantity,
      refund_total: net.toFixed(),
      refund_tax: taxes.map(([rate, tax]) => ({ id: rate, refund_total: tax.toFixed() })),
    })),
  };
}

/**
 * Refunds a whole order, or chosen lines and quantities, with their discounts and taxes, less what was refunded before.
 *
 * @example
 * await refundOrder(woo, 42, { lines: [{ id: 7, quantity: 1 }], reason: 'Broken', key: 'return-1187' });
 */
export async function refundOrder(
  woo: WooCommerce,
  orderId: number,
  options: RefundOrderOptions = {},
): Promise<Refund> {
  const subject = 'refundOrder()';
  const connection = connectionOf(woo, subject);
  const id = numericId('orders', orderId);
  const { signal, key: givenKey, lines: givenLines, ...fields } = checkOptions(subject, options, refundOrderOptions);
  const { key, lines } = parseInput(
    z.strictObject({ ...keyOptions().shape, lines: z.optional(chosenLines()) }),
    // A null is refused here, and must not pass for the whole order.
    { key: givenKey, lines: givenLines },
    subject,
  );
  const orders = woo.orders().fresh();
  const refunds = handleOf(orders.refunds(id)).with({ fresh: true, onInvalidRow: false });

  async function save(mark?: string): Promise<Refund> {
    const [order, shown, earlier] = await Promise.all([
      orders.where('dp', STORED_PLACES).findOrFail(id, { signal }),
      orders.select('total').findOrFail(id, { signal }),
      refunds.where('dp', STORED_PLACES).get({ signal }),
    ]);
    const input = { ...fields, ...workOut(order, earlier, lines, placesOf(shown.total)) };
    if (mark) setMark(input, mark);
    return refunds.create(input, { signal });
  }

  if (key === undefined) return save();
  // The key stands for the request and not for the amounts, which the refund itself changes.
  const row = await createOnce(
    {
      noun: 'refund',
      path: `orders/${id}/refunds`,
      key,
      input: { ...fields, lines },
      find: (digest, attempt) =>
        findRefund(digest, attempt, refunds.rows({ signal }) as AsyncIterable<object> as AsyncIterable<RawRow>),
      save: save as (mark: string) => Promise<object> as (mark: string) => Promise<RawRow>,
    },
    { connection, signal },
  );
  return row as object as Refund;
}
