import Big from 'big.js';
import { toDecimal } from '../../../core/decimal.js';

/** Anything that is no number counts as 0, as in PHP. */
export function amount(value: unknown): Big {
  return new Big(value instanceof Big ? value : (toDecimal(value) ?? 0));
}

export function sum(values: readonly unknown[]): Big {
  return values.reduce<Big>((total, value) => total.plus(amount(value)), new Big(0));
}

export function money(value: unknown, places = 2): string {
  return amount(value).round(places, Big.roundHalfUp).toFixed(places);
}

/** An amount as the shop stores it: with up to six places, of which a reply shows two unless `dp` asks for more. */
export function stored(value: unknown): string {
  return money(value, 6).replace(/0{1,4}$/, '');
}

/** Rounds what `stored` kept, and leaves any other spelling as a seed gave it. */
export function shown<Value>(value: Value): Value | string {
  return /\.\d{3}/.test(String(value)) ? money(value) : value;
}

const SYMBOLS: Readonly<Record<string, string>> = { EUR: '€', USD: '$', GBP: '£', HUF: 'Ft' };

export function symbolOf(currency: string): string {
  return SYMBOLS[currency] ?? currency;
}
