export type {
  UnifiedAddress,
  UnifiedCustomer,
  UnifiedOptions,
  UnifiedOrder,
  UnifiedOrderLine,
  UnifiedOrderStatus,
  UnifiedProduct,
  UnifiedShop,
} from './types.js';
export { unified } from './unified.js';
