export {
  type Analytics,
  type AnalyticsRange,
  type AnalyticsRevenue,
  type AnalyticsRevenueOptions,
  type AnalyticsStockOptions,
  analytics,
} from './analytics.js';
export type {
  AnalyticsCategory,
  AnalyticsCoupon,
  AnalyticsCustomer,
  AnalyticsInterval,
  AnalyticsOrder,
  AnalyticsProduct,
  AnalyticsStock,
  AnalyticsTax,
  AnalyticsTotals,
  AnalyticsVariation,
} from './schemas.js';
