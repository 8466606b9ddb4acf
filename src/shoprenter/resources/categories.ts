import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import { CREATED_BOUNDS } from '../rest/date-bounds.js';
import { defineResource } from '../rest/query.js';
import { throughPlainRows } from '../rest/updates.js';
import {
  categoryInput,
  type ShopRenterCategory,
  type ShopRenterCategoryInput,
  shopRenterCategorySchema,
} from '../schemas/category.js';
import * as filter from '../schemas/filters.js';

export const categories = /* @__PURE__ */ defineResource(() => ({
  name: 'categories',
  path: 'categoryExtend',
  schema: rowType<ShopRenterCategory>(shopRenterCategorySchema),
  filters: () => ({
    /** The category's number in the admin. */
    innerId: filter.innerId(),
  }),
  dateBounds: CREATED_BOUNDS,
  numbered: true,
  create: inputType<ShopRenterCategoryInput>(categoryInput),
  update: inputType<ShopRenterCategoryInput>(categoryInput),
  updateBy: throughPlainRows('categories', (id, list) =>
    list === 'urlAliases' ? { type: 'CATEGORY', urlAliasEntity: { id } } : { category: { id } },
  ),
  delete: true,
  collections: ['categoryDescriptions', 'categoryCustomerGroupRelations', 'urlAliases'],
  backLink: 'category',
  touches: ['products'],
}));

interface CategoryTypes extends TypesOf<typeof categories> {}
/** What `sr.categories()` returns. */
export type ShopRenterCategoryQuery = Query<CategoryTypes>;
