import { NotFoundError } from '../../core/errors.js';
import { isRecord, show } from '../../core/values.js';
import { toParams } from '../../http/url.js';
import { inputType, rowType, type TypesOf } from '../../query/declaration.js';
import type { Finder } from '../../query/source.js';
import type { Query } from '../../query/types.js';
import { compareWithReply } from '../../wordpress/rest/compare.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import * as filter from '../../wordpress/rest/filters.js';
import { defineResource } from '../../wordpress/rest/query.js';
import { checkId, type Resource } from '../../wordpress/rest/resource.js';
import { type PermanentDeleteOptions, permanentDeleteOptions } from '../inputs/common.js';
import {
  type TaxClassInput,
  type TaxRateInput,
  taxClassInputSchema,
  taxRateInputSchema,
} from '../inputs/configuration.js';
import { type TaxClass, type TaxRate, taxClassSchema, taxRateSchema } from '../schemas/configuration.js';
import { checkBatchChoices } from './choices.js';
import { compareTaxRate } from './comparisons.js';
import { contextFilter } from './filters.js';

export const taxRates = /* @__PURE__ */ defineResource(() => ({
  name: 'taxRates',
  path: 'taxes',
  schema: rowType<TaxRate>(taxRateSchema),
  filters: () => ({
    ...contextFilter(),
    /** A slug of `taxClasses()`. */
    class: filter.open<'standard' | 'reduced-rate' | 'zero-rate'>(),
  }),
  sorts: ['id', 'order', 'priority'],
  create: inputType<TaxRateInput>(taxRateInputSchema),
  update: inputType<TaxRateInput>(taxRateInputSchema),
  delete: inputType<PermanentDeleteOptions>(permanentDeleteOptions),
  batch: true,
  beforeWrite: [checkBatchChoices({ class: ['standard'] })],
  afterWrite: [compareTaxRate()],
}));

interface TaxRateTypes extends TypesOf<typeof taxRates> {}
/** What `woo.taxRates()` returns. */
export type TaxRateQuery = Query<TaxRateTypes>;

/** A class's id is its slug. */
export const taxClasses = /* @__PURE__ */ defineResource(() => ({
  name: 'taxClasses',
  path: 'taxes/classes',
  schema: rowType<TaxClass>(taxClassSchema),
  idField: 'slug',
  id: 'text',
  paged: false,
  finder: pickFromList,
  create: inputType<TaxClassInput>(taxClassInputSchema),
  delete: inputType<PermanentDeleteOptions>(permanentDeleteOptions),
  touches: ['taxRates', 'products', 'variations'],
  afterWrite: [compareWithReply()],
}));

interface TaxClassTypes extends TypesOf<typeof taxClasses> {}
/** What `woo.taxClasses()` returns. Deleting a class deletes its rates too. */
export type TaxClassQuery = Query<TaxClassTypes>;

/** The shop's own code for it. */
const NO_CLASS = 'woocommerce_rest_tax_class_invalid_slug';

/** A class's own route answers with a list, and older shops lack it, so the class is picked from the whole list. */
function pickFromList(connection: Connection, resource: Resource): Finder {
  return {
    async find(state, slug, signal) {
      const wanted = checkId(resource, slug);
      const query = toParams(state.params);
      const { body } = await connection.api.send(
        connection.to('GET', resource.path, { query, expect: 'list', signal, cacheable: !state.fresh }),
      );
      const found = (body as unknown[]).find((row) => isRecord(row) && String(row.slug) === wanted);
      if (found) return found;
      throw new NotFoundError(`The shop has no tax class ${show(slug)}.`, { status: 404, code: NO_CLASS });
    },
    meansNoRow: (error) => error.code === NO_CLASS,
  };
}
