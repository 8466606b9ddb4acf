const marked = /* @__PURE__ */ new WeakSet<object>();

/** Marks the error for a reply that was empty, broke off or was too large to read. A request for less may succeed. */
export function cutShort<Failure extends Error>(error: Failure): Failure {
  marked.add(error);
  return error;
}

export const wasCutShort = (error: unknown): boolean => error instanceof Error && marked.has(error);
