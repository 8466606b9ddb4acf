import { Command, Option } from 'commander';
import { beforeAll, expect, test } from 'vitest';
import { typeBreaks } from './breaks.js';
import { readReleases } from './release.js';
import { currentUsages, lostUsages, usagesOf } from './usages.js';

/** The released declaration, today's, and the fault if there is one. `X` becomes a name of the case's own. */
const CASES: [string, string, string?][] = [
  ['const X: 1', 'const otherX: 1', 'storewire: the value X is gone'],
  ['type X = 1', 'type OtherX = 1', 'storewire: the type X is gone'],
  ['class X {}', 'interface X {}', 'storewire: the value X is gone'],
  ['interface X { a: 1 }', 'type X = { a: 1 }', 'storewire: X is no longer an interface'],
  ['class X { #private; get(): 1 }', 'class X { #private }', 'X.get: is gone'],
  ['interface X { a?: 1; b?: 1 }', 'interface X { a?: 1 }', 'X.b: is gone'],
  ['function X(o: { a?: 1; b?: 1 }): void', 'function X(o: { a?: 1 }): void', 'X(o).b: is gone'],
  ['function X(o: { a?: 1 }): void', 'function X(o: { a?: 1; b: 1 }): void', 'X(o).b: is now required'],
  ['function X(a: 1, b?: 1): void', 'function X(a: 1): void', 'X(b): is gone'],
  ['function X(a: 1): void', 'function X(a: 1, b: 1): void', 'X: needs more arguments'],
  ['function X(): Promise<{ a: 1 }[]>', 'function X(): Promise<{ a: 1 | null }[]>', 'X()[].a: may now be null'],
  ['function X(): { a: 1 }', 'function X(): { a?: 1 }', 'X().a: may now be undefined'],
  ['function X(): 1[]', 'function X(): readonly 1[]', 'X(): may now be readonly 1[]'],
  ['class X { set(a: 1 | 2): void }', 'class X { set(a: 1): void }', 'X.set(a): no longer takes 2'],
  ['function X(f: (a: 1) => void): void', 'function X(f: (a: 1 | 2) => void): void', 'X(f)(a): may now be 2'],
  ['function X(o: { a: 1 } | { b: 1 }): void', 'function X(o: { a: 1 }): void', 'X(o).b: is gone'],
  ["function X<K extends 'a' | 'b'>(k: K): void", "function X<K extends 'a'>(k: K): void", 'X(k): no longer takes "b"'],
  [
    "function X<K extends 'a' | 'b'>(k: K, v: { a: 1 | 2; b: 2 }[K]): void",
    "function X<K extends 'a' | 'b'>(k: K, v: { a: 1; b: 2 }[K]): void",
    'X(v).a: no longer takes 2',
  ],
  ['function X(a: 1): { a: 1 | 2 }', 'function X(a: 1 | 2, b?: 1): { a: 1; b: 1 }'],
  ['function X(a: 1): 1', 'function X(a: 2): 2; export function X(a: 1): 1'],
  ['class X { #private; join(x: X): X }', 'class X { #private; join(x: X): X; more(): 1 }'],
  ['class X { when(f: (x: this) => this): this }', 'class X { when(f: (x: this) => this): this; more(): 1 }'],
];

const named = (text: string, index: number) => text.replaceAll('X', `Case${index}_`);
const moduleOf = (side: 0 | 1) => CASES.map((each, index) => `export ${named(each[side], index)};`).join('\n');
let faults: string[];

beforeAll(() => {
  const release = {
    version: '0.0.0',
    entries: { storewire: 'index.d.ts', 'storewire/lost': 'lost.d.ts' },
    declarations: { 'index.d.ts': moduleOf(0), 'lost.d.ts': 'export const lost: 1;' },
    examples: { 'README.md.0.ts': "\nimport { missing } from 'storewire';\n// @ts-expect-error\nmissing;" },
    usages: [],
  };
  faults = typeBreaks(release, { storewire: 'test/today.d.ts' }, { 'test/today.d.ts': moduleOf(1) });
});

test.each(CASES.map(([was, now, fault], index) => ({ was, now, fault, index })))(
  '$was, then $now',
  ({ fault, index }) => {
    const own = faults.filter((each) => each.includes(named('X', index)));
    if (fault) expect(own).toContain(named(fault, index));
    else expect(own).toEqual([]);
  },
);

test('notices a lost entry point, and an example that no longer compiles', () => {
  expect(faults.filter((fault) => !fault.includes('Case'))).toEqual([
    'storewire/lost: the value lost is gone',
    expect.stringMatching(/^README.md, line 2: .*'missing'/),
  ]);
});

test('notices a lost command, flag or choice, and a flag that now needs a value', () => {
  const format = (...choices: string[]) => new Option('--format <name>').choices(choices);
  const was = new Command('sw').option('-q, --quiet').option('--all').addOption(format('csv', 'json'));
  was.command('sync');
  const now = new Command('sw').option('--quiet').option('--all <kind>').addOption(format('csv', 'xlsx'));
  expect(lostUsages(usagesOf(was), usagesOf(now))).toEqual(
    ['sw -q', 'sw --all', 'sw --format <value>=json', 'sw sync'].map((usage) => `${usage}: is gone`),
  );
});

test.each(readReleases())('the command line still takes what $version took', ({ usages }) => {
  expect(usages).toContain('storewire --demo');
  expect(lostUsages(usages, currentUsages())).toEqual([]);
});
