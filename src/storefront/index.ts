export {
  ApiError,
  AuthError,
  ConfigError,
  NetworkError,
  NotFoundError,
  RateLimitError,
  StorewireError,
} from '../core/errors.js';
export type { Cart, ShippingChoice } from './cart/cart.js';
export type { AddressInput, CartAddresses, CartItemInput, CheckoutInput } from './cart/inputs.js';
export { Storefront } from './client.js';
export { CartExpiredError } from './errors.js';
export type { StorefrontOptions } from './options.js';
export type { GuestOrderOptions } from './order.js';
export type { AttributeFilter } from './resources/product-filters.js';
export type { StoreProductQuery, StoreVariationQuery } from './resources/products.js';
export type { StoreReviewQuery } from './resources/reviews.js';
export type { StoreAttributeQuery, StoreCategoryQuery, StoreTermQuery } from './resources/terms.js';
export type {
  CartContents,
  CartItem,
  ShippingPackage,
  ShippingRate,
  StoreAddress,
  StoreBillingAddress,
} from './schemas/cart.js';
export type { StoreAttribute, StoreCategory, StoreProduct, StoreReview, StoreTerm } from './schemas/catalogue.js';
export type { StoreImage } from './schemas/common.js';
export type { CheckoutResult, StoreOrder } from './schemas/order.js';
