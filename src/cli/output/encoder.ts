/** Turns rows into the text of one format, a page at a time. */
export interface Encoder {
  page(rows: readonly unknown[]): string;
  /** What completes the output. It is left out after a failure, so that cut JSON does not parse. */
  end(): string;
}
