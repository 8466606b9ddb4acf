import type { Json, Row } from '../state.js';

/** A PHP array: it keeps the order of its keys, numeric ones too. */
export type PhpArray = Map<string, string | PhpArray>;

/** Reads parameters as PHP does: a repeated name keeps its last value, and brackets nest. */
export function parsePhpQuery(pairs: Iterable<[string, string]>): PhpArray {
  const root: PhpArray = new Map();
  for (const [name, value] of pairs) {
    const [first = '', ...rest] = name.split('[');
    const keys = [first, ...rest.map((part) => part.replace(/\]$/, ''))];
    let array = root;
    for (const [depth, given] of keys.entries()) {
      const key = given === '' ? String(array.size) : given;
      const child = array.get(key);
      const next = depth === keys.length - 1 ? value : child instanceof Map ? child : new Map();
      array.set(key, next);
      if (next instanceof Map) array = next;
    }
  }
  return root;
}

export function toRow(array: PhpArray): Row {
  return Object.fromEntries([...array].map(([key, value]) => [key, toJson(value)]));
}

function toJson(value: string | PhpArray): Json {
  if (typeof value === 'string') return value;
  return [...value.keys()].every((key) => /^\d+$/.test(key)) ? [...value.values()].map(toJson) : toRow(value);
}
