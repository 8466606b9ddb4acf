export * from './analytics/index.js';
export type { WooCommerceResource } from './cache-names.js';
export { WooCommerce, type WooCommerceOptions } from './client.js';
export type {
  AttributeTermInput,
  ProductAttributeInput,
  ProductCategoryInput,
  ProductReviewInput,
  ProductTagInput,
} from './inputs/catalogue.js';
export type { BillingAddressInput, MetaDataInput, ProductImageInput, ShippingAddressInput } from './inputs/common.js';
export type {
  PaymentGatewayUpdate,
  SettingUpdate,
  ShippingZoneInput,
  ShippingZoneLocationInput,
  ShippingZoneMethodInput,
  ShippingZoneMethodUpdate,
  TaxClassInput,
  TaxRateInput,
} from './inputs/configuration.js';
export type { CouponInput, CouponUpdate } from './inputs/coupon.js';
export type { CustomerInput, CustomerUpdate } from './inputs/customer.js';
export type {
  CouponLineInput,
  FeeLineInput,
  LineItemInput,
  OrderInput,
  OrderNoteInput,
  OrderUpdate,
  RefundInput,
  RefundLineInput,
  ShippingLineInput,
} from './inputs/order.js';
export type {
  ChosenAttributeInput,
  OfferedAttributeInput,
  ProductDimensionsInput,
  ProductDownloadInput,
  ProductInput,
  ProductTermInput,
  VariationInput,
} from './inputs/product.js';
export type { MoneyInput } from './inputs/values.js';
export type { WantedWebhook, WebhookInput, WebhookUpdate } from './inputs/webhook.js';
export type { Country, CountryQuery } from './resources/countries.js';
export type { CouponQuery } from './resources/coupons.js';
export type { CustomerDownloadQuery, CustomerQuery } from './resources/customers.js';
export type { EnsuredWebhooks, EnsureWebhooksOptions } from './resources/ensure-webhooks.js';
export type {
  GeneratedVariations,
  GenerateVariationsInput,
  VariationDefaults,
} from './resources/generate-variations.js';
export type {
  OrderEmailInput,
  OrderEmailTemplate,
  OrderReceipt,
  OrderReceiptInput,
} from './resources/order-actions.js';
export type { OrderNoteQuery } from './resources/order-notes.js';
export type { OrderStatusQuery } from './resources/order-statuses.js';
export type { OrderQuery } from './resources/orders.js';
export type { ProductQuery } from './resources/products.js';
export type { OrderRefundQuery, RefundQuery } from './resources/refunds.js';
export type { ReportRange, Reports } from './resources/reports.js';
export type { ProductReviewQuery } from './resources/reviews.js';
export type { PaymentGatewayQuery, SettingGroupQuery, SettingQuery } from './resources/settings.js';
export type {
  ShippingMethodQuery,
  ShippingZoneLocationQuery,
  ShippingZoneMethodQuery,
  ShippingZoneQuery,
} from './resources/shipping.js';
export type { ShopInfo } from './resources/shop-info.js';
export type { TaxClassQuery, TaxRateQuery } from './resources/taxes.js';
export type {
  AttributeTermQuery,
  ProductAttributeQuery,
  ProductCategoryQuery,
  ProductTagQuery,
} from './resources/terms.js';
export type { ProductVariationQuery, VariationQuery } from './resources/variations.js';
export type { WebhookQuery } from './resources/webhooks.js';
export type {
  AttributeTerm,
  ProductAttribute,
  ProductCategory,
  ProductReview,
  ProductTag,
} from './schemas/catalogue.js';
export type { BillingAddress, LineMetaData, MetaData, ProductImage, ShippingAddress } from './schemas/common.js';
export type {
  Currency,
  MethodSetting,
  PaymentGateway,
  Setting,
  SettingGroup,
  ShippingMethod,
  ShippingZone,
  ShippingZoneLocation,
  ShippingZoneMethod,
  TaxClass,
  TaxRate,
} from './schemas/configuration.js';
export { type Coupon, couponSchema } from './schemas/coupon.js';
export { type Customer, type CustomerDownload, type CustomerRole, customerSchema } from './schemas/customer.js';
export type { CouponLine, FeeLine, LineItem, LineTax, ShippingLine, TaxLine } from './schemas/lines.js';
export {
  type Order,
  type OrderNote,
  type OrderStatus,
  type OrderStatusInfo,
  orderSchema,
  type Refund,
  type RefundSummary,
} from './schemas/order.js';
export { type OfferedAttribute, type Product, type ProductTerm, productSchema } from './schemas/product.js';
export type { ReportTotal, SalesPeriod, SalesReport, TopSeller } from './schemas/report.js';
export type {
  ChosenAttribute,
  ProductDimensions,
  ProductDownload,
  ProductStatus,
  ProductType,
  StockStatus,
} from './schemas/sellable.js';
export { type Variation, variationSchema } from './schemas/variation.js';
export { type Webhook, type WebhookTopic, webhookSchema } from './schemas/webhook.js';
export * from './workflows/index.js';
