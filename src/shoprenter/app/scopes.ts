type Writable =
  | 'cms.content'
  | 'cms.document'
  | 'cms.information'
  | 'customer.customer'
  | 'customer.customerGroup'
  | 'marketing.coupon'
  | 'marketing.loyaltyPoint'
  | 'newsletter.subscriber'
  | 'order.order'
  | 'product.addon'
  | 'product.attribute'
  | 'product.badge'
  | 'product.category'
  | 'product.manufacturer'
  | 'product.priceMultiplier'
  | 'product.product'
  | 'shipping.shippingMethod'
  | 'store.file'
  | 'store.scriptTag'
  | 'store.urlAlias'
  | 'store.webhook';

type ReadOnly =
  | 'localization.currency'
  | 'localization.language'
  | 'localization.lengthUnit'
  | 'localization.location'
  | 'localization.weightUnit'
  | 'order.status'
  | 'payment.paymentMethod'
  | 'product.stockStatus'
  | 'store.domain'
  | 'store.setting'
  | 'taxClass.taxClass';

type WriteOnly = 'order.reorderLink';

/** A permission that an app asks for when it is registered, such as `order.order:read`. */
export type ShopRenterScope = `${Writable | ReadOnly}:read` | `${Writable | WriteOnly}:write`;
