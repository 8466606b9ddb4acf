import type { Encoder } from './encoder.js';

/** What `JSON.stringify` leaves as it is, though a terminal may obey it. */
const UNSAFE = /[\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

export function toJson(value: unknown, indent?: number): string {
  const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value, undefined, indent).replace(UNSAFE, escapeUnit);
}

export function ndjsonEncoder(shape: (row: unknown) => unknown): Encoder {
  return { page: (rows) => rows.map((row) => `${toJson(shape(row))}\n`).join(''), end: () => '' };
}

export function jsonEncoder(shape: (row: unknown) => unknown): Encoder {
  let count = 0;
  const item = (row: unknown): string =>
    `${count++ === 0 ? '[' : ','}\n  ${toJson(shape(row), 2).replaceAll('\n', '\n  ')}`;
  return { page: (rows) => rows.map(item).join(''), end: () => (count === 0 ? '[]\n' : '\n]\n') };
}
