import { NotFoundError } from '../../core/errors.js';
import type { Signal } from '../../query/source.js';
import type { WooCommerce } from '../../woocommerce/client.js';
import type { Entry } from '../store/entry.js';
import { type Feed, isRefusal, type List, listOf } from './feed.js';
import { markOrDefer, newestOfOverlap } from './large-overlap.js';
import { addedRows, markOf, modifiedSince, oldestFirst, postLists, uncached } from './rest.js';
import { customerEntry, orderEntry, productEntry, variationEntry } from './woocommerce-entries.js';

const field = 'date_modified_gmt';
/** The scope of lists that ask for `any` status and then for the trash. */
const ANY = 'any';
const BY_PRODUCT = 'by product';

export function orderFeed(woo: WooCommerce, signal: Signal): Feed {
  const orders = (scope: string) => woo.orders().where('status', scope === ANY ? ANY : scope.split(','));
  return {
    name: 'orders',
    table: 'woo_orders',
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
      const counted = from === to ? from.crowd : undefined;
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
    async find(id) {
      const order = await uncached(woo.orders()).find(id, { signal });
      return order && orderEntry(order);
    },
  };
}

async function findProduct(woo: WooCommerce, id: number, signal: Signal): Promise<Entry | null> {
  const product = await uncached(woo.products()).find(id, { signal });
  return product && productEntry(product);
}

export function productFeed(woo: WooCommerce, signal: Signal): Feed {
  const queries = [woo.products(), woo.products().where('status', 'trash')] as const;
  return {
    name: 'products',
    table: 'woo_products',
    mark: (earlier, overlapMs) => markOf(queries[0], { scope: ANY, field, earlier, overlapMs, signal }),
    lists: (from, to) => postLists({ client: woo, queries, toEntry: productEntry, signal }, from, to),
    find: (id) => findProduct(woo, id, signal),
  };
}

/** A feed of their own, because a variation's price or stock changes without its product. */
export function variationFeed(woo: WooCommerce, signal: Signal): Feed {
  const queries = [woo.variations(), woo.variations().where('status', 'trash')] as const;
  const byProduct: List = async function* () {
    for await (const { id, type, variations } of oldestFirst(woo.products().select('id', 'type', 'variations')).rows({
      signal,
    })) {
      if (variations.length === 0 && !type.includes('variable')) continue;
      const list = listOf(oldestFirst(woo.products().variations(id)), (row) => variationEntry(row, id), signal);
      for await (const { entries } of list(undefined)) yield { entries };
    }
  };
  return {
    name: 'variations',
    table: 'woo_products',
    async mark(earlier, overlapMs) {
      try {
        return await markOf(queries[0], { scope: ANY, field, earlier, overlapMs, signal });
      } catch (error) {
        if (!(error instanceof NotFoundError)) throw error;
        return { scope: BY_PRODUCT };
      }
    },
    lists: (from, to) =>
      to.scope === BY_PRODUCT
        ? [byProduct]
        : postLists({ client: woo, queries, toEntry: (row) => variationEntry(row), signal }, from, to),
    async find(id, stored) {
      const productId = Number((await stored())?.parent_id);
      const variation = productId ? await uncached(woo.products().variations(productId)).find(id, { signal }) : null;
      // It may have moved to another product.
      return variation ? variationEntry(variation, productId) : findProduct(woo, id, signal);
    },
  };
}

/** The API cannot filter customers by date, so there is never a watermark. */
export function customerFeed(woo: WooCommerce, signal: Signal): Feed {
  return {
    name: 'customers',
    table: 'woo_customers',
    mark: async () => ({ scope: 'all' }),
    lists: () => [listOf(oldestFirst(woo.customers().where('role', 'all')), customerEntry, signal)],
    async find(id) {
      const customer = await uncached(woo.customers()).find(id, { signal });
      return customer && customerEntry(customer);
    },
  };
}
