import { ConfigError } from '../core/errors.js';
import { unescapeHtml } from '../core/html.js';
import { handleOf } from '../query/builder.js';
import type { RawRow } from '../query/hooks.js';
import type { Signal } from '../query/source.js';
import type { WooCommerce } from '../woocommerce/client.js';
import { connectionOf } from '../woocommerce/connection-of.js';
import { checkBatchChoices } from '../woocommerce/resources/choices.js';
import { checkClasses, STANDARD_CHOICES } from '../woocommerce/resources/sellables.js';
import { bytesOf, roomForLists, splitBySize } from '../wordpress/rest/link-budget.js';
import { ifReadable } from '../wordpress/rest/read-before.js';
import { sanitized } from '../wordpress/rest/text-filters.js';
import { type Catalogue, withoutGmt } from './catalogue.js';
import { DECIDING_FIELDS, wooChanges } from './woocommerce-changes.js';

/** With the SKU that a list repeats, one short of a page, which tells the scan that no other follows. */
const SKUS_AT_ONCE = 99;
/** Fields whose values the shop has to know. One unknown value would stop a whole batch. */
const CHOICES = ['status', 'stock_status', 'type', 'tax_class', 'shipping_class', 'manage_stock'];

function whyUnsearchable(sku: string): string | undefined {
  if (sanitized(sku) === sku.trim()) return undefined;
  return 'The shop cannot search for a SKU with <, a run of spaces, or a % before two hexadecimal digits. Update it by id.';
}

/** A lone `<` is stored escaped, and found. */
const isWorthAsking = (sku: string): boolean => unescapeHtml(sanitized(sku)) === unescapeHtml(sku);

export function wooCatalogue(woo: WooCommerce): Catalogue {
  const connection = connectionOf(woo, 'planBySku()');

  /** As stored: for viewing, a variation borrows its product's SKU and weight, and plugins rewrite prices. */
  async function find(skus: readonly string[], names: readonly string[] | undefined, signal: Signal) {
    const twins = names?.filter((name) => name.startsWith('date_')).map(withoutGmt) ?? [];
    const plain = names?.filter((name) => /^[\w-]+$/.test(name)).map((name) => (name === 'image' ? 'images' : name));
    const fields = plain && [
      ...new Set([...DECIDING_FIELDS, ...plain, ...twins, ...twins.map((name) => `${name}_gmt`)]),
    ];
    const query = handleOf(woo.products().where('context', 'edit')).with({ fields, fresh: true, onInvalidRow: false });

    // Split here, since a query would read a long list twice in order to sort it.
    const asked = skus.filter(isWorthAsking);
    const listable = asked.filter((sku) => !sku.includes(','));
    const longest = listable.reduce((most, sku) => Math.max(most, bytesOf('sku', sku)), 0);
    const bytes = roomForLists('products', query.toRequest().url) - longest;
    const parts = [
      ...splitBySize(listable, (sku) => bytesOf('sku', sku), { items: SKUS_AT_ONCE, bytes }),
      ...asked.filter((sku) => sku.includes(',')),
    ];
    const queue = parts.values();
    const found: RawRow[] = [];
    async function work(): Promise<void> {
      try {
        for (const part of queue) found.push(...((await query.sku(part).get({ signal })) as unknown as RawRow[]));
      } finally {
        parts.length = 0;
      }
    }
    await Promise.all(Array.from({ length: Math.min(connection.api.settings.concurrency, parts.length) }, work));
    return found;
  }

  async function checkChoice(name: string, value: unknown, signal: Signal): Promise<void> {
    if (name === 'manage_stock') {
      if (value !== true) return;
      const setting = woo.settings('products').fresh().find('woocommerce_manage_stock', { signal });
      if ((await ifReadable(setting))?.value !== 'no') return;
      throw new ConfigError("The shop would ignore manage_stock: stock management is off in WooCommerce's settings.");
    }
    const writes = [{ body: { [name]: value } }] as never;
    const resource = { name: 'products', path: 'products' } as never;
    const context = { connection, resource, signal, params: {}, filters: {}, isBatch: true };
    await checkBatchChoices({ ...STANDARD_CHOICES, type: ['simple', 'variable'] })(writes, context);
    await checkClasses(writes, context);
  }

  /** The shop's answer on each value: undefined if it takes it. */
  const verdicts = new Map<string, ConfigError | undefined>();
  function keepRefusal(error: unknown): ConfigError {
    if (error instanceof ConfigError) return error;
    throw error;
  }

  return {
    find,
    reread: (products, fields, signal) =>
      find(
        products.map(({ sku }) => String(sku).trim()),
        fields,
        signal,
      ),
    whyUnsearchable,
    async changesOf(row, product, signal) {
      const changes = wooChanges(row, product);
      for (const name of CHOICES.filter((choice) => choice in changes)) {
        const value = changes[name]?.to;
        const key = `${name} ${value}`;
        if (!verdicts.has(key))
          verdicts.set(key, await checkChoice(name, value, signal).then(() => undefined, keepRefusal));
        if (verdicts.get(key)) throw verdicts.get(key);
      }
      return changes;
    },
    parentOf: (product) => (product.type === 'variation' ? Number(product.parent_id) : 0),
    async write(parent, updates, signal) {
      const target = parent === 0 ? woo.products() : woo.products().variations(parent);
      return (await target.batch({ update: updates as never }, { signal })).update;
    },
  };
}
