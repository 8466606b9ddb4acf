import { readRow } from '../../core/schema/read-row.js';
import type { Signal } from '../../query/source.js';
import { findRaw } from '../rest/find.js';
import { unreadAfterWrite } from '../rest/plan.js';
import type { ResourceCall } from '../rest/resource.js';
import { type ShopRenterProduct, shopRenterProductSchema } from '../schemas/product.js';

/** The whole product that a method of `products()` is to change, as it is now. */
export async function productOf(
  call: ResourceCall,
  verb: string,
  target: unknown,
  signal: Signal,
): Promise<ShopRenterProduct> {
  call.query.refuseFilters(verb);
  const raw = await findRaw({ ...call, signal }, target);
  return readRow(shopRenterProductSchema(), raw, call.resource.name, call.shop.connection.reading);
}

/** The product once it has been changed, as the query's `select` and `extend` want it. */
export async function changedProduct(
  call: ResourceCall,
  { id }: ShopRenterProduct,
  signal: Signal,
): Promise<ShopRenterProduct> {
  try {
    return call.query.rowReader()(await findRaw({ ...call, signal }, id)) as ShopRenterProduct;
  } catch (error) {
    throw unreadAfterWrite(call.resource, id, error);
  }
}
