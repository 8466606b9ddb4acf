import {
  AuthError,
  BlockedError,
  ConfigError,
  NetworkError,
  RateLimitError,
  RedirectError,
  StorewireError,
} from '../core/errors.js';
import { DatabaseError } from '../sync/errors.js';

/** Scripts branch on these, so a number never changes its meaning. */
export const EXIT = {
  ok: 0,
  checkFailed: 1,
  usage: 2,
  auth: 3,
  notFound: 4,
  unreachable: 5,
  refused: 6,
  storage: 7,
  rowsLeftOut: 8,
  bug: 70,
} as const;

export const EXIT_HELP = `
Exit codes:
  0  done                        4  no row has that id
  1  a check or delivery failed  5  shop unreachable, blocked or moved
  2  wrong arguments or config   6  shop refused, or its reply is unreadable
  3  credentials refused         7  file or database not usable
                                 8  done, but unreadable rows were left out`;

/** An expected end of a command. An empty message prints nothing. */
export class Failure extends Error {
  readonly exitCode: number;

  constructor(message: string, exitCode: number) {
    super(message);
    this.exitCode = exitCode;
  }
}

const SIGNAL_NUMBERS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };

export class Interrupted extends Failure {
  constructor(signal: keyof typeof SIGNAL_NUMBERS) {
    super('', 128 + SIGNAL_NUMBERS[signal]);
  }
}

/** The reader of a pipe has had enough, as `head` does. */
export class PipeClosed extends Failure {
  constructor() {
    super('', EXIT.ok);
  }
}

export function exitCodeOf(error: unknown): number {
  if (error instanceof Failure) return error.exitCode;
  if (error instanceof ConfigError) return EXIT.usage;
  if (error instanceof AuthError) return EXIT.auth;
  if (error instanceof DatabaseError) return EXIT.storage;
  if ([NetworkError, BlockedError, RedirectError, RateLimitError].some((kind) => error instanceof kind)) {
    return EXIT.unreachable;
  }
  return error instanceof StorewireError ? EXIT.refused : EXIT.bug;
}
