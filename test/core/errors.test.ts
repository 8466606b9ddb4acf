import { ApiError, AuthError, ConfigError, NotFoundError, StorewireError } from 'storewire';
import { expect, test, vi } from 'vitest';

test('an error from another copy of the package is recognised, by its own classes only', async () => {
  vi.resetModules();
  const copy = await import('../../src/core/errors.js');
  expect(copy.AuthError).not.toBe(AuthError);
  const error = new copy.AuthError('No.', { status: 401 });
  const matches = [Error, StorewireError, ApiError, AuthError, NotFoundError, ConfigError].map(
    (kind) => error instanceof kind,
  );
  expect(matches).toEqual([true, true, true, true, false, false]);
  expect(error.stack).toMatch(/^AuthError: No\./);
  expect([null, undefined, 'text', new Error()].some((value: any) => value instanceof StorewireError)).toBe(false);
});

test("a user's subclass matches only its own instances", () => {
  class Mine extends ConfigError {}
  expect([
    new Mine('a') instanceof Mine,
    new Mine('a') instanceof ConfigError,
    new ConfigError('a') instanceof Mine,
  ]).toEqual([true, true, false]);
});
