import type { DateInput } from '../../core/dates.js';
import type { Result } from '../../core/errors.js';
import { once } from '../../core/once.js';
import type { CallOptions } from '../../core/options.js';
import { createQuery } from '../../query/builder.js';
import { type Exactly, type InferTypes, methodsOf, type Typed } from '../../query/declaration.js';
import type { Implementation, MethodTable } from '../../query/methods.js';
import type { BatchInput, Query, ResourceTypes } from '../../query/types.js';
import { batch } from './batch.js';
import type { ShopRenterUpdateOptions } from './plan.js';
import type { Resource, ResourceContext, Shop } from './resource.js';
import { restSource } from './source.js';
import { create, remove, update } from './writes.js';

/** A row's `id`, or as a number its `innerId`, which costs a look-up. */
export type ShopRenterId = string | number;

/** Names a product by its SKU, in place of an id. */
export interface ShopRenterSku {
  /** The whole SKU. The shop may match it in another case. */
  sku: string;
}

/** A result for each item, in input order. The API sends no body for a deleted row. */
export interface ShopRenterBatchResult<Row, Create, Update> {
  /** The new rows. */
  create: Result<Row, Create>[];
  /** The whole rows after the change. */
  update: Result<
    Row,
    Update & {
      /** The row's `id`, not its `innerId`. */
      id: string;
    }
  >[];
  /** Only the ids. */
  delete: Result<
    {
      /** The row's `id`, not its `innerId`. */
      id: string;
    },
    string
  >[];
}

export interface Creates<Row, Create> {
  /** Gives the row as the shop has stored it. It is never sent twice, so after a lost reply look before you repeat it. */
  create(input: Create, options?: CallOptions): Promise<Row>;
}

export interface Updates<Row, Id, Update> {
  /** Changes the given fields. An id that does not exist is a `NotFoundError`, never a new row. */
  update(id: Id, input: Update, options?: ShopRenterUpdateOptions): Promise<Row>;
}

export interface Deletes<Id> {
  /** For good: there is no trash. A row that does not exist is a `NotFoundError`. */
  delete(id: Id, options?: CallOptions): Promise<void>;
}

export interface Batches<Row, Create, Update, Lists extends keyof BatchInput<never, never, never>> {
  /** Any number of writes, checked first and then sent 200 at a time, in turn. Look at each result's `ok`. */
  batch(
    input: Pick<
      BatchInput<
        Create,
        Update & {
          /** The row's `id`, not its `innerId`. */
          id: string;
        },
        string
      >,
      Lists
    >,
    options?: ShopRenterUpdateOptions,
  ): Promise<ShopRenterBatchResult<Row, Create, Update>>;
}

type Verb = 'create' | 'update' | 'delete';

/** The writes of a resource. They differ from the common ones in their options, and in what `delete` gives. */
export type Writes<Row, Id, Create, Update, Verbs extends Verb> = ('create' extends Verbs
  ? Creates<Row, Create>
  : unknown) &
  ('update' extends Verbs ? Updates<Row, Id, Update> : unknown) &
  ('delete' extends Verbs ? Deletes<Id> : unknown) &
  ([Verbs] extends [never] ? unknown : Batches<Row, Create, Update, Verbs>);

export type DatesOf<Bound> =
  ('after' extends Bound ? 'created' : never) | ('modifiedAfter' extends Bound ? 'modified' : never);

type Member<Given, Key, Otherwise = never> = Key extends keyof Given ? Given[Key] : Otherwise;
type BoundsOf<Given> = Member<Given, 'dateBounds', Record<never, never>>;
type IdOf<Given> =
  | (Given extends { numbered: true; filters: () => { innerId: unknown } } ? ShopRenterId : string)
  | (Given extends { bySku: true } ? ShopRenterSku : never);

type WithWrites<Given, Common> = {
  row: Member<Common, 'row'>;
  filters: Member<Common, 'filters'> & Record<keyof BoundsOf<Given>, DateInput>;
  id: IdOf<Given>;
  dates: DatesOf<BoundsOf<Given>[keyof BoundsOf<Given>]>;
  methods: Writes<
    Member<Common, 'row'>,
    IdOf<Given>,
    Member<Common, 'create'>,
    Member<Common, 'update'>,
    keyof Given & Verb
  > &
    Member<Common, 'methods', unknown>;
} & (Given extends { numbered: true } ? { sort: 'innerId' } : unknown);

/** The types of the queries that `restQuery` makes from a declaration. */
export type RestTypes<Given> =
  WithWrites<Given, InferTypes<Omit<Given, 'delete'>, never, never>> extends infer Types extends ResourceTypes
    ? Types
    : never;

/** Gives a shop's unfiltered query on a resource. */
export interface DefinedResource<Types extends ResourceTypes> extends Typed<Types> {
  (shop: Shop): Query<Types>;
}

/** An unfiltered query on a resource, with every verb that it declares. */
export function restQuery<Types extends ResourceTypes>(shop: Shop, resource: Resource): Query<Types> {
  const verbs = {
    ...(resource.create && { create }),
    ...(resource.update && { update }),
    ...(resource.delete && { delete: remove }),
  };
  const methods = { ...verbs, ...(Object.keys(verbs).length > 0 && { batch }), ...resource.methods };
  const source = { ...restSource(shop, resource), ...resource.source?.(shop) };
  return createQuery<Types, ResourceContext>(source, methods, { shop, resource });
}

/** All there is to a resource, once. `declare` runs on first use, so that an import builds no schema. */
export function defineResource<const Given extends Resource>(
  declare: () => Exactly<Given, Resource>,
): DefinedResource<RestTypes<Given>> {
  const declared = once((): Resource => {
    const resource: Resource = declare();
    return { ...resource, filters: resource.filters && once(resource.filters) };
  });
  // Queries are immutable, so all of a client's calls can start from one.
  const unfiltered = new WeakMap<Shop, Query<RestTypes<Given>>>();
  return (shop) => {
    const query = unfiltered.get(shop) ?? restQuery<RestTypes<Given>>(shop, declared());
    unfiltered.set(shop, query);
    return query;
  };
}

/** A resource's own methods, checked against the interface that documents them. */
export function ownMethods<Methods>(
  implementation: Implementation<Methods, ResourceContext>,
): MethodTable<ResourceContext> & Typed<Methods> {
  return methodsOf(implementation);
}
