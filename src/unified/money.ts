import Big from 'big.js';
import { ResponseError } from '../core/errors.js';

const knownDecimals = /* @__PURE__ */ new Map<string, number>();

/** How many decimals a currency is written with. ISO gives the forint two, but no shop charges fillér. */
export function decimalsOf(currency: string): number {
  if (currency === 'HUF') return 0;
  if (!/^[A-Z]{3}$/.test(currency)) return 2;
  let decimals = knownDecimals.get(currency);
  if (decimals === undefined) {
    decimals =
      new Intl.NumberFormat('en', { style: 'currency', currency }).resolvedOptions().maximumFractionDigits ?? 2;
    knownDecimals.set(currency, decimals);
  }
  return decimals;
}

/** An amount that must be there. `subject` completes "… has no amount". */
export function amountOf(text: string, subject: string): Big {
  if (text !== '') return new Big(text);
  throw new ResponseError(`${subject} has no amount, and none is guessed. Correct it in the shop.`);
}

/** With the currency's decimals, and more only where digits would be lost. */
export function formatMoney(amount: Big, currency: string): string {
  const exact = amount.toFixed().split('.')[1]?.length ?? 0;
  return amount.toFixed(Math.max(exact, decimalsOf(currency)));
}

/** Half away from zero, as shops round. */
export function roundMoney(amount: Big, currency: string, decimals = decimalsOf(currency)): string {
  return formatMoney(amount.round(decimals, Big.roundHalfUp), currency);
}

/** Quantities may be fractions, and 0.1 + 0.2 must be 0.3. */
export function sumOf(quantities: readonly number[]): number {
  return Number(quantities.reduce((sum, quantity) => sum.plus(String(quantity)), new Big('0')).toFixed());
}
