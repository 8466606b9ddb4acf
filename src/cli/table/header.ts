/** Finds the header of a sheet, and the field of each column. */
import { ConfigError } from '../../core/errors.js';
import { didYouMean } from '../../core/suggest.js';
import { show } from '../../core/values.js';
import { splitPair } from '../commands/options.js';
import { fold, type Reader } from './cells.js';
import { HEADER_LINES, type Line, textOf } from './sheet.js';
import { type Measure, unitOf } from './units.js';

export interface Field {
  readonly name: string;
  readonly read: Reader;
  /** Other headings that mean it. */
  readonly headings?: readonly string[];
  readonly measure?: Measure;
  /** It says which row of the shop a line is about. */
  readonly isKey?: boolean;
  /** Whether a file with these folded headings means it without `--map`. By default it does. */
  readonly isMeant?: (headings: readonly string[]) => boolean;
}

export interface TableColumn {
  readonly index: number;
  readonly heading: string;
  readonly field: Field;
  /** As in `Weight (kg)`. */
  readonly unit: string | undefined;
  readonly isMapped: boolean;
}

export interface Header {
  readonly line: Line;
  readonly columns: readonly TableColumn[];
}

export class Headings {
  readonly #fields: readonly Field[];
  /** The names and headings of each field, folded. */
  readonly #known: ReadonlyMap<Field, readonly string[]>;
  readonly #pairs: readonly (readonly [string, string])[];

  /** Each of `maps` is `HEADING=FIELD` or the reverse, or several with commas between them. */
  constructor(fields: readonly Field[], maps: readonly string[] = []) {
    this.#fields = fields;
    this.#known = new Map(fields.map((field) => [field, [field.name, ...(field.headings ?? [])].map(fold)]));
    this.#pairs = maps
      .flatMap((map) => (map.split('=').length > 2 ? map.split(',') : map))
      .map((pair) => splitPair('--map', pair));
    for (const [heading, name] of this.#pairs) {
      if (name.trim() === '' || this.#named(name) || this.#named(heading)) continue;
      const names = fields.map((field) => field.name);
      throw new ConfigError(
        `--map names no field ${show(name)}.${didYouMean(name, names)} The fields are ${names.join(', ')}.`,
      );
    }
  }

  #isNamed(field: Field, folded: string): boolean {
    return this.#known.get(field)?.includes(folded) === true;
  }

  #named(text: string): Field | undefined {
    const folded = fold(text);
    return (
      this.#fields.find((field) => field.name === text.trim()) ??
      this.#fields.find((field) => this.#isNamed(field, folded))
    );
  }

  /** What `--map` says of each of these folded headings, and the first of its pairs that fits none. */
  #mapped(folded: readonly string[]): { mapped: Map<string, Field | undefined>; unused: string | undefined } {
    const mapped = new Map<string, Field | undefined>();
    let unused: string | undefined;
    for (const [left, right] of this.#pairs) {
      if (folded.includes(fold(left)) && (right.trim() === '' || this.#named(right)))
        mapped.set(fold(left), this.#named(right));
      else if (right.trim() !== '' && folded.includes(fold(right)) && this.#named(left))
        mapped.set(fold(right), this.#named(left));
      else unused ??= `${left}=${right}`;
    }
    return { mapped, unused };
  }

  #columnsOf({ cells }: Line): TableColumn[] {
    const headings = cells.map((cell) => textOf(cell).slice(0, 200));
    const folded = headings.map(fold);
    const { mapped } = this.#mapped(folded);
    const meant = this.#fields.filter((field) => field.isMeant?.(folded) ?? true);
    return headings.flatMap((heading, index) => {
      if (heading === '') return [];
      const [, bare = heading, written = ''] = /^(.+?)[\s,/([]+([^\s,/()[\]]+)[)\]]?$/s.exec(heading) ?? [];
      const [key, bareKey] = [folded[index] as string, fold(bare)];
      const isMapped = mapped.has(key);
      const field = isMapped
        ? mapped.get(key)
        : meant.find((one) => this.#isNamed(one, key) || (this.#isNamed(one, bareKey) && unitOf(written, one.measure)));
      return field ? { index, heading, field, unit: unitOf(written, field.measure), isMapped } : [];
    });
  }

  /** The line that names the most fields, a key among them. */
  best(lines: readonly Line[]): Header | undefined {
    const headers = lines.slice(0, HEADER_LINES).map((line) => ({ line, columns: this.#columnsOf(line) }));
    const keyed = headers.filter(({ columns }) => columns.some(({ field }) => field.isKey));
    return keyed.sort((a, b) => b.columns.length - a.columns.length)[0];
  }

  /** The header, with one column for each field. */
  find(file: string, lines: readonly Line[]): Header {
    const header = this.best(lines);
    const listed = (line: Line | undefined): string => show(line?.cells.map(textOf).filter(Boolean) ?? [], 300);
    if (!header) {
      const key = this.#fields.find(({ isKey }) => isKey)?.name;
      const [widest] = lines.slice(0, HEADER_LINES).sort((a, b) => b.cells.length - a.cells.length);
      throw new ConfigError(
        `${file} has no header with a column for ${key}. Name it with --map 'HEADING=${key}'. Line ${widest?.number ?? 1} holds ${listed(widest)}.`,
      );
    }
    const { unused } = this.#mapped(header.line.cells.map((cell) => fold(textOf(cell))));
    if (unused)
      throw new ConfigError(`--map ${show(unused)} fits no column of ${file}. It has ${listed(header.line)}.`);

    const rank = ({ isMapped, heading, field }: TableColumn): number =>
      isMapped ? 2 : Number(fold(heading) === fold(field.name));
    const columns = header.columns.filter((column) => {
      const rivals = header.columns.filter((other) => other !== column && other.field.name === column.field.name);
      if (rivals.some((other) => rank(other) > rank(column))) return false;
      const rival = rivals.find((other) => rank(other) === rank(column));
      if (!rival) return true;
      const { heading, field } = column;
      const fix =
        fold(heading) === fold(rival.heading) ? 'Rename one' : `Choose with --map ${show(`${heading}=${field.name}`)}`;
      throw new ConfigError(
        `In line ${header.line.number} of ${file}, both ${show(heading)} and ${show(rival.heading)} mean ${field.name}. ${fix}.`,
      );
    });
    return { line: header.line, columns };
  }
}
