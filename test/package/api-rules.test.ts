import { expect, test } from 'vitest';
import { faultsIn } from './api-rules.js';

test.each([
  ['interface Row { data: Record<string, any[]> }', 'has an any: interface Row'],
  ["import type { Options } from 'ky';", 'the types of ky'],
  ["declare const client: import('pg').Client;", 'the types of pg'],
])('refuses %s', (declarations, fault) => {
  expect(faultsIn(declarations)).toEqual([expect.stringContaining(fault)]);
});

test("accepts zod, Node's modules and the word any", () => {
  const declarations = `import * as z from 'zod'; import type { Server } from 'node:http';
    /** Matches any status. */ interface Filters { any: 'any' }`;
  expect(faultsIn(declarations)).toEqual([]);
});
