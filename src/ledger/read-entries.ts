import { ConfigError } from '../core/errors.js';
import { isRecord } from '../core/values.js';
import { handleOf } from '../query/builder.js';
import type { Signal } from '../query/source.js';
import type { Rows } from '../query/types.js';
import type { Entry } from './entry.js';
import { watchDecimals } from './lost-decimals.js';
import { shopRenterEntries } from './shoprenter.js';
import { orderEntries, refundEntries } from './woocommerce.js';

/** Pages of entries. `fields` are those that each entry's `order` needs beyond the ledger's own. */
export async function* entriesOf(
  query: Rows<unknown>,
  fields: readonly string[],
  signal: Signal,
): AsyncGenerator<Entry[]> {
  const pages = pagesOf(query, fields, signal);
  const watch = watchDecimals(handleOf(query).source.reading.warn);
  for await (const entries of pages) {
    watch(entries);
    yield entries;
  }
}

function pagesOf(query: Rows<unknown>, fields: readonly string[], signal: Signal): AsyncGenerator<Entry[]> {
  const source = isRecord(query) && 'toRequest' in query ? handleOf(query).source : undefined;
  const has = (field: string): boolean => source?.shop !== undefined && field in source.schema().shape;
  if (has('orderTotals')) return shopRenterEntries(query, signal);
  if (has('refunded_by')) return refundEntries(query, fields, signal);
  if (has('coupon_lines')) return orderEntries(query, fields, signal);
  throw new ConfigError(
    'ledger() takes a query of woo.orders(), woo.refunds() or sr.orders(), as in ledger(woo.orders().after(date)). Pass the query itself, not its rows.',
  );
}
