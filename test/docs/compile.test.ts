import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { root } from '../package/entries.js';
import { allExamples, blocksOf, compile, errorsIn, pages, programs, read } from './examples.js';

const broken = 'docs/broken.ts';
const program = compile({
  ...allExamples(),
  [broken]: "export const count: number = await woo.orders().where('stauts', 'x').count();",
});

test('a wrong example is noticed', () => {
  expect(errorsIn(program, broken).join()).toContain('stauts');
});

describe.each(pages)('%s', (page) => {
  test('has examples that compile', () => {
    expect(Object.keys(blocksOf(page)).flatMap((file) => errorsIn(program, file))).toEqual([]);
  });

  test('links only to files that exist', () => {
    const links = [...read(page).matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)];
    const dead = links.map((link) => link[1]).filter((link) => !existsSync(join(root, dirname(page), link)));
    expect(dead).toEqual([]);
  });
});

test.each(programs)('%s compiles', (file) => {
  expect(errorsIn(program, file)).toEqual([]);
});
