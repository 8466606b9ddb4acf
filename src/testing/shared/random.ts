/** Repeatable choices for sample data. */
export interface Random {
  /** A whole number from `min` to `max`, both included. */
  between(min: number, max: number): number;
  pick<Item>(items: readonly Item[]): Item;
}

/** A 32-bit counter, scrambled by multiplying and shifting. Not for secrets. */
export function seededRandom(seed: number): Random {
  let counter = seed | 0;
  function between(min: number, max: number): number {
    counter = (counter + 0x9e3779b9) | 0;
    let mixed = Math.imul(counter ^ (counter >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return min + (((mixed ^ (mixed >>> 16)) >>> 0) % (max - min + 1));
  }
  return { between, pick: <Item>(items: readonly Item[]) => items[between(0, items.length - 1)] as Item };
}
