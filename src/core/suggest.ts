/** A sentence to append to a message, with its leading space: ` Did you mean "status"?`. Empty when no name is close. */
export function didYouMean(given: string, names: Iterable<string>): string {
  const typed = simplify(given);
  let nearest: string | undefined;
  let fewestEdits = Math.min(Math.ceil(typed.length / 4), 3) + 1;
  for (const name of names) {
    const known = simplify(name);
    // A name cut short or drawn out, as `timeout` for `timeoutMs`, ranks just after one with a single slip.
    const sharesStart =
      Math.min(typed.length, known.length) > 3 && (known.startsWith(typed) || typed.startsWith(known));
    const edits = Math.min(editDistance(typed, known), sharesStart ? 1.5 : Infinity);
    if (edits < fewestEdits) [nearest, fewestEdits] = [name, edits];
  }
  return nearest === undefined ? '' : ` Did you mean "${nearest}"?`;
}

/** `date_created`, `dateCreated` and `date-created` are one name. The cut bounds the work that a long text causes. */
function simplify(name: string): string {
  return name.slice(0, 80).toLowerCase().replace(/[-_]/g, '');
}

/** Counts inserted, dropped, changed and swapped letters. */
function editDistance(from: string, to: string): number {
  const rows: number[][] = [];
  const at = (row: number, column: number): number => rows[row]?.[column] ?? Infinity;
  for (let row = 0; row <= from.length; row++) {
    const cells = [row];
    rows.push(cells);
    for (let column = 1; column <= to.length; column++) {
      const changed = from[row - 1] === to[column - 1] ? 0 : 1;
      const swapped = from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      cells.push(
        Math.min(
          at(row - 1, column) + 1,
          at(row, column - 1) + 1,
          at(row - 1, column - 1) + changed,
          swapped ? at(row - 2, column - 2) + 1 : Infinity,
        ),
      );
    }
  }
  return at(from.length, to.length);
}
