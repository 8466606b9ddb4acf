import * as z from 'zod/mini';
import { once } from '../../core/once.js';
import { postprocess } from '../../core/schema/pipes.js';
import { isRecord } from '../../core/values.js';
import type { Query } from '../../query/types.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import * as filter from '../../wordpress/rest/filters.js';
import { restQuery } from '../../wordpress/rest/query.js';
import type { WriteContext } from '../../wordpress/rest/resource.js';
import type { Body } from '../inputs/body.js';
import { type DeleteOptions, deleteOptions } from '../inputs/common.js';
import { type VariationInput, variationInputSchema } from '../inputs/product.js';
import { requiredText } from '../inputs/values.js';
import { type Variation, variationSchema } from '../schemas/variation.js';
import { checkBatchChoices } from './choices.js';
import { parentFilters } from './filters.js';
import { ignoredOnSellables, warnOfIgnored } from './ignored-input.js';
import { overrides, type Step, subtractParents, withSteps } from './prepare.js';
import {
  checkClasses,
  intersectSale,
  matchSkusExactly,
  type SellableMethods,
  STANDARD_CHOICES,
  sellableFilters,
  sellableMethods,
} from './sellables.js';
import type { Writable } from './types.js';

const SORTS = ['id', 'date', 'modified', 'title', 'slug', 'menu_order', 'include'] as const;

/** Sent as `attributes[0][attribute]=…`, which is how an object with number keys is written. */
function attributeFilter() {
  const text = requiredText();
  const terms = z.array(text).check(z.refine((list) => list.length > 0, 'Expected at least one term'));
  const numbered = (items: unknown): object => ({ ...(items as unknown[]) });
  const condition = z.union([
    z.strictObject({ attribute: text, term: text }),
    z.strictObject({ attribute: text, terms: postprocess(terms, numbered) }),
  ]);
  return postprocess(filter.many(condition), numbered);
}

const variationFilters = once(() => ({
  ...sellableFilters(),
  has_price: filter.flag(),
  /** By slugs, all of which must hold: `{ attribute: 'pa_size', term: 'm' }`, or with `terms` for any of several. */
  attributes: attributeFilter(),
}));

const allVariationFilters = once(() => ({ ...variationFilters(), ...parentFilters() }));

interface ListTypes {
  row: Variation;
  sort: (typeof SORTS)[number];
  dates: 'created' | 'modified';
  methods: SellableMethods;
}

interface VariationTypes extends ListTypes {
  filters: filter.FiltersOf<typeof allVariationFilters>;
}

export type VariationQuery = Query<VariationTypes>;

interface ProductVariationTypes extends ListTypes, Writable<VariationInput, VariationInput, DeleteOptions> {
  filters: filter.FiltersOf<typeof variationFilters>;
}

export type ProductVariationQuery = Query<ProductVariationTypes>;

const VARIATIONS = { name: 'variations', schema: variationSchema, sorts: SORTS, gmtFlag: true };

const steps = (): Step[] => [overrides('include_status', 'status'), matchSkusExactly, intersectSale];

/** With `sku`, the shop lists products too. Those have no parent. */
const leaveOutProducts: Step = (state) => {
  const { sku, parent_exclude: excluded = [] } = state.filters;
  return sku === undefined ? state : { ...state, filters: { ...state.filters, parent_exclude: [excluded, 0].flat() } };
};

export function variations(connection: Connection): VariationQuery {
  const resource = withSteps(
    { ...VARIATIONS, path: 'variations', id: 'none', filters: allVariationFilters },
    leaveOutProducts,
    subtractParents,
    ...steps(),
  );
  return restQuery<VariationTypes>(connection, resource, sellableMethods);
}

/** A variation without a SKU is read with its product's, which the shop would then refuse as a duplicate. */
async function dropInheritedSkus(productId: number, bodies: readonly Body[], context: WriteContext): Promise<void> {
  const { connection, signal, targets } = context;
  const wasRead = (input: unknown): boolean => isRecord(input) && input.parent_id !== undefined;
  const doubtful = bodies.filter((body, index) => body.sku && wasRead(targets[index]?.input));
  if (doubtful.length === 0) return;
  const request = { query: { _fields: 'id,sku' }, expect: 'object', signal } as const;
  const { body: product } = await connection.api.send(connection.to('GET', `products/${productId}`, request));
  for (const body of doubtful) if (body.sku === String((product as Body).sku)) delete body.sku;
}

export function productVariations(connection: Connection, productId: number): ProductVariationQuery {
  const path = `products/${productId}/variations`;
  const checkChoices = checkBatchChoices(path, STANDARD_CHOICES);
  const resource = withSteps(
    {
      ...VARIATIONS,
      path,
      filters: variationFilters,
      create: variationInputSchema,
      update: variationInputSchema,
      delete: deleteOptions,
      batch: true,
      touches: ['products', 'shippingClasses', 'downloads'],
      async checkWrites(bodies, verb, context) {
        await checkChoices(bodies, verb, context);
        await checkClasses(bodies, context);
        await dropInheritedSkus(productId, bodies, context);
        warnOfIgnored(ignoredOnSellables, bodies, context);
      },
    },
    ...steps(),
  );
  return restQuery<ProductVariationTypes>(connection, resource, sellableMethods);
}
