/** Decides when a request may start. Share one between clients, or between processes, to share a limit. */
export interface Limiter {
  /** Resolves when one request may start. Rejects with the signal's reason once it aborts. */
  acquire(signal?: AbortSignal): Promise<void>;
  /** Holds back every request for this long. Called when the API answers 429. */
  pause?(ms: number): void | Promise<void>;
}
