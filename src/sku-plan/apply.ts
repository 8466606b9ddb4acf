import { ApiError, ConfigError, type Result, StorewireError } from '../core/errors.js';
import { toJson } from '../core/json.js';
import { inChunks, show } from '../core/values.js';
import type { RawRow } from '../query/hooks.js';
import type { Signal } from '../query/source.js';
import { splitBySize } from '../wordpress/rest/link-budget.js';
import { type Catalogue, type Changes, groupBy, skuKey, withoutGmt } from './catalogue.js';

/** One change of a plan. */
export interface Planned {
  readonly row: RawRow;
  readonly product: RawRow;
  /** The part of the row that differs. */
  readonly update: RawRow;
  readonly changes: Changes;
}

type Results = Map<Planned, Result<unknown>>;

/** Rows are read again in rounds of one batch, so that little time passes between that look and the write. */
const ROUND_SIZE = 100;

/** Keeps copies, so that a later edit of the rows or the items cannot alter what was checked. */
export function planned(row: RawRow, product: RawRow, changes: Changes): Planned {
  const names = Object.keys(changes).map(withoutGmt);
  const update = Object.fromEntries(Object.entries(row).filter(([name]) => names.includes(withoutGmt(name))));
  const copies = JSON.parse(toJson({ update, changes }, `The row of ${show(row.sku)}`));
  return { row, product, ...copies };
}

export async function applyAll(
  catalogue: Catalogue,
  all: readonly Planned[],
  signal: Signal,
): Promise<Result<unknown>[]> {
  signal?.throwIfAborted();
  const results: Results = new Map();
  const families = [...groupBy(all, ({ product }) => catalogue.parentOf(product))].sort(([a], [b]) => a - b);
  const most = { items: ROUND_SIZE, bytes: ROUND_SIZE };
  const batches = families.flatMap(([, family]) => [...inChunks(family, ROUND_SIZE)]);
  let stop: StorewireError | undefined;
  try {
    for (const round of splitBySize(batches, (batch) => batch.length, most)) {
      await writeRound(catalogue, await stillDue(catalogue, round.flat(), results, signal), results, signal);
    }
  } catch (cause) {
    signal?.throwIfAborted();
    if (!(cause instanceof StorewireError)) throw cause;
    stop = new StorewireError(`It was not written, because an earlier request failed. ${cause.message}`, { cause });
  }
  return all.map((one) => results.get(one) ?? { ok: false, error: stop as StorewireError, input: one.row });
}

/** Gives a result to each row that has changed since the plan or needs no write any more, and returns the others. */
async function stillDue(catalogue: Catalogue, round: Planned[], results: Results, signal: Signal): Promise<Planned[]> {
  async function reread(some: readonly Planned[], fields?: string[]): Promise<Map<unknown, RawRow>> {
    const products = some.map(({ product }) => product);
    return new Map((await catalogue.reread(products, fields, signal)).map((product) => [product.id, product]));
  }
  const fail = (one: Planned, what: string): void => {
    const message = `${show(one.row.sku)} has changed in the shop since the plan, so it was left alone. ${what}`;
    const error = new ApiError(message, { status: 409, code: 'changed_since_plan' });
    results.set(one, { ok: false, error, input: one.row });
  };

  const current = await reread(round, [...new Set(round.flatMap(({ update }) => Object.keys(update)))]);
  const [due, done]: [Planned[], Planned[]] = [[], []];
  for (const one of round) {
    try {
      const isDue = await checkAgain(catalogue, one, current.get(one.product.id), signal);
      (isDue ? due : done).push(one);
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      fail(one, error.message);
    }
  }
  const whole = await reread(done);
  for (const one of done) {
    const data = whole.get(one.product.id);
    if (data) results.set(one, { ok: true, data });
    else fail(one, GONE);
  }
  return due;
}

const GONE = 'It is gone, or has another SKU or parent.';

/** False if the product already holds the update. Throws a `ConfigError` that says what has changed, if anything has. */
async function checkAgain(
  catalogue: Catalogue,
  { product: before, update, changes }: Planned,
  product: RawRow | undefined,
  signal: Signal,
): Promise<boolean> {
  if (!product || skuKey(product.sku) !== skuKey(before.sku)) throw new ConfigError(GONE);
  if (catalogue.parentOf(product) !== catalogue.parentOf(before)) throw new ConfigError(GONE);
  const left = await catalogue.changesOf({ ...update, sku: product.sku }, product, signal);
  if (Object.keys(left).length === 0) return false;
  for (const [name, { from, to }] of Object.entries(changes)) {
    const now = name in left ? left[name]?.from : to;
    if (JSON.stringify(now) !== JSON.stringify(from))
      throw new ConfigError(`Its ${name} was ${show(from)}, and is ${show(now)} now.`);
  }
  return true;
}

/** Products go first and alone, because saving a variation saves its product too. Throws if a request fails. */
async function writeRound(catalogue: Catalogue, due: Planned[], results: Results, signal: Signal): Promise<void> {
  async function write(parent: number, batch: Planned[]): Promise<void> {
    const updates = batch.map(({ update, product }) => ({ ...update, id: product.id }));
    try {
      for (const [index, result] of (await catalogue.write(parent, updates, signal)).entries()) {
        const one = batch[index] as Planned;
        results.set(one, result.ok ? result : { ...result, input: one.row });
      }
    } catch (error) {
      if (error instanceof StorewireError)
        for (const one of batch) results.set(one, { ok: false, error, input: one.row });
      throw error;
    }
  }

  const families = groupBy(due, ({ product }) => catalogue.parentOf(product));
  const products = families.get(0);
  if (products) await write(0, products);
  families.delete(0);
  const outcomes = await Promise.allSettled([...families].map(([parent, batch]) => write(parent, batch)));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}
