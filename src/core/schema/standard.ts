import { ConfigError } from '../errors.js';
import { READABLE } from './parse.js';

/** One reason why a schema refused a value. */
export interface SchemaIssue {
  readonly message: string;
  /** From the value's root to the part that was refused. */
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** What a schema made of a value: its output, or its issues. */
export type SchemaResult<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly SchemaIssue[] };

/** A schema from any library that follows Standard Schema, such as zod from 3.24, Valibot or ArkType. */
export interface StandardSchema<Output = unknown, Input = unknown> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => SchemaResult<Output> | Promise<SchemaResult<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

/** What a schema gives. */
export type OutputOf<Schema extends StandardSchema> = NonNullable<Schema['~standard']['types']>['output'];

type OptionalKeys<Fields extends Record<string, StandardSchema>> = {
  [Key in keyof Fields]: unknown extends OutputOf<Fields[Key]>
    ? never
    : undefined extends OutputOf<Fields[Key]>
      ? Key
      : never;
}[keyof Fields];

/** What an object of schemas gives. A field whose schema can give `undefined` may be left out. */
export type OutputsOf<Fields extends Record<string, StandardSchema>> = {
  -readonly [Key in Exclude<keyof Fields, OptionalKeys<Fields>>]: OutputOf<Fields[Key]>;
} & { -readonly [Key in OptionalKeys<Fields>]?: OutputOf<Fields[Key]> };

export function isStandardSchema(value: unknown): value is StandardSchema {
  return typeof (value as StandardSchema | undefined)?.['~standard']?.validate === 'function';
}

type ZodResult<Output> = { success: true; data: Output } | { success: false; error: { issues: SchemaIssue[] } };

interface ZodMethods<Output> {
  safeParse(value: unknown, wording: object): ZodResult<Output>;
  safeParseAsync(value: unknown, wording: object): Promise<ZodResult<Output>>;
}

/**
 * zod is run through its own methods. The standard has no way to give zod/mini its messages, and through it zod
 * turns whatever a transform throws into a promise.
 */
function isZod<Output>(schema: StandardSchema<Output>): schema is StandardSchema<Output> & ZodMethods<Output> {
  return schema['~standard'].vendor === 'zod' && 'safeParse' in schema;
}

function fromZod<Output>(result: ZodResult<Output>): SchemaResult<Output> {
  return result.success ? { value: result.data } : { issues: result.error.issues };
}

/** Runs a user's schema, which may be asynchronous. */
export async function validate<Output>(schema: StandardSchema<Output>, value: unknown): Promise<SchemaResult<Output>> {
  return isZod(schema) ? fromZod(await schema.safeParseAsync(value, READABLE)) : schema['~standard'].validate(value);
}

/** Runs a user's schema where nothing can wait for it. `owner` names the call that took it, as in `extend()`. */
export function validateNow<Output>(
  schema: StandardSchema<Output>,
  value: unknown,
  owner: string,
): SchemaResult<Output> {
  try {
    const result = isZod(schema) ? fromZod(schema.safeParse(value, READABLE)) : schema['~standard'].validate(value);
    if (!(result instanceof Promise)) return result;
    result.catch(() => {});
  } catch (error) {
    // By name, because the class belongs to the user's copy of zod.
    if (!(error instanceof Error) || error.constructor.name !== '$ZodAsyncError') throw error;
  }
  throw new ConfigError(`${owner} cannot wait for an asynchronous schema. Make that check after the call.`);
}
