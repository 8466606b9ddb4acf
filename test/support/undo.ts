import { afterAll } from 'vitest';

/** `make` creates a row for the length of a suite. Afterwards the steps in `undo` run, the last one first. */
export function undoAfterAll() {
  const undo: (() => Promise<unknown>)[] = [];
  afterAll(async () => {
    for (const step of undo.reverse()) await step();
  });
  async function make(query, input): Promise<any> {
    const row = await query.create(input);
    undo.push(() => query.delete(row.id, { force: true }));
    return row;
  }
  return { undo, make };
}
