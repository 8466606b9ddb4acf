/** The options and methods that messages advise, and that a user of the command line reaches by another name. */
export type Term =
  | 'timeoutMs'
  | 'concurrency'
  | 'rateLimit'
  | 'pageSize'
  | 'params'
  | 'maxResponseBytes'
  | 'methodOverride'
  | 'allowHttp'
  | 'allowPrivate'
  | '{ url }'
  | 'select()'
  | 'where()'
  | 'param()'
  | 'orderBy()'
  | 'limit()';

let spellings: Readonly<Record<Term, string>> | undefined;

/** What a message calls an option or a method: `timeoutMs` in a program, and `--timeout` on the command line. */
export function term(name: Term): string {
  return spellings?.[name] ?? name;
}

/** Holds for the whole process, so only the command line calls it. */
export function spellTerms(as: typeof spellings): void {
  spellings = as;
}
