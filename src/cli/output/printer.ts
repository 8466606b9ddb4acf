import { extname } from 'node:path';
import { ConfigError } from '../../core/errors.js';
import { didYouMean } from '../../core/suggest.js';
import { show } from '../../core/values.js';
import type { Context } from '../context.js';
import { hasColor } from '../host.js';
import { type Column, fieldNames, project, valueAt } from './columns.js';
import { type CsvOptions, csvEncoder } from './csv.js';
import type { Encoder } from './encoder.js';
import { jsonEncoder, ndjsonEncoder, toJson } from './json.js';
import { withOutput } from './sink.js';
import { recordTable, type Screen, tableEncoder } from './table.js';

export type Format = 'table' | 'json' | 'ndjson' | 'csv' | 'xlsx';

export interface OutputOptions extends CsvOptions {
  format?: Format;
  fields?: string[];
  out?: string;
}

/** Which fields each format shows. */
export interface Layout {
  /** Those of `--fields`, for every format. Without them, JSON has whole rows. */
  readonly chosen?: readonly Column[] | undefined;
  /** For a table of many rows. */
  readonly brief: readonly Column[];
  /** For CSV, and for a table of one row. */
  readonly all: readonly Column[];
}

type Pages = AsyncIterable<readonly unknown[]> | Iterable<readonly unknown[]>;

const EXTENSIONS: Readonly<Record<string, Format>> = {
  '.csv': 'csv',
  '.xlsx': 'xlsx',
  '.json': 'json',
  '.ndjson': 'ndjson',
  '.jsonl': 'ndjson',
  '.txt': 'table',
};
const CSV_FLAGS = { bom: '--bom', delimiter: '--delimiter', decimalComma: '--decimal-comma' };

/** Writes a command's data in the format, and to the place, that its flags ask for. */
export class Printer {
  readonly format: Format;
  readonly screen: Screen;
  readonly #context: Context;
  readonly #options: OutputOptions;
  readonly #file: string | undefined;

  constructor(context: Context, options: OutputOptions) {
    const { host } = context;
    const file = options.out === '-' ? undefined : options.out;
    const onTerminal = !file && host.stdout.isTTY === true;
    this.format = options.format ?? (file ? formatOfFile(file) : onTerminal ? 'table' : 'ndjson');
    const [, flag] = Object.entries(CSV_FLAGS).find(([key]) => key in options) ?? [];
    if (flag && this.format !== 'csv') throw new ConfigError(`${flag} applies only to CSV. Add --format csv.`);
    if (this.format === 'xlsx' && onTerminal) throw new ConfigError('A workbook needs a file. Add --out NAME.xlsx.');
    this.#file = file;
    this.#context = context;
    this.#options = options;
    this.screen = {
      width: onTerminal ? host.stdout.columns || 80 : undefined,
      color: onTerminal && hasColor(host, host.stdout),
    };
  }

  encoder(layout: Layout): Encoder {
    const { chosen, brief, all } = layout;
    if (this.format === 'table') return tableEncoder(chosen ?? brief, this.screen);
    if (this.format === 'csv') return csvEncoder(chosen ?? all, this.#options, this.screen.width !== undefined);
    return (this.format === 'json' ? jsonEncoder : ndjsonEncoder)(shaper(layout));
  }

  /** Takes the next page only when the last one has been written. Resolves to the number of rows. */
  async list(pages: Pages, layout: Layout): Promise<number> {
    const encoder =
      this.format === 'xlsx'
        ? (await import('./xlsx.js')).xlsxEncoder(layout.chosen ?? layout.all, this.#context.messages)
        : this.encoder(layout);
    let count = 0;
    await withOutput(this.#context, this.#options.out, async (write) => {
      for await (const rows of pages) {
        await write(encoder.page(rows));
        count += rows.length;
      }
      await write(await encoder.end());
    });
    return count;
  }

  /** As `list`, and says what went into a file, or why a table is not there. */
  async listAndTell(pages: Pages, layout: Layout, whenEmpty: string): Promise<void> {
    const count = await this.list(pages, layout);
    const { messages } = this.#context;
    if (this.#file) messages.note(`Wrote ${count} ${count === 1 ? 'row' : 'rows'} to ${this.#file}.`);
    else if (count === 0 && this.format === 'table') messages.note(whenEmpty);
  }

  async one(row: unknown, layout: Layout): Promise<void> {
    if (this.format === 'json') return this.text(`${toJson(shaper(layout)(row), 2)}\n`);
    if (this.format !== 'table') return void (await this.list([[row]], layout));
    const filled = layout.all.filter(({ path }) => String(valueAt(row, path) ?? '') !== '');
    return this.text(recordTable(row, layout.chosen ?? filled, this.screen));
  }

  async text(text: string): Promise<void> {
    if (this.format === 'xlsx') throw new ConfigError('This output is not a table, so it cannot be a workbook.');
    return withOutput(this.#context, this.#options.out, (write) => write(text));
  }
}

function shaper({ chosen }: Layout): (row: unknown) => unknown {
  const paths = chosen?.map(({ path }) => path);
  return (row) => (paths ? project(row, paths) : row);
}

function formatOfFile(file: string): Format {
  const format = EXTENSIONS[extname(file).toLowerCase()];
  if (format) return format;
  throw new ConfigError(
    `The name ${show(file)} gives no format. Add --format, or end it with ${Object.keys(EXTENSIONS).join(', ')}.`,
  );
}

/** The layout of rows that always have the same fields. */
export function fixedLayout(all: readonly Column[], fields?: readonly string[], brief?: readonly string[]): Layout {
  const find = (name: string): Column => {
    const found = all.find((column) => column.name === name);
    if (found) return found;
    const names = all.map((column) => column.name);
    throw new ConfigError(
      `There is no field ${show(name)}.${didYouMean(name, names)} The fields are ${names.join(', ')}.`,
    );
  };
  return { all, brief: brief?.map(find) ?? all, chosen: fields && fieldNames(fields).map(find) };
}
