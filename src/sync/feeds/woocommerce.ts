import { NotFoundError } from '../../core/errors.js';
import { handleOf } from '../../query/builder.js';
import type { Signal } from '../../query/source.js';
import type { WooCommerce } from '../../woocommerce/client.js';
import type { Variation } from '../../woocommerce/schemas/variation.js';
import type { Feed, List, RefundSource } from './feed.js';
import { markOrDefer, newestOfOverlap } from './large-overlap.js';
import { findIn, isRefusal, listOf, readingOf, scan } from './read.js';
import {
  addedRows,
  among,
  idList,
  markWithTrash,
  modifiedSince,
  oldestFirst,
  postLists,
  uncached,
  withParam,
} from './rest.js';
import { customerEntry, orderEntry, productEntry, variationEntry } from './woocommerce-entries.js';

const field = 'date_modified_gmt';
/** The scope of lists that ask for `any` status and then for the trash. */
const ANY = 'any';
const BY_PRODUCT = 'by product';

export function orderFeed(woo: WooCommerce, signal: Signal): Feed {
  // Not by where(), which refuses a list with an order that shows another status. Every order is wanted here.
  const orders = (scope: string) => withParam(woo.orders(), 'status', scope);
  return {
    name: 'orders',
    table: 'woo_orders',
    reading: readingOf(woo.orders()),
    async mark(earlier, overlapMs) {
      const probe = (scope: string) => markOrDefer(orders(scope), { scope, field, earlier, overlapMs, signal });
      // Only a full run asks again for a route that the shop lacked.
      if (earlier?.scope === ANY) return probe(ANY);
      try {
        // `any` leaves out the trash, and on some shops drafts and plugins' statuses.
        const statuses = await uncached(woo.orderStatuses()).get({ signal });
        const slugs = new Set([...statuses.map(({ slug }) => slug), 'trash']);
        return await probe(slugs.has('pending') ? [...slugs].sort().join(',') : ANY);
      } catch (error) {
        if (!isRefusal(error)) throw error;
        return probe(ANY);
      }
    },
    lists(from, to) {
      const queries = (to.scope === ANY ? [ANY, 'trash'] : [to.scope]).map(orders);
      const watermark = from?.watermark;
      if (!from || watermark === undefined)
        return queries.map((query) => listOf(oldestFirst(query), orderEntry, signal));
      const counted = from === to ? from.overlap : undefined;
      return [
        ...queries.map((query, index) => {
          const overlap = modifiedSince(query, watermark);
          return counted && index === 0
            ? newestOfOverlap(overlap, counted, orderEntry, signal)
            : listOf(overlap, orderEntry, signal);
        }),
        addedRows(orders(to.scope), from, to, orderEntry, signal),
      ];
    },
    find: (id) => findIn(uncached(woo.orders()), id, orderEntry, signal),
    byIds: (ids, { scope }) => listOf(among(orders(scope), ids), orderEntry, signal),
    counted: ({ scope }) => ({ ...idList(orders(scope), signal), holds: scope === ANY ? 'live' : 'both' }),
    refunds: refundSource(woo, signal),
  };
}

function refundSource(woo: WooCommerce, signal: Signal): RefundSource {
  return {
    ids: idList(woo.refunds(), signal),
    byIds: (ids) => scan(among(woo.refunds(), ids), signal),
    ofOrder: (orderId) => scan(oldestFirst(woo.orders().refunds(orderId)), signal),
  };
}

export function productFeed(woo: WooCommerce, signal: Signal): Feed {
  const products = woo.products();
  const queries = [products, products.where('status', 'trash')] as const;
  return {
    name: 'products',
    table: 'woo_products',
    reading: readingOf(products),
    mark: (earlier, overlapMs) => markWithTrash(queries, { scope: ANY, field, earlier, overlapMs, signal }),
    lists: (from, to) =>
      postLists({ client: woo, queries, toEntry: productEntry, canBeScheduled: true, signal }, from, to),
    find: (id) => findIn(uncached(products), id, productEntry, signal),
    byIds: (ids) => listOf(among(products, ids), productEntry, signal),
    counted: () => ({ ...idList(products, signal), holds: 'live' }),
    trash: idList(queries[1], signal),
  };
}

/** A feed of their own, because a variation's price or stock changes without its product. */
export function variationFeed(woo: WooCommerce, signal: Signal): Feed {
  // Without the route, `byProduct` streams what the client's fallback would gather in memory.
  const variations = handleOf(woo.variations()).with({ withoutFallback: true });
  const queries = [variations, variations.where('status', 'trash')] as const;
  const toEntry = (row: Variation) => variationEntry(row);
  const byProduct: List = async function* () {
    for await (const page of scan(oldestFirst(woo.products().select('id', 'type', 'variations')), signal)) {
      const variable = page.entries.filter((row) => row.variations.length > 0 || row.type.includes('variable'));
      for (const { id } of [...variable, ...page.unreadable]) {
        if (id === undefined) continue;
        const list = listOf(oldestFirst(woo.products().variations(id)), (row) => variationEntry(row, id), signal);
        for await (const { entries, unreadable } of list(undefined)) yield { entries, unreadable };
      }
    }
  };
  return {
    name: 'variations',
    table: 'woo_products',
    reading: readingOf(variations),
    async mark(earlier, overlapMs) {
      try {
        return await markWithTrash(queries, { scope: ANY, field, earlier, overlapMs, signal });
      } catch (error) {
        if (!(error instanceof NotFoundError)) throw error;
        return { scope: BY_PRODUCT };
      }
    },
    lists: (from, to) =>
      to.scope === BY_PRODUCT
        ? [byProduct]
        : postLists({ client: woo, queries, toEntry, canBeScheduled: false, signal }, from, to),
    async find(id, stored) {
      const productId = Number((await stored())?.parent_id);
      const ofProduct = (row: Variation) => variationEntry(row, productId);
      const found = productId
        ? await findIn(uncached(woo.products().variations(productId)), id, ofProduct, signal)
        : null;
      // It may have moved to another product.
      return found ?? findIn(uncached(woo.products()), id, productEntry, signal);
    },
    byIds: (ids, { scope }) => (scope === BY_PRODUCT ? undefined : listOf(among(variations, ids), toEntry, signal)),
    counted: () => ({ ...idList(variations, signal), holds: 'live' }),
    trash: idList(queries[1], signal),
  };
}

/** The API cannot filter customers by date, so there is never a watermark. */
export function customerFeed(woo: WooCommerce, signal: Signal): Feed {
  const customers = woo.customers();
  return {
    name: 'customers',
    table: 'woo_customers',
    reading: readingOf(customers),
    mark: async () => ({ scope: 'all' }),
    lists: () => [listOf(oldestFirst(customers.where('role', 'all')), customerEntry, signal)],
    find: (id) => findIn(uncached(customers), id, customerEntry, signal),
  };
}
