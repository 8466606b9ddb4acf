import { expect, test } from 'vitest';
import { allExamples, blocksOf, compile, errorsIn, pages, programs } from './examples.js';

const broken = 'docs/broken.ts';
const program = compile({
  ...allExamples(),
  [broken]: "export const count: number = await woo.orders().where('stauts', 'x').count();",
});

test('a wrong example is noticed', () => {
  expect(errorsIn(program, broken).join()).toContain('stauts');
});

test.each(pages)('%s has examples that compile', (page) => {
  expect(Object.keys(blocksOf(page)).flatMap((file) => errorsIn(program, file))).toEqual([]);
});

test.each(programs)('%s compiles', (file) => {
  expect(errorsIn(program, file)).toEqual([]);
});
