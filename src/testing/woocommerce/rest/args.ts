import { isRecord } from '../../../core/values.js';
import type { Json, Row } from '../state.js';
import { invalidParams, Refusal } from './errors.js';

/** What WordPress accepts for an argument. */
export type Spec =
  | 'string'
  | 'integer'
  | 'number'
  | 'boolean'
  | 'date'
  | 'email'
  | 'any'
  | { readonly oneOf: readonly string[] }
  | { readonly listOf: Spec }
  | { readonly fields: Specs }
  | { readonly orNull: Spec }
  | { readonly min: number; readonly max: number };

export type Specs = Readonly<Record<string, Spec>>;

export const IDS: Spec = { listOf: 'integer' };
export const TEXTS: Spec = { listOf: 'string' };

export const choice = (...oneOf: string[]): Spec => ({ oneOf });
export const rowsOf = (fields: Specs): Spec => ({ listOf: { fields } });

/** The same value under each name. */
export function each<const Value>(value: Value, names: readonly string[]): Record<string, Value> {
  return Object.fromEntries(names.map((name) => [name, value]));
}

const DATE_TIME = /^\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d(?::\d\d)?)?$/;
const EMAIL = /^[^\s@]+@[a-z\d-]+(?:\.[a-z\d-]+)+$/i;

function reason(code: string, message: string, data: Json = null): Refusal {
  return Object.assign(new Refusal(400, code, message), { data });
}

function wrongType(name: string, type: string): Refusal {
  return reason('rest_invalid_type', `${name} is not of type ${type}.`, { param: name });
}

function inWords(choices: readonly string[]): string {
  return choices.length < 3 ? choices.join(' and ') : `${choices.slice(0, -1).join(', ')}, and ${choices.at(-1)}`;
}

function readScalar(value: Json, spec: Extract<Spec, string>, name: string): Json {
  if (spec === 'any') return value;
  if (spec === 'boolean') {
    if (typeof value === 'object' || !/^(?:true|false|0|1)$/i.test(String(value))) throw wrongType(name, spec);
    return /^(?:true|1)$/i.test(String(value));
  }
  if (spec === 'integer' || spec === 'number') {
    const isNumeric = typeof value === 'number' || (typeof value === 'string' && value.trim() !== '');
    if (isNumeric && (spec === 'integer' ? Number.isInteger : Number.isFinite)(Number(value))) return Number(value);
    throw wrongType(name, spec);
  }
  if (typeof value !== 'string') throw wrongType(name, 'string');
  if (spec === 'date' && !DATE_TIME.test(value)) throw reason('rest_invalid_date', 'Invalid date.');
  if (spec === 'email' && !EMAIL.test(value)) throw reason('rest_invalid_email', 'Invalid email address.');
  return value;
}

function readStrictly(value: Json, spec: Spec, name: string, lax: boolean): Json {
  if (typeof spec === 'string') return readScalar(value, spec, name);
  if ('orNull' in spec) return value === null ? null : read(value, spec.orNull, name, lax);
  if ('oneOf' in spec) {
    if (spec.oneOf.includes(readScalar(value, 'string', name))) return value;
    throw reason('rest_not_in_enum', `${name} is not one of ${inWords(spec.oneOf)}.`);
  }
  if ('min' in spec) {
    const number = readScalar(value, 'integer', name);
    if (number >= spec.min && number <= spec.max) return number;
    throw reason('rest_out_of_bounds', `${name} must be between ${spec.min} (inclusive) and ${spec.max} (inclusive)`);
  }
  if ('listOf' in spec) {
    const isScalar = typeof value !== 'object';
    const items = isScalar ? `${value}`.split(/[\s,]+/).filter(Boolean) : value;
    if (!Array.isArray(items)) throw wrongType(name, 'array');
    return items.map((item, index) => read(item, spec.listOf, `${name}[${index}]`, lax));
  }
  if (Array.isArray(value) && value.length === 0) return {};
  if (!isRecord(value)) throw wrongType(name, 'object');
  const known = Object.entries(spec.fields).filter(([key]) => Object.hasOwn(value, key));
  return Object.fromEntries(known.map(([key, field]) => [key, read(value[key], field, `${name}[${key}]`, lax)]));
}

function read(value: Json, spec: Spec, name: string, lax: boolean): Json {
  try {
    return readStrictly(value, spec, name, lax);
  } catch (error) {
    if (!lax) throw error;
    return spec === 'string' && typeof value === 'number' ? String(value) : value;
  }
}

/** The arguments that `specs` name, converted. When `lax`, as inside a batch, a wrong value passes as it is. */
export function readArgs(given: Row, specs: Specs, lax = false): Row {
  const args: Row = {};
  const reasons: Record<string, Refusal> = {};
  for (const [name, spec] of Object.entries(specs)) {
    const value = given[name];
    if (value === undefined || (value === null && !(isRecord(spec) && 'orNull' in spec))) continue;
    try {
      args[name] = read(value, spec, name, lax);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      reasons[name] = error;
    }
  }
  if (Object.keys(reasons).length > 0) throw invalidParams(reasons);
  return args;
}
