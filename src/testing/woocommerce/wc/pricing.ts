import type { Row, State } from '../state.js';
import { amount, money, symbolOf } from './money.js';

export const isVariation = (product: Row): boolean => product.type === 'variation';

export function variationsOf(state: State, product: Row): Row[] {
  if (product.type !== 'variable') return [];
  return state.products
    .where('parent_id', product.id)
    .filter((child) => isVariation(child) && child.status !== 'trash');
}

/** The products whose prices are this one's: its children, or itself. */
function offers(state: State, product: Row): Row[] {
  if (product.type === 'variable') return variationsOf(state, product);
  if (product.type !== 'grouped') return [product];
  return product.grouped_products.flatMap((id: number) => state.products.get(id) ?? []);
}

function saleIsOn(state: State, offer: Row): boolean {
  if (offer.sale_price === '' || amount(offer.sale_price).gte(amount(offer.regular_price))) return false;
  const now = state.now();
  return (offer.date_on_sale_from_gmt ?? now) <= now && now <= (offer.date_on_sale_to_gmt ?? now);
}

export function isOnSale(state: State, product: Row): boolean {
  return offers(state, product).some((offer) => saleIsOn(state, offer));
}

/** Lowest first. */
export function pricesOf(state: State, product: Row): string[] {
  return offers(state, product)
    .map((offer) => (saleIsOn(state, offer) ? offer.sale_price : offer.regular_price))
    .filter((price) => price !== '')
    .sort((a, b) => amount(a).cmp(amount(b)));
}

export function priceOf(state: State, product: Row): string {
  return pricesOf(state, product)[0] ?? '';
}

export function priceHtml(state: State, price: string): string {
  return price && `<span class="woocommerce-Price-amount amount">${symbolOf(state.currency)}${money(price)}</span>`;
}
