import { signalOf } from '../../core/call-options.js';
import { ConfigError } from '../../core/errors.js';
import type { CallOptions } from '../../core/options.js';
import { checkBody } from '../rest/body.js';
import type { ResourceCall } from '../rest/resource.js';
import type { ShopRenterProduct } from '../schemas/product.js';
import { type ShopRenterProductSpecialInput, specialInput } from '../schemas/product-input.js';
import { tableQuery } from '../table/declare.js';
import { changedProduct, productOf } from './product-of.js';

type Special = ShopRenterProductSpecialInput & { type?: string; dayOfWeek?: string | number };

/** Whom and what it is for. A product of the day competes only with one for the same weekday. */
function slotOf({ customerGroup, minQuantity = 0, maxQuantity = 0, type, dayOfWeek }: Special): string {
  return JSON.stringify([customerGroup?.id, +minQuantity, +maxQuantity, type === 'day_spec' && Number(dayOfWeek)]);
}

/** As text that sorts by time. A date of zeros is the API's way to say that there is none. */
function periodOf({ dateFrom, dateTo }: Special): { from: string; to: string } {
  const digits = (date: string): string => date.replace(/\D/g, '').padEnd(14, '0');
  return { from: digits(dateFrom ?? '0'), to: digits(dateTo && !dateTo.startsWith('0000') ? dateTo : '9999') };
}

/** Periods that only touch do not overlap. */
function overlap(one: Special, other: Special): boolean {
  const [a, b] = [periodOf(one), periodOf(other)];
  return a.from === b.from || (a.from < b.to && b.from < a.to);
}

export async function setSpecialPrice(
  call: ResourceCall,
  target: unknown,
  given: ShopRenterProductSpecialInput,
  options?: CallOptions,
): Promise<ShopRenterProduct> {
  const signal = signalOf(options);
  const special = checkBody(call.resource, specialInput(), given, 'products.setSpecialPrice()') as Special;
  const { from, to } = periodOf(special);
  if (to < from) throw new ConfigError('A special price cannot end before it starts. Nothing was sent.');
  if (Number(special.price) < 0) throw new ConfigError('A special price cannot be negative. Nothing was sent.');

  const product = await productOf(call, 'setSpecialPrice', target, signal);
  const specials = tableQuery(call.shop, 'productSpecials');
  // A new row, because an update cannot open a special to everyone. It comes first, so that a failure loses nothing.
  await specials.create({ ...special, product }, { signal });
  const replaced = product.productSpecials.filter((old) => slotOf(old) === slotOf(special) && overlap(old, special));
  for (const { id } of replaced) await specials.delete(id, { signal });
  return changedProduct(call, product, signal);
}
