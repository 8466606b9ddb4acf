const PLAIN = /^-?\d+(?:\.\d+)?$/;
const LOOSE = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;

/** An amount as plain decimal text, digit for digit: `9.5`, `".5"`, PHP's `"1.0E-5"`. Undefined for anything else. */
export function toDecimal(value: unknown): string | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  const text = String(value);
  if (PLAIN.test(text)) return text;
  const [, sign, whole = '', fraction = '', exponent = '0'] = LOOSE.exec(text.trim()) ?? [];
  const digits = whole + fraction;
  if (digits === '') return undefined;
  const point = whole.length + Number(exponent);
  const padded = point < 1 ? '0'.repeat(1 - point) + digits : digits.padEnd(point, '0');
  const cut = Math.max(point, 1);
  const before = padded.slice(0, cut).replace(/^0+(?=\d)/, '');
  return `${sign === '-' ? '-' : ''}${before}${cut < padded.length ? `.${padded.slice(cut)}` : ''}`;
}
