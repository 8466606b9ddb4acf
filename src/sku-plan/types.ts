import type { Result } from '../core/errors.js';
import type { CallOptions } from '../core/options.js';
import type { ShopRenterProductUpdate } from '../shoprenter/schemas/product-input.js';
import type { ProductInput, VariationInput } from '../woocommerce/inputs/product.js';

/** What a WooCommerce product or variation should hold. A field that is left out or undefined stays as it is. */
export type SkuRow = (ProductInput | VariationInput) & {
  /** Finds the row, in any case. It is never written. */
  sku: string;
};

/** What a ShopRenter product should hold. A field that is left out or undefined stays as it is. */
export type ShopRenterSkuRow = ShopRenterProductUpdate & {
  /** Finds the product. It is never written. */
  sku: string;
};

/** Only a `change` is written. A `refused` row is left out whole, with those of its fields that could be written. */
export type SkuPlanStatus = 'change' | 'unchanged' | 'missing' | 'refused';

/** One field that differs. */
export interface FieldChange {
  /** What the shop held at planning. Of `dimensions` and `meta_data`, only the parts that the row names. */
  from: unknown;
  /** The row's value, in the form of `from`: an amount is decimal text, and a count a number. */
  to: unknown;
}

/** What would become of one row. */
export interface SkuPlanItem<Id = number> {
  /** As the row gave it. */
  sku: string;
  /** Of the product or variation. Null when the SKU names none, or several. */
  id: Id | null;
  /** Whether `apply()` writes it. */
  status: SkuPlanStatus;
  /** By field. Empty unless the status is `change`. */
  changes: Record<string, FieldChange>;
  /** A sentence for people, when the row is `missing` or `refused`. Otherwise null. */
  reason: string | null;
}

/** What `planBySku()` found. Nothing has been written yet. */
export interface SkuPlan<Row, Saved, Id = number> {
  /** One for each row, in order. Editing them does not alter what `apply()` writes. */
  readonly items: SkuPlanItem<Id>[];
  /**
   * Writes the fields that differ, and gives one result for each `change`, in order. Each row is read again first. If a
   * field that would be written has changed since the plan, the row is left alone, and its error is an `ApiError` with
   * the code `changed_since_plan`. A row that already holds the new values is `ok` without a write, so after a failure
   * this may be called again.
   *
   * @example
   * const plan = await planBySku(woo, [{ sku: 'MUG-1', stock_quantity: 3 }]);
   * for (const result of await plan.apply()) {
   *   if (!result.ok) console.error(result.input.sku, result.error.message);
   * }
   */
  apply(options?: CallOptions): Promise<Result<Saved, Row>[]>;
}
