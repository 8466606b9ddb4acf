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

/** What a schema takes. */
export type InputOf<Schema extends StandardSchema> = NonNullable<Schema['~standard']['types']>['input'];

export function isStandardSchema(value: unknown): value is StandardSchema {
  return typeof (value as StandardSchema | undefined)?.['~standard']?.validate === 'function';
}

/** Runs a user's schema, which may be asynchronous. */
export function validate<Output>(
  schema: StandardSchema<Output>,
  value: unknown,
): SchemaResult<Output> | Promise<SchemaResult<Output>> {
  const result = schema['~standard'].validate(value);
  if (result instanceof Promise || !result.issues || schema['~standard'].vendor !== 'zod') return result;
  // zod/mini has no messages of its own, and the standard has no way to pass ours.
  const zod = schema as { safeParse?(value: unknown, wording: object): { error?: { issues: SchemaIssue[] } } };
  return { issues: zod.safeParse?.(value, READABLE).error?.issues ?? result.issues };
}

/** Runs a user's schema where nothing can wait for it. `owner` names the call that took it, as in `extend()`. */
export function validateNow<Output>(
  schema: StandardSchema<Output>,
  value: unknown,
  owner: string,
): SchemaResult<Output> {
  const result = validate(schema, value);
  if (!(result instanceof Promise)) return result;
  result.catch(() => {});
  throw new ConfigError(`${owner} cannot wait for an asynchronous schema. Make that check after the call.`);
}
