import { describe, expect, test } from 'vitest';
import { ConfigError } from '../../src/core/errors.js';
import { checkOptions } from '../../src/core/schema/options.js';
import * as rule from '../../src/core/schema/rules.js';
import { didYouMean } from '../../src/core/suggest.js';

const schema = () => ({
  name: rule.required(rule.text()),
  timeoutMs: rule.wholeNumber(1, 10),
  mode: rule.oneOf(['fast', 'safe']),
  once: rule.boolean(),
  onDone: rule.callback(),
  signal: rule.signal(),
  delays: rule.list(rule.wholeNumber(0), '[5]'),
  queue: rule.withMethods(['add', 'work'], 'memoryQueue()'),
  cache: rule.object({ ttl: rule.wholeNumber(0) }),
  body: rule.any(),
});
const check = (options) => checkOptions('run()', options, schema);

describe('checkOptions', () => {
  test('returns what was given, with null as unset, and objects that have methods uncopied', () => {
    const queue = { add() {}, work() {} };
    const checked = check({ name: 'a', timeoutMs: null, delays: [0], queue, body: null, cache: { ttl: 1 } });
    expect(checked).toEqual({ name: 'a', delays: [0], queue, body: null, cache: { ttl: 1 } });
    expect(checked.queue).toBe(queue);
    expect(Object.keys(check({ name: 'a' }))).toEqual(['name']);
  });

  test.each([
    [{ name: undefined }, 'name is missing.'],
    [{ timeoutMs: '3' }, 'timeoutMs must be a whole number from 1 to 10, but is "3".'],
    [{ timeoutMs: Number.NaN }, 'timeoutMs must be a whole number from 1 to 10, but is NaN.'],
    [{ mode: 'slow' }, 'mode must be one of fast, safe, but is "slow".'],
    [{ once: 1 }, 'once must be a boolean, but is 1.'],
    [{ onDone: 'x' }, 'onDone must be a function, but is text.'],
    [{ signal: new AbortController() }, 'signal must be an AbortSignal, but is an object.'],
    [{ delays: 5 }, 'delays must be a list, such as [5].'],
    [{ delays: [1, -1] }, 'delays.1 must be a whole number of at least 0, but is -1.'],
    [{ delays: [null] }, 'delays.0 is missing.'],
    [{ queue: { add() {} } }, 'queue must have add() and work(), like memoryQueue().'],
    [{ cache: { tll: 1 } }, 'cache has no option "tll". Did you mean "ttl"? Its options are ttl.'],
    [{ cache: 60 }, 'cache takes an object of options: ttl.'],
  ])('refuses %o', (options, message) => {
    expect(() => check({ name: 'a', ...options })).toThrow(new ConfigError(message));
  });

  test('refuses a required option that is left out, but names a misspelling first', () => {
    expect(() => check({})).toThrow('name is missing.');
    expect(() => check({ nmae: 'a' })).toThrow(
      'run() has no option "nmae". Did you mean "name"? Its options are name,',
    );
  });

  test.each([[undefined], [null], ['text'], [[]]])('refuses %o in place of the options', (options) => {
    expect(() => check(options)).toThrow('run() takes an object of options: name, timeoutMs,');
  });

  test('never quotes a secret, whichever option it was given as', () => {
    for (const name of Object.keys(schema()).filter((key) => key !== 'body')) {
      for (const value of [{ password: 'hunter2' }, ['hunter2'.repeat(4)], 'me:hunter2', 'cs_hunter2hunter2hunter2']) {
        if (name === 'name' && typeof value === 'string') continue;
        expect(() => check({ name: 'a', [name]: value })).toThrow(/^(?!.*hunter2)/);
      }
    }
  });
});

describe('didYouMean', () => {
  const names = ['id', 'status', 'date_created', 'date_created_gmt', 'timeoutMs', 'sku'];

  test.each([
    ['stauts', 'status'],
    ['dateCreated', 'date_created'],
    ['date_create_gmt', 'date_created_gmt'],
    ['timeout', 'timeoutMs'],
    ['SKU', 'sku'],
    ['ids', 'id'],
  ])('%s is %s', (given, name) => {
    expect(didYouMean(given, names)).toBe(` Did you mean "${name}"?`);
  });

  test.each(['', 'x', 'colour', 'total', 'a'.repeat(100_000)])('suggests nothing for a stranger (%#)', (given) => {
    expect(didYouMean(given, names)).toBe('');
  });
});
