export * from './app/index.js';
export { ShopRenter } from './client.js';
export { ShopRenterIncompleteOrderError, type ShopRenterOrderProgress } from './create-order.js';
export type { ShopRenterBasicOptions, ShopRenterOAuthOptions, ShopRenterOptions } from './options.js';
export type { ShopRenterOrderQuery } from './orders.js';
export type {
  ShopRenterAddressQuery,
  ShopRenterCategoryQuery,
  ShopRenterCouponQuery,
  ShopRenterCustomerQuery,
  ShopRenterId,
  ShopRenterOrderHistoryQuery,
  ShopRenterProductQuery,
  ShopRenterReadOnlyQuery,
} from './resources.js';
export type { ShopRenterBatchResult } from './rest/query.js';
export { type ShopRenterCategory, type ShopRenterCategoryInput, shopRenterCategorySchema } from './schemas/category.js';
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
  type ShopRenterOrderHistory,
  type ShopRenterOrderProduct,
  type ShopRenterOrderStatus,
  type ShopRenterOrderStatusDescription,
  type ShopRenterOrderTotal,
  shopRenterOrderSchema,
} from './schemas/order.js';
export type { ShopRenterOrderInput, ShopRenterOrderUpdate } from './schemas/order-input.js';
export {
  type ShopRenterProduct,
  type ShopRenterProductInput,
  type ShopRenterProductUpdate,
  shopRenterProductSchema,
} from './schemas/product.js';
export type { ShopRenterCountry, ShopRenterCurrency, ShopRenterLanguage, ShopRenterSetting } from './schemas/shop.js';
export type {
  ShopRenterWebhook,
  ShopRenterWebhookInput,
  ShopRenterWebhookTopic,
  ShopRenterWebhookUpdate,
} from './schemas/webhook.js';
export type {
  ShopRenterEnsuredWebhook,
  ShopRenterEnsuredWebhooks,
  ShopRenterEnsureWebhooksOptions,
  ShopRenterWantedWebhook,
  ShopRenterWebhookQuery,
} from './webhooks.js';
