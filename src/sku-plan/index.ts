export { planBySku } from './plan.js';
export type { FieldChange, ShopRenterSkuRow, SkuPlan, SkuPlanItem, SkuPlanStatus, SkuRow } from './types.js';
