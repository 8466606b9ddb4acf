/** What a resource declares on any platform, and the types of its queries that follow from that. */
import type * as z from 'zod/mini';
import type { CallOptions } from '../core/options.js';
import type { Shape } from '../core/schema/fields.js';
import type { Implementation, MethodTable } from './methods.js';
import type { BatchInput, ResourceTypes } from './types.js';

/** What it declares decides which methods its queries have, at run time and for the compiler alike. */
export interface Declaration<Context> {
  /** For messages and the cache. */
  readonly name: string;
  /** Within the API's namespace. */
  readonly path: string;
  readonly schema: () => z.ZodMiniObject;
  /** By the API's parameter names. One named `search` also brings that method. */
  readonly filters?: (() => Shape) | undefined;
  /** The keys of `orderBy`. */
  readonly sorts?: readonly string[] | undefined;
  readonly create?: (() => z.ZodMiniType) | undefined;
  /** The options of `create()` besides `signal`. Hooks find them in `write.options`. */
  readonly createOptions?: (() => z.ZodMiniType<object>) | undefined;
  readonly update?: (() => z.ZodMiniType) | undefined;
  /** The options of `delete()` besides `signal`. */
  readonly delete?: (() => z.ZodMiniType<object>) | undefined;
  /** Whether the verbs above can be sent in batches. */
  readonly batch?: boolean | undefined;
  /** Other resources whose cached rows a write may outdate. */
  readonly touches?: readonly string[] | undefined;
  /** The resource's own. */
  readonly methods?: MethodTable<Context> | undefined;
}

/** Carries a type for the compiler. No value has the property. */
export interface Typed<Type> {
  readonly '~type'?: Type;
}

/** Gives a schema's rows their public name, which hovers and declarations then show in place of every field. */
export function rowType<Row>(schema: () => z.ZodMiniObject & z.ZodMiniType<Row>): (() => z.ZodMiniObject) & Typed<Row> {
  return schema;
}

/** As `rowType`, for what a write takes. */
export function inputType<Input>(
  schema: () => z.ZodMiniType<object, Input>,
): (() => z.ZodMiniType<object>) & Typed<Input> {
  return schema;
}

/** A resource's own methods, checked against the interface that documents them. */
export function methodsOf<Methods, Context>(
  implementation: Implementation<Methods, Context>,
): MethodTable<Context> & Typed<Methods> {
  return implementation as MethodTable<Context>;
}

/** Refuses a misspelt key, which a generic argument would let pass. */
export type Exactly<Given, Known> = Given & { readonly [Key in Exclude<keyof Given, keyof Known>]: never };

type NamedType<Value, Otherwise> = '~type' extends keyof Value ? Exclude<Value['~type'], undefined> : Otherwise;
type RowOf<Schema> = NamedType<Schema, Schema extends () => infer Built ? z.output<Built> : never>;
type InputOf<Schema> = NamedType<Schema, Schema extends () => infer Built ? z.input<Built> : never>;
type Member<Given, Key> = Key extends keyof Given ? Given[Key] : never;
type Flat<Type> = { [Key in keyof Type]: Type[Key] } & {};

/** The values that `where` takes, by key. By this name, declarations keep the comments on the filters. */
export type FilterValues<Fields> = { [Key in keyof Fields]: z.input<Fields[Key]> };

export type FiltersOf<Given> = Given extends { filters: () => infer Fields }
  ? FilterValues<Fields>
  : Record<never, never>;

type BatchOf<Given, Id> = BatchInput<
  InputOf<Member<Given, 'create'>>,
  InputOf<Member<Given, 'update'>> & {
    /** The row to change. */
    id: Id;
  },
  Id
>;

/** The types of a declaration's queries. The dialect adds what only it can tell: `Id`, and `Dates`, or `never`. */
export type InferTypes<Given, Id, Dates> =
  Flat<
    { row: RowOf<Member<Given, 'schema'>>; filters: FiltersOf<Given> } & ([Id] extends [never] ? unknown : { id: Id }) &
      (Given extends { sorts: readonly (infer Key)[] } ? { sort: Key } : unknown) &
      ([Dates] extends [never] ? unknown : { dates: Dates }) &
      (Given extends { create: infer Schema } ? { create: InputOf<Schema> } : unknown) &
      (Given extends { createOptions: infer Schema } ? { createOptions: InputOf<Schema> & CallOptions } : unknown) &
      (Given extends { update: infer Schema } ? { update: InputOf<Schema> } : unknown) &
      (Given extends { delete: infer Schema } ? { delete: InputOf<Schema> } : unknown) &
      (Given extends { batch: true } ? { batch: BatchOfVerbs<Given, BatchOf<Given, Id>> } : unknown) &
      (Given extends { methods: infer Methods } ? { methods: NamedType<Methods, unknown> } : unknown)
  > extends infer Types extends ResourceTypes
    ? Types
    : never;

type BatchOfVerbs<Given, Batch> = keyof Batch extends keyof Given ? Batch : Pick<Batch, keyof Batch & keyof Given>;

/** The types that a defined resource carries: `interface CouponTypes extends TypesOf<typeof coupons> {}`. */
export type TypesOf<Defined extends Typed<ResourceTypes>> = NonNullable<Defined['~type']>;
