import { StorewireError } from '../core/errors.js';

export type DatabaseErrorCode =
  'unavailable' | 'locked' | 'full' | 'corrupt' | 'foreign' | 'newer' | 'purged' | 'failed';

/** The database could not be opened, read or written. What was committed before is intact. */
export class DatabaseError extends StorewireError {
  protected static override readonly kind: string = 'DatabaseError';
  readonly code: DatabaseErrorCode;

  constructor(message: string, options: { code: DatabaseErrorCode; cause?: unknown }) {
    super(message, options);
    this.code = options.code;
  }
}
