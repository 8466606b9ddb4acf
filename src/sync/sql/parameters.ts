import { ConfigError } from '../../core/errors.js';
import { show } from '../../core/values.js';
import { DatabaseError } from '../errors.js';
import { type Dialect, type Driver, type Parameter, storable } from './driver.js';

/**
 * A value for one of `query()`'s placeholders. A boolean is 1 or 0, and a `Date` is compared as times are stored: in
 * UTC, to the second.
 */
export type QueryParameter = string | number | bigint | boolean | Date | null;

interface BoundQuery {
  readonly statement: string;
  readonly params: readonly Parameter[];
}

/** Comments, quoted text and names, in which nothing is a placeholder, and then the placeholders. */
const TOKENS: Record<Dialect, RegExp> = {
  sqlite: /--.*|\/\*[\s\S]*?\*\/|'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|\w[\w$]*|\?\d*|[$:@]\w+/g,
  postgres:
    /--.*|\/\*[\s\S]*?\*\/|[eE]'(?:[^'\\]|\\[\s\S]|'')*'|'[^']*'|"[^"]*"|\$([a-zA-Z_]\w*)?\$[\s\S]*?\$\1\$|\w[\w$]*|\?|\$\d+/g,
};

/** PostgreSQL's code for a value that the type of its place cannot take. */
const INVALID_TEXT = '22P02';

/** Runs a user's statement so that it means the same in both databases, with `?` or with `$1` as placeholders. */
export async function runQuery(driver: Driver, statement: unknown, given: unknown): Promise<unknown[]> {
  const bound = bindQuery(driver.dialect, statement, given);
  try {
    return await driver.query(bound.statement, bound.params);
  } catch (error) {
    // PostgreSQL takes the parameter in `count(*) > ?` for an integer. A cast cannot come first, as text would refuse it.
    const isMisfit = error instanceof DatabaseError && Object(error.cause).code === INVALID_TEXT;
    if (!isMisfit || !bound.params.some(isFraction)) throw error;
    const cast = (token: string): string =>
      /^\$\d+$/.test(token) && isFraction(bound.params[Number(token.slice(1)) - 1])
        ? `CAST(${token} AS NUMERIC)`
        : token;
    return driver.query(bound.statement.replace(TOKENS.postgres, cast), bound.params);
  }
}

const isFraction = (value: unknown): boolean => typeof value === 'number' && !Number.isInteger(value);

function bindQuery(dialect: Dialect, statement: unknown, given: unknown): BoundQuery {
  if (typeof statement !== 'string' || statement.trim() === '' || !Array.isArray(given)) {
    throw new ConfigError(`query() takes SQL and a list of parameters, but got ${show([statement, given])}.`);
  }
  const values = Array.from(given, toValue);
  const found = [...statement.matchAll(TOKENS[dialect])].filter(([token]) => /^(?:\?\d*|[$:@]\w+)$/.test(token));
  const numbered = found.filter(([token]) => token !== '?');
  // In PostgreSQL, ? is also an operator on JSON.
  const hasOperators = dialect === 'postgres' && (numbered.length > 0 || values.length === 0);
  const slots = hasOperators ? numbered : found;

  const positions = positionsOf(slots.map(([token]) => token));
  const count = Math.max(0, ...positions);
  if (count !== values.length) {
    throw new ConfigError(`query() got ${values.length} parameters for a statement that takes ${count}.`);
  }
  if (hasOperators) return { statement, params: values };

  const params: Parameter[] = [];
  let text = '';
  let end = 0;
  for (const [index, slot] of slots.entries()) {
    const value = values[(positions[index] as number) - 1] ?? null;
    text += statement.slice(end, slot.index);
    end = slot.index + slot[0].length;
    const rest = statement.slice(end);
    params.push(dialect === 'sqlite' ? forSqlite(value, text, rest) : value);
    text += dialect === 'sqlite' ? '?' : postgresSlot(index + 1, rest);
  }
  return { statement: text + statement.slice(end), params };
}

/** Counts from 1. A placeholder without a number takes the next value, and one of SQLite's names keeps its first. */
function positionsOf(placeholders: readonly string[]): number[] {
  const named = new Map<string, number>();
  let highest = 0;
  return placeholders.map((placeholder) => {
    const position = Number(placeholder.slice(1)) || (named.get(placeholder) ?? highest + 1);
    if (placeholder !== '?') named.set(placeholder, position);
    highest = Math.max(highest, position);
    return position;
  });
}

function toValue(value: unknown, index: number): Parameter {
  if (typeof value === 'string') return storable(value);
  if (typeof value === 'boolean') return BigInt(value);
  if (value === null || Number.isFinite(value)) return value as number | null;
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value) return value;
  if (value instanceof Date && /^\d{4}-/.test(value.toJSON())) return `${value.toJSON().slice(0, 19)}Z`;
  throw new ConfigError(
    `query() takes texts, numbers, booleans, Dates and nulls as parameters, but number ${index + 1} is ${show(value)}.`,
  );
}

/**
 * SQLite's drivers bind every number as a fraction, and 3.0 does not equal the text '3'. In arithmetic it stays one,
 * because `total / ?` would otherwise drop the remainder wherever an amount is whole.
 */
function forSqlite(value: Parameter, before: string, after: string): Parameter {
  const isOperand = /[-+*/][\s(]*$/.test(before.slice(-40)) || /^\s*(?:[+*]|-(?!-)|\/(?!\*))/.test(after);
  return Number.isSafeInteger(value) && !isOperand ? BigInt(value as number) : value;
}

/** PostgreSQL refuses a parameter whose type it cannot tell, as in the optional filter `? IS NULL OR status = ?`. */
function postgresSlot(position: number, after: string): string {
  return /^\s+IS\s+(?:NOT\s+)?NULL\b/i.test(after) ? ` CAST($${position} AS TEXT)` : ` $${position} `;
}
