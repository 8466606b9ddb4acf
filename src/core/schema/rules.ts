/**
 * The rules that schemas of options are made of. Import as `* as rule`. Each lets its option be left out, and takes
 * `null` for that too, unless it is wrapped in `required`. Their messages follow the option's name.
 */

import * as z from 'zod/mini';
import { didYouMean } from '../suggest.js';
import { isRecord, show } from '../values.js';
import { preprocess } from './pipes.js';

/** A schema of exactly `Value`. Without `accepts`, one that refuses part of the documented type would compile. */
export type Rule<Value> = z.ZodMiniType<Value, unknown> & { readonly accepts?: (value: Value) => void };

type KeyOfAny<Union> = Union extends unknown ? keyof Union : never;
type ValueInAny<Union, Key> = Union extends unknown ? (Key extends keyof Union ? Union[Key] : undefined) : never;

/** One rule for each option of the documented type, or of any member of a union. */
export type OptionSchema<Options> = { readonly [Name in KeyOfAny<Options>]: Rule<ValueInAny<Options, Name>> };

/** Says what a refused value is without quoting it: a secret may have been put in the wrong place. */
function kindOf(value: unknown): string {
  if (typeof value === 'string') return value === '' ? 'empty' : 'text';
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'a list' : 'an object';
}

/** Quotes text only when it is too short and plain to be a key, a URL or a `user:password`. */
function shortWordOrKind(value: unknown): string {
  return typeof value === 'string' && /^[\w .-]{0,15}$/.test(value) ? show(value) : kindOf(value);
}

function optional<Value>(schema: z.ZodMiniType<Value>): Rule<Value | undefined> {
  return preprocess((value) => value ?? undefined, z.optional(schema));
}

/** Any test. `expected` completes "must be …". */
export function custom<Value>(
  expected: string,
  accepts: (value: unknown) => boolean,
  describe: (value: unknown) => string = kindOf,
): Rule<Value | undefined> {
  return optional(
    z.custom<Value>(accepts, { error: ({ input }) => `must be ${expected}, but is ${describe(input)}.` }),
  );
}

export function required<Value>(rule: Rule<Value | undefined>): Rule<Value> {
  const given = z.custom<Value>((value) => value !== undefined, { error: 'is missing.' });
  return z.pipe(rule, given as z.ZodMiniType<Value, Value | undefined>);
}

/** Passes anything on as it is, `null` too: for free values, and for those that the code which uses them checks. */
export function any<Value>(): Rule<Value> {
  return z.optional(z.unknown()) as z.ZodMiniType as Rule<Value>;
}

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): Rule<number | undefined> {
  const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
  const accepts = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= min && Number(value) <= max;
  return custom(`a whole number ${range}`, accepts, shortWordOrKind);
}

export function oneOf<const Choices extends readonly string[]>(choices: Choices): Rule<Choices[number] | undefined> {
  return custom(`one of ${choices.join(', ')}`, (value) => choices.includes(value as string), shortWordOrKind);
}

export function boolean(): Rule<boolean | undefined> {
  return custom('a boolean', (value) => typeof value === 'boolean', shortWordOrKind);
}

export function text(): Rule<string | undefined> {
  return custom('text', (value) => typeof value === 'string');
}

export function callback<Callback extends (...args: never[]) => unknown>(): Rule<Callback | undefined> {
  return custom('a function', (value) => typeof value === 'function');
}

/** By its members, because a signal may come from another realm or a polyfill. */
export function signal(): Rule<AbortSignal | undefined> {
  return custom('an AbortSignal', (value) => isRecord(value) && typeof value.addEventListener === 'function');
}

/** An object that implements an interface: `withMethods(['add', 'work'], 'memoryQueue()')`. It is not copied. */
export function withMethods<Value>(methods: readonly string[], example: string): Rule<Value | undefined> {
  const accepts = (value: unknown): boolean => methods.every((name) => typeof Object(value)[name] === 'function');
  const error = `must have ${methods.map((name) => `${name}()`).join(' and ')}, like ${example}.`;
  return optional(z.custom<Value>(accepts, { error }));
}

/** `example` is a whole list, as users would write it. */
export function list<Item>(item: Rule<Item | undefined>, example: string): Rule<readonly Item[] | undefined> {
  return optional<readonly Item[]>(z.array(required(item), { error: `must be a list, such as ${example}.` }));
}

/** Options within an option. A misspelt name is refused: it would leave the default in force unnoticed. */
export function object<Options>(schema: OptionSchema<Options>): Rule<Options | undefined> {
  const names = Object.keys(schema);
  const error: z.core.$ZodErrorMap = (issue) => {
    if (issue.code !== 'unrecognized_keys') return `takes an object of options: ${names.join(', ')}.`;
    const [unknown = ''] = issue.keys;
    return `has no option ${show(unknown)}.${didYouMean(unknown, names)} Its options are ${names.join(', ')}.`;
  };
  return optional(z.strictObject(schema as z.core.$ZodShape, { error }) as z.ZodMiniType as z.ZodMiniType<Options>);
}
