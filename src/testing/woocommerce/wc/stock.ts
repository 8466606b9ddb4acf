import { touched } from '../rest/dates.js';
import type { Row, State } from '../state.js';
import { isVariation } from './pricing.js';

/** The product whose stock a sale of this one draws on, if any. */
export function stockKeeper(state: State, product: Row | undefined): Row | undefined {
  if (!product || product.manage_stock === true) return product;
  const parent = isVariation(product) ? state.products.get(product.parent_id) : undefined;
  return parent?.manage_stock === true ? parent : undefined;
}

export function stockStatus(state: State, product: Row): string {
  const keeper = stockKeeper(state, product);
  if (!keeper) return product.stock_status;
  if (keeper.stock_quantity > 0) return 'instock';
  return keeper.backorders === 'no' ? 'outofstock' : 'onbackorder';
}

export function productOfLine(state: State, line: Row): Row | undefined {
  return state.products.get(line.variation_id || line.product_id);
}

/** False when the line's product keeps no stock. */
export function changeStock(state: State, line: Row, change: number): boolean {
  const keeper = stockKeeper(state, productOfLine(state, line));
  if (keeper) state.products.put({ ...touched(keeper, state), stock_quantity: keeper.stock_quantity + change });
  return keeper !== undefined;
}
