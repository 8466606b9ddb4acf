import type { ShopRenterScope } from '../app/scopes.js';

/** Names with spaces between them. A field's `!` means that a new row needs it, and its `~` that only the shop writes it. */
type Names = string;

/** The fields of a row, by kind. Every row with a route has an `id` too. */
export interface FieldFacts {
  readonly text?: Names;
  /** Text with known values. */
  readonly choice?: Readonly<Record<Names, Names>>;
  /** Counts and positions; 0 when unset. */
  readonly number?: Names;
  /** For where 0 is a value of its own. */
  readonly numberOrNull?: Names;
  /** Amounts, rates and measures, as exact text. */
  readonly decimal?: Names;
  readonly flag?: Names;
  /** Written with a space before the time. */
  readonly date?: Names;
  /** Written with a `T`. */
  readonly isoDate?: Names;
  readonly link?: Names;
  /** A link that points at the product itself when there is no parent. */
  readonly parent?: Names;
  /** Text that is `0` when there is none. */
  readonly serial?: Names;
  readonly json?: Names;
  /** A bcrypt hash, which is written but never read. */
  readonly password?: Names;
  /** Nested lists whose rows are those of the resource of that name. */
  readonly nested?: Names;
  /** Nested lists that only the shop writes, and that are no resource. */
  readonly inline?: Readonly<Record<string, FieldFacts>>;
}

type Area<Scope> = Scope extends `${infer Name}:${string}` ? Name : never;

/** What the API's docs say of one resource. */
export interface Facts extends FieldFacts {
  /** Without `:read` or `:write`. Undefined where the docs name none. */
  readonly scope?: Area<ShopRenterScope>;
  /** Declared in full among the client's resources, so that only its scope is here. */
  readonly declared?: true;
  readonly writes?: 'create update delete' | 'create update' | 'create delete';
  readonly filters?: Names;
  /** `created` stands for `createdAfter` and `createdBefore`, and `minMax` for `createdAtMin` to `updatedAtMax`. */
  readonly dates?: 'created' | 'minMax';
  /** Every row has an `innerId`. */
  readonly numbered?: true;
  /** The link by which the rows of `nested` point back at this row. */
  readonly backLink?: string;
  /** A link that an update must repeat. */
  readonly resend?: string;
}

/** The names in a list of facts, each with its mark. */
export function namesIn(names: Names | undefined): { name: string; required: boolean; readOnly: boolean }[] {
  return (names?.split(/\s+/) ?? []).map((word) => ({
    name: word.replace(/[!~]$/, ''),
    required: word.endsWith('!'),
    readOnly: word.endsWith('~'),
  }));
}
