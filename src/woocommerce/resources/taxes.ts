import { NotFoundError } from '../../core/errors.js';
import { once } from '../../core/once.js';
import type { CallOptions } from '../../core/options.js';
import { show } from '../../core/values.js';
import { derive, internalsOf, rowReader } from '../../query/internals.js';
import type { Query } from '../../query/types.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import * as filter from '../../wordpress/rest/filters.js';
import { restQuery } from '../../wordpress/rest/query.js';
import { checkId, type Resource } from '../../wordpress/rest/resource.js';
import { deleteOptions, type PermanentDeleteOptions } from '../inputs/common.js';
import {
  type TaxClassInput,
  type TaxRateInput,
  taxClassInputSchema,
  taxRateInputSchema,
} from '../inputs/configuration.js';
import { type TaxClass, type TaxRate, taxClassSchema, taxRateSchema } from '../schemas/configuration.js';
import { checkBatchChoices } from './choices.js';
import { contextFilter } from './filters.js';
import type { NoFilters, Writable } from './types.js';

const SORTS = ['id', 'order', 'priority'] as const;

const rateFilters = once(() => ({
  ...contextFilter(),
  class: filter.open<'standard' | 'reduced-rate' | 'zero-rate'>(),
}));

interface TaxRateTypes extends Writable<TaxRateInput, TaxRateInput, PermanentDeleteOptions> {
  row: TaxRate;
  filters: filter.FiltersOf<typeof rateFilters>;
  sort: (typeof SORTS)[number];
}

export type TaxRateQuery = Query<TaxRateTypes>;

export function taxRates(connection: Connection): TaxRateQuery {
  return restQuery<TaxRateTypes>(connection, {
    name: 'taxRates',
    path: 'taxes',
    schema: taxRateSchema,
    filters: rateFilters,
    sorts: SORTS,
    create: taxRateInputSchema,
    update: taxRateInputSchema,
    delete: deleteOptions,
    batch: true,
    checkWrites: checkBatchChoices('taxes', { class: ['standard'] }),
  });
}

interface TaxClassTypes {
  row: TaxClass;
  filters: NoFilters;
  /** The slug. */
  id: string;
  create: TaxClassInput;
  delete: PermanentDeleteOptions;
}

export type TaxClassQuery = Query<TaxClassTypes>;

export function taxClasses(connection: Connection): TaxClassQuery {
  const resource: Resource = {
    name: 'taxClasses',
    path: 'taxes/classes',
    schema: taxClassSchema,
    idField: 'slug',
    id: 'text',
    paged: false,
    create: taxClassInputSchema,
    delete: deleteOptions,
    touches: ['taxRates', 'products', 'variations'],
  };

  // A class's own route answers with a list, and older shops lack it, so the class is picked from the whole list.
  async function find(this: TaxClassQuery, slug: string, options?: CallOptions): Promise<TaxClass | null> {
    const wanted = checkId(resource, slug);
    const { state } = internalsOf(this);
    const classes = await derive(this, { limit: undefined, fields: undefined }).get(options);
    const found = classes.find((row) => row.slug === wanted);
    if (!found || !state.fields) return found ?? null;
    return rowReader(internalsOf(this))(found) as TaxClass;
  }

  async function findOrFail(this: TaxClassQuery, slug: string, options?: CallOptions): Promise<TaxClass> {
    const found = await find.call(this, slug, options);
    if (found) return found;
    throw new NotFoundError(`The shop has no tax class ${show(slug)}.`, { status: 404 });
  }

  return restQuery<TaxClassTypes & { methods: object }>(connection, resource, { find, findOrFail });
}
