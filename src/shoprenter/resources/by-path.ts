import { ConfigError } from '../../core/errors.js';
import { didYouMean } from '../../core/suggest.js';
import { show } from '../../core/values.js';
import type { Shop } from '../rest/resource.js';
import { tableQuery } from '../table/declare.js';
import { factsOf, table } from '../table/table.js';
import type { TablePath, TableQuery } from '../table/types.js';
import { categories } from './categories.js';
import { coupons } from './coupons.js';
import { addresses, customers } from './customers.js';
import { orderExtend } from './orders.js';
import { products, type ShopRenterProductQuery } from './products.js';
import * as readOnly from './read-only.js';
import { domains, files, reloadUrls } from './unlisted.js';
import { webhooks } from './webhooks.js';

/** The resources that the table marks as declared. */
const declared = () => ({
  productExtend: products as (shop: Shop) => ShopRenterProductQuery,
  categoryExtend: categories,
  customerExtend: customers,
  orderExtend,
  addresses,
  coupons,
  webHooks: webhooks,
  // As the docs' list of scopes spells it.
  webhooks,
  orderHistories: readOnly.orderHistories,
  orderStatuses: readOnly.orderStatuses,
  orderStatusDescriptions: readOnly.orderStatusDescriptions,
  languages: readOnly.languages,
  currencies: readOnly.currencies,
  countries: readOnly.countries,
  settings: readOnly.settings,
  domains,
  files,
  reloadUrl: (shop: Shop) => reloadUrls(shop, 'reloadUrl'),
  reloadOrderUrls: (shop: Shop) => reloadUrls(shop, 'reloadOrderUrls'),
});

type Declared = ReturnType<typeof declared>;

/** The path of any resource of the API, such as `manufacturers`. */
export type ShopRenterResourcePath = keyof Declared | TablePath;

/** What `sr.resource(path)` returns. */
export type ShopRenterResource<Path extends ShopRenterResourcePath> = Path extends keyof Declared
  ? ReturnType<Declared[Path]>
  : Path extends TablePath
    ? TableQuery<Path>
    : never;

export function resourceAt<Path extends ShopRenterResourcePath>(shop: Shop, path: Path): ShopRenterResource<Path> {
  const own = declared();
  if (Object.hasOwn(own, path)) return own[path as keyof Declared](shop) as ShopRenterResource<Path>;
  if (factsOf(path)) return tableQuery(shop, path as TablePath) as unknown as ShopRenterResource<Path>;
  const nearest = didYouMean(String(path), Object.keys(table()));
  throw new ConfigError(`ShopRenter's API has no resource ${show(path)}.${nearest} request() reaches any other route.`);
}
