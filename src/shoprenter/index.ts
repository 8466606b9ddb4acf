export * from './app/index.js';
export { ShopRenter } from './client.js';
export type { ShopRenterBasicOptions, ShopRenterOAuthOptions, ShopRenterOptions } from './options.js';
export type { ShopRenterAttributeOptions, ShopRenterAttributeValue } from './products/set-attribute.js';
export type { ShopRenterImageInput } from './products/upload-image.js';
export type { ShopRenterResource, ShopRenterResourcePath } from './resources/by-path.js';
export type { ShopRenterCategoryQuery } from './resources/categories.js';
export type { ShopRenterCouponQuery } from './resources/coupons.js';
export { ShopRenterIncompleteOrderError, type ShopRenterOrderProgress } from './resources/create-order.js';
export type { ShopRenterAddressQuery, ShopRenterCustomerQuery } from './resources/customers.js';
export type {
  ShopRenterEnsuredWebhook,
  ShopRenterEnsuredWebhooks,
  ShopRenterEnsureWebhooksOptions,
  ShopRenterWantedWebhook,
} from './resources/ensure-webhooks.js';
export type { ShopRenterOrderQuery } from './resources/orders.js';
export type { ShopRenterProductQuery } from './resources/products.js';
export type { ShopRenterOrderHistoryQuery, ShopRenterReadOnlyQuery } from './resources/read-only.js';
export type { ShopRenterWebhookQuery } from './resources/webhooks.js';
export type { ShopRenterBatchResult, ShopRenterId, ShopRenterSku } from './rest/query.js';
export {
  type ShopRenterCategory,
  type ShopRenterCategoryDescription,
  type ShopRenterCategoryInput,
  shopRenterCategorySchema,
} from './schemas/category.js';
export {
  type ShopRenterCoupon,
  type ShopRenterCouponInput,
  type ShopRenterCouponUpdate,
  shopRenterCouponSchema,
} from './schemas/coupon.js';
export {
  type ShopRenterAddress,
  type ShopRenterAddressInput,
  type ShopRenterAddressUpdate,
  type ShopRenterCustomer,
  type ShopRenterCustomerInput,
  type ShopRenterCustomerUpdate,
  shopRenterAddressSchema,
  shopRenterCustomerSchema,
} from './schemas/customer.js';
export type { ShopRenterLink } from './schemas/fields.js';
export {
  type ShopRenterOrder,
  type ShopRenterOrderAddon,
  type ShopRenterOrderHistory,
  type ShopRenterOrderProduct,
  type ShopRenterOrderStatus,
  type ShopRenterOrderStatusDescription,
  type ShopRenterOrderTotal,
  shopRenterOrderSchema,
} from './schemas/order.js';
export type {
  ShopRenterOrderInput,
  ShopRenterOrderProductInput,
  ShopRenterOrderTotalInput,
  ShopRenterOrderUpdate,
} from './schemas/order-input.js';
export {
  type ShopRenterProduct,
  type ShopRenterProductAttribute,
  type ShopRenterProductDescription,
  type ShopRenterProductPrice,
  type ShopRenterProductSpecial,
  shopRenterProductSchema,
} from './schemas/product.js';
export type {
  ShopRenterProductDescriptionInput,
  ShopRenterProductInput,
  ShopRenterProductSpecialInput,
  ShopRenterProductUpdate,
} from './schemas/product-input.js';
export type { ShopRenterCountry, ShopRenterCurrency, ShopRenterLanguage, ShopRenterSetting } from './schemas/shop.js';
export type {
  ShopRenterWebhook,
  ShopRenterWebhookInput,
  ShopRenterWebhookTopic,
  ShopRenterWebhookUpdate,
} from './schemas/webhook.js';
export type { ShopRenterInput, ShopRenterRow } from './table/types.js';
