export * from './app/index.js';
export { ShopRenter } from './client.js';
export { ShopRenterIncompleteOrderError } from './create-order.js';
export type { ShopRenterOptions } from './options.js';
export type { ShopRenterOrderQuery } from './orders.js';
export type { ShopRenterCustomerQuery, ShopRenterProductQuery } from './resources.js';
export { type ShopRenterCategory, type ShopRenterCategoryInput, shopRenterCategorySchema } from './schemas/category.js';
export {
  type ShopRenterCoupon,
  type ShopRenterCouponCreate,
  type ShopRenterCouponUpdate,
  shopRenterCouponSchema,
} from './schemas/coupon.js';
export {
  type ShopRenterAddress,
  type ShopRenterAddressCreate,
  type ShopRenterAddressUpdate,
  type ShopRenterCustomer,
  type ShopRenterCustomerCreate,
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
export type { ShopRenterOrderCreate, ShopRenterOrderUpdate } from './schemas/order-input.js';
export {
  type ShopRenterProduct,
  type ShopRenterProductCreate,
  type ShopRenterProductUpdate,
  shopRenterProductSchema,
} from './schemas/product.js';
export type { ShopRenterCountry, ShopRenterCurrency, ShopRenterLanguage, ShopRenterSetting } from './schemas/shop.js';
export type { ShopRenterWebhook, ShopRenterWebhookCreate, ShopRenterWebhookUpdate } from './schemas/webhook.js';
export type { ShopRenterEnsureResult, ShopRenterWantedWebhook } from './webhooks.js';
