/** What a number measures. */
export type Measure = 'currency' | 'weight' | 'length' | 'pieces';

/** By spelling in lower case, as WooCommerce's settings name them. */
const UNITS: Readonly<Record<Measure, Readonly<Record<string, string>>>> = {
  currency: { '€': 'EUR', '£': 'GBP', $: '$', ft: 'HUF', zł: 'PLN', kč: 'CZK', lei: 'RON' },
  weight: { kg: 'kg', g: 'g', lb: 'lbs', lbs: 'lbs', oz: 'oz' },
  length: { m: 'm', cm: 'cm', mm: 'mm', in: 'in', yd: 'yd' },
  pieces: { pc: 'pcs', pcs: 'pcs', db: 'pcs', stk: 'pcs' },
};

/** Undefined for a word that is no unit of this measure, such as `net` or `k`. */
export function unitOf(written: string, measure: Measure | undefined): string | undefined {
  const word = written.trim().replace(/\.$/, '').toLowerCase();
  if (measure && Object.hasOwn(UNITS[measure], word)) return UNITS[measure][word];
  const code = word.toUpperCase();
  return measure === 'currency' && code.length === 3 && Intl.supportedValuesOf('currency').includes(code)
    ? code
    : undefined;
}

/** Whether a unit of a file can be the shop's. Many currencies are written `$`. */
export function canBe(unit: string, shops: string): boolean {
  return unit === '$' ? !Object.values(UNITS.currency).includes(shops) : unit === shops;
}
