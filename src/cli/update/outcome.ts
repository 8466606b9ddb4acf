/** Prints a plan, or what came of it, and ends the command accordingly. */
import { resolve } from 'node:path';
import { ConfigError, type StorewireError } from '../../core/errors.js';
import type { FieldChange, SkuPlanStatus } from '../../sku-plan/types.js';
import type { Context } from '../context.js';
import { EXIT, exitCodeOf, Failure } from '../exit.js';
import { column, typedColumn } from '../output/columns.js';
import { fixedLayout, type OutputOptions, Printer } from '../output/printer.js';
import type { TableOptions } from '../table/table.js';

export interface UpdateOptions extends OutputOptions, TableOptions {
  apply?: boolean;
}

/** One line of the file. */
export interface Outcome {
  readonly line: number;
  /** The SKU, or the order's number. */
  readonly key: string;
  readonly id: number | string | null;
  status: SkuPlanStatus | 'skipped' | 'updated' | 'failed';
  readonly changes: Record<string, FieldChange>;
  reason: string | null;
  error?: StorewireError;
}

export function fail(outcome: Outcome, error: StorewireError): void {
  Object.assign(outcome, { status: 'failed', reason: error.message, error });
}

const STATUSES = ['change', 'updated', 'unchanged', 'skipped', 'missing', 'refused', 'failed'] as const;

export class Report {
  readonly #context: Context;
  readonly #options: UpdateOptions;
  readonly #key: string;
  readonly #printer: Printer;
  readonly #layout;

  /** Checks the output flags, before anything is read or written. */
  constructor(context: Context, file: string, options: UpdateOptions, key: 'sku' | 'order') {
    const { cwd } = context.host;
    if (file !== '-' && options.out && resolve(cwd, options.out) === resolve(cwd, file))
      throw new ConfigError(`--out would replace ${file}, which is the list itself. Choose another name.`);
    this.#context = context;
    this.#options = options;
    this.#key = key;
    this.#printer = new Printer(context, options);
    const all = [typedColumn('line', 'number'), ...[key, 'id', 'status', 'field'].map((name) => column(name))];
    all.push(column('from'), column('to'), column('reason'));
    this.#layout = fixedLayout(all, options.fields, ['line', key, 'status', 'field', 'from', 'to']);
  }

  /** `apply` updates the outcomes. With `--apply`, any that ends in one of `faults` fails the command. */
  async run(outcomes: Outcome[], apply: () => Promise<void>, faults: readonly Outcome['status'][]): Promise<void> {
    const { messages } = this.#context;
    const isApplying = this.#options.apply === true;
    const shown = (): Outcome[] => outcomes.filter(({ status }) => status !== 'unchanged');
    const rows = () => shown().flatMap((outcome) => this.#rowsOf(outcome));
    // Inside the printer, which has opened --out by then.
    async function* pages() {
      if (isApplying) await apply();
      yield rows();
    }
    await this.#printer.list(pages(), this.#layout);

    // A table would cut them.
    if (this.#printer.format === 'table' && !this.#layout.chosen) {
      for (const { line, key, status, reason } of shown())
        if (reason && status !== 'missing') messages.warn(`line ${line}, ${key}: ${reason}`);
    }
    const counts = STATUSES.flatMap((status) => {
      const { length } = outcomes.filter((outcome) => outcome.status === status);
      return length === 0 ? [] : `${length} ${status === 'change' ? 'to change' : status}`;
    });
    const advice = outcomes.some(({ status }) => status === 'change') ? ' Nothing was written: add --apply.' : '';
    const summary = `${counts.join(', ') || 'The file has no rows'}.${advice}`;
    if (!isApplying || !outcomes.some(({ status }) => faults.includes(status))) return messages.note(summary);
    const codes = outcomes.flatMap(({ error }) => (error ? [error, error.cause].filter(Boolean).map(exitCodeOf) : []));
    throw new Failure(
      `Not every line was written: ${summary}`,
      codes.find((code) => code === EXIT.auth || code === EXIT.unreachable) ?? EXIT.checkFailed,
    );
  }

  /** JSON has one object for a line, and a table a row for each field. */
  #rowsOf({ line, key, id, status, changes, reason }: Outcome): object[] {
    const row = { line, [this.#key]: key, id, status };
    if (this.#printer.format.endsWith('json') && !this.#layout.chosen) return [{ ...row, changes, reason }];
    const fields = Object.entries(changes).map(([field, change]) => ({ ...row, field, ...change, reason }));
    return fields.length > 0 ? fields : [{ ...row, reason }];
  }
}
