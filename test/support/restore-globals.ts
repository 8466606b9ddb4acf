import { afterAll, vi } from 'vitest';
import { spellTerms } from '../../src/core/terms.js';

// Files share a process, so none may leave its stand-ins to the next.
afterAll(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  vi.unstubAllEnvs();
  spellTerms(undefined);
});
