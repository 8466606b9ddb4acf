/** The shop stores net amounts with six places and shows them rounded. Sent back as shown, 10.00 with tax becomes 9.99. */

import { placesOf, roundsTo } from '../query/same-value.js';
import { rowsIn } from './resources/lines.js';

type Fields = Readonly<Record<string, unknown>>;

export const STORED_PLACES = 6;

/** The share of tax on a line: 0.27. */
function rateOf(line: Fields, order: Fields): number {
  const charged = rowsIn(line.taxes).filter(({ total, subtotal }) => Number(total) || Number(subtotal));
  const rates = rowsIn(order.tax_lines).filter((rate) => charged.some(({ id }) => Number(id) === Number(rate.rate_id)));
  const shareOf = (rate: Fields): number => Number(rate.rate_percent) / 100;
  const plain = rates.filter((rate) => !rate.compound).reduce((sum, rate) => sum + shareOf(rate), 0);
  return rates.filter((rate) => rate.compound).reduce((sum, rate) => (1 + sum) * (1 + shareOf(rate)) - 1, plain);
}

/** The amount behind a line's `total` or `subtotal`, as far as the order tells. It always rounds to the one shown. */
export function exactAmount(line: object, name: 'total' | 'subtotal', order: object): string {
  const fields = line as Fields;
  const shown = String(fields[name]);
  const tax = fields[`${name}_tax`];
  if (placesOf(tax) >= STORED_PLACES) return shown;
  const rate = rateOf(fields, order as Fields);
  // `price` is the one amount that is not rounded.
  const fromPrice =
    Number(fields.total) === Number(shown) ? Number(fields.price || Number.NaN) * Number(fields.quantity) : Number.NaN;
  const isTaxReproduced = roundsTo(Number(shown) * rate, tax) && !(order as Fields).prices_include_tax;
  const fromGross = rate > 0 && !isTaxReproduced ? (Number(shown) + Number(tax)) / (1 + rate) : Number.NaN;
  const format = (amount: number): string => amount.toFixed(STORED_PLACES);
  const unit = 10 ** -Math.max(placesOf(tax), placesOf(shown));
  const exact = [fromPrice, fromGross].find((amount) => Math.abs(amount - Number(shown)) <= unit / 2);
  return exact === undefined || Number(format(exact)) === Number(shown) ? shown : format(exact);
}
