import { checkOptions, type OptionSchema } from '../../core/schema/options.js';
import * as rule from '../../core/schema/rules.js';
import type { DeliveryLogFilter } from './log.js';

export function shopRule(): rule.Rule<string | undefined> {
  return rule.custom('your name for the shop, as text', (shop) => typeof shop === 'string' && shop !== '');
}

const filterOptions = (): OptionSchema<DeliveryLogFilter> => ({
  orderId: rule.wholeNumber(1),
  status: rule.oneOf(['success', 'failed', 'debug']),
  shop: shopRule(),
  limit: rule.wholeNumber(1),
});

/** Checks a filter and fills in its limit. Every log calls it, so that a bad filter fails alike in all of them. */
export function checkLogFilter(given: DeliveryLogFilter = {}): DeliveryLogFilter & { limit: number } {
  const filter = checkOptions('list()', given, filterOptions);
  return { ...filter, limit: filter.limit ?? 100 };
}
