import type { Failure } from './types.js';

const marked = /* @__PURE__ */ new WeakSet<Error>();

/** Marks the failure of a reply that was empty, broke off or was too large to read. A request for less may succeed. */
export function cutShort(failure: Failure): Failure {
  marked.add(failure.error);
  return failure;
}

export const wasCutShort = (error: unknown): boolean => error instanceof Error && marked.has(error);
