import fc from 'fast-check';
import { test } from 'vitest';

/** `npm run fuzz` gives each property FUZZ_SECONDS on a new seed. A failure prints its seed; SEED replays it. */
const isFuzzing = process.env.npm_lifecycle_event === 'fuzz';
const fuzzMs = Number(process.env.FUZZ_SECONDS ?? 15) * 1000;
const seed = Number(process.env.SEED ?? (isFuzzing ? Date.now() % 2 ** 31 : 1));

export function holds(name: string, property: fc.IRawProperty<any>) {
  const length = isFuzzing ? { numRuns: 10_000_000, interruptAfterTimeLimit: fuzzMs } : { numRuns: 300 };
  test(name, { timeout: fuzzMs + 60_000 }, async () => void (await fc.assert(property, { seed, ...length })));
}

/** Text made of these pieces and of random characters, which reaches far more branches than random text alone. */
export const soupOf = (...pieces: string[]) =>
  fc
    .array(
      fc.oneof(
        { weight: 9, arbitrary: fc.constantFrom(...pieces) },
        { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 2 }) },
      ),
      { maxLength: 14, size: 'max' },
    )
    .map((parts) => parts.join(''));

/** What `read` gives, or undefined where it refuses with a ConfigError. Anything else that it throws fails the test. */
export function unlessRefused<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error: any) {
    if (error.name !== 'ConfigError') throw error;
    return undefined;
  }
}
