import type { Result } from '../../core/errors.js';
import type { CallOptions } from '../../core/options.js';
import { createQuery } from '../../query/builder.js';
import type { MethodTable } from '../../query/methods.js';
import type { BatchInput, Query, ResourceTypes } from '../../query/types.js';
import { batchMethod } from './batch.js';
import type { Resource, Shop } from './resource.js';
import { restSource } from './source.js';
import { type ShopRenterUpdateOptions, writeMethods } from './writes.js';

/** A result for each item, in input order. The API sends no body for a deleted row. */
export interface ShopRenterBatchResult<Row, Create, Update> {
  create: Result<Row, Create>[];
  update: Result<Row, Update & { id: string }>[];
  delete: Result<{ id: string }, string>[];
}

/** The writes of a resource. They differ from the common ones in their options, and in what `delete` gives. */
export interface Writes<Row, Id, Create, Update> {
  create(input: Create, options?: CallOptions): Promise<Row>;
  /** Changes the given fields. An id that does not exist is a `NotFoundError`, never a new row. */
  update(id: Id, input: Update, options?: ShopRenterUpdateOptions): Promise<Row>;
  delete(id: Id, options?: CallOptions): Promise<void>;
  /** Any number of writes, checked first and then sent 200 at a time, in turn. Look at each result's `ok`. */
  batch(
    input: BatchInput<Create, Update & { id: string }, string>,
    options?: ShopRenterUpdateOptions,
  ): Promise<ShopRenterBatchResult<Row, Create, Update>>;
}

/** An unfiltered query on a resource, with every verb that it declares. */
export function restQuery<Types extends ResourceTypes>(
  shop: Shop,
  resource: Resource,
  methods?: MethodTable,
): Query<Types> {
  const verbs = { ...writeMethods(shop, resource), ...batchMethod(shop, resource) };
  return createQuery<Types>(restSource(shop, resource), { ...verbs, ...methods });
}
