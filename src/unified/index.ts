export type {
  UnifiedAddress,
  UnifiedCustomer,
  UnifiedOptions,
  UnifiedOrder,
  UnifiedOrderLine,
  UnifiedOrderStatus,
  UnifiedPlatform,
  UnifiedProduct,
  UnifiedProductStatus,
  UnifiedQuery,
  UnifiedShop,
} from './types.js';
export { unified } from './unified.js';
