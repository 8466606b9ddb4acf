import { StorewireError } from '../core/errors.js';

/** Why a database failed. `foreign` is one that is not storewire's, and `newer` one of a later version. */
export type DatabaseErrorCode =
  'unavailable' | 'locked' | 'full' | 'corrupt' | 'foreign' | 'newer' | 'purged' | 'failed';

/** The database could not be opened, read or written. What was committed before is intact. */
export class DatabaseError extends StorewireError {
  protected static override readonly kind: string = 'DatabaseError';
  /** The kind of failure, to branch on. */
  readonly code: DatabaseErrorCode;

  constructor(
    message: string,
    options: {
      /** The kind of failure, to branch on. */
      code: DatabaseErrorCode;
      /** The driver's own error. */
      cause?: unknown;
    },
  ) {
    super(message, options);
    this.code = options.code;
  }
}
