import { ConfigError, ResponseError } from '../core/errors.js';
import { descriptionOf } from '../core/schema/description.js';
import { handleOf } from '../query/builder.js';
import type { RawRow } from '../query/hooks.js';
import { PageSize } from '../query/page-size.js';
import type { ShopRenter } from '../shoprenter/client.js';
import { checkBody } from '../shoprenter/rest/body.js';
import { isGood, readByIds } from '../shoprenter/rest/exchange.js';
import type { Resource, Shop } from '../shoprenter/rest/resource.js';
import { shopRenterProductSchema } from '../shoprenter/schemas/product.js';
import { productUpdate } from '../shoprenter/schemas/product-input.js';
import { type Catalogue, type Changes, skuKey } from './catalogue.js';
import { changesBetween } from './changes.js';

/** So few are looked up without asking how many products there are. */
const FEW = 3;

export function shopRenterCatalogue(sr: ShopRenter): Catalogue {
  const products = handleOf(sr.products()).with({ fresh: true, onInvalidRow: false });
  const handle = handleOf(products);
  const shop = handle.source.shop as Shop;
  const { pageSize } = shop.connection;

  return {
    /** The API takes one SKU a request, so it is often cheaper to read every product. */
    async find(skus, _fields, signal) {
      const isScanCheaper = skus.length > FEW && (await products.count({ signal })) / pageSize < skus.length;
      const wanted = new Set(skus.map(skuKey));
      const found: RawRow[] = [];
      for (const query of isScanCheaper ? [products] : skus.map((sku) => products.where('sku', sku))) {
        for await (const product of query.rows({ signal })) if (wanted.has(skuKey(product.sku))) found.push(product);
      }
      return found;
    },
    async reread(some, _fields, signal) {
      const resource = { name: handle.source.name, path: handle.source.path } as Resource;
      const ids = some.map(({ id }) => id);
      const answers = await readByIds({ shop, resource, signal }, ids, new PageSize(pageSize));
      const failed = answers.find((answer) => !isGood(answer) && answer.status !== 404);
      if (failed) throw new ResponseError(`Reading a product again was answered with ${failed.status}.`);
      const read = handle.rowReader();
      return answers.filter(isGood).map(({ body }) => read(body));
    },
    changesOf: async (row, product) => shopRenterChanges(row, product),
    parentOf: () => 0,
    write: async (_parent, updates, signal) =>
      (await sr.products().batch({ update: updates as never }, { signal })).update,
  };
}

function shopRenterChanges(row: RawRow, product: RawRow): Changes {
  const description = descriptionOf(shopRenterProductSchema());
  const list = Object.keys(row).find((name) => description.fields?.get(name)?.kind === 'list');
  if (list) {
    throw new ConfigError(
      `${list} is a nested list, which a plan cannot compare. Write it with update(), or a sale price with setSpecialPrice().`,
    );
  }
  const changes = changesBetween(checkBody({}, productUpdate(), row, 'this row'), product, description);
  const readOnly = Object.keys(changes).find(
    (name) => description.fields?.has(name) && !(name in productUpdate().shape),
  );
  if (readOnly) throw new ConfigError(`The shop would ignore ${readOnly}: it is read-only.`);
  if (Number(changes.price?.to) < 0) throw new ConfigError('price is below zero.');
  return changes;
}
