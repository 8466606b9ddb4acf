export {
  buildShopRenterDelivery,
  buildUtbDelivery,
  buildWooDelivery,
  buildWooPing,
  type ShopRenterDeliveryOptions,
  type UtbDeliveryOptions,
  type WooDeliveryOptions,
} from './deliveries.js';
