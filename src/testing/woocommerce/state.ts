import { toDigits } from '../../core/dates.js';

/** Stored rows and request bodies are PHP's loose arrays. They never reach the public API under this type. */
// biome-ignore lint/suspicious/noExplicitAny: see above
export type Json = any;
export type Row = Record<string, Json>;

/** Rows by id. A stored row is never changed in place, so rows may share their parts. */
export class Table {
  readonly #rows = new Map<number, Row>();
  readonly #changed: () => void;
  #nextId: number;

  constructor(firstId: number, changed: () => void) {
    this.#nextId = firstId;
    this.#changed = changed;
  }

  /** The id that the next new row gets. Ids are never used twice. */
  get nextId(): number {
    return this.#nextId;
  }

  get(id: unknown): Row | undefined {
    return this.#rows.get(Number(id));
  }

  all(): Row[] {
    return [...this.#rows.values()];
  }

  where(field: string, value: unknown): Row[] {
    return this.all().filter((row) => row[field] === value);
  }

  put(row: Row): Row {
    this.#rows.set(row.id, row);
    this.#nextId = Math.max(this.#nextId, row.id + 1);
    this.#changed();
    return row;
  }

  remove(id: number): boolean {
    this.#changed();
    return this.#rows.delete(id);
  }

  removeWhere(field: string, value: unknown): void {
    for (const row of this.where(field, value)) this.remove(row.id);
  }
}

/** Far apart, so that an id of one kind seldom finds a row of another by luck. */
const FIRST_IDS = {
  users: 1,
  products: 101,
  orders: 1001,
  coupons: 601,
  refunds: 900_001,
  notes: 1,
  productCategories: 11,
  productTags: 31,
  brands: 41,
  shippingClasses: 51,
  attributes: 1,
  attributeTerms: 61,
  reviews: 1,
  taxes: 1,
  webhooks: 1,
  posts: 1,
  categories: 1,
  tags: 81,
  comments: 1,
};

export interface Settings {
  /** Without a trailing slash. */
  readonly home: string;
  readonly timeZone: string;
  readonly currency: string;
  readonly wooVersion: '10.5' | '9.9';
  readonly customStatuses: readonly string[];
  readonly ignoredParams: readonly string[];
  readonly clock: () => number;
}

/** Everything that one fake shop holds. */
export interface State extends Settings, Readonly<Record<keyof typeof FIRST_IDS, Table>> {
  /** Grows with every change to any table. */
  version: number;
  /** The user that the keys and the application password belong to. */
  adminId: number;
  /** The shop's clock, as the UTC digits in which every date is stored. */
  now(): string;
  /** An id for an order line or a meta entry. One that is `given` is kept, and never handed out afterwards. */
  nextPartId(given?: number): number;
}

export function createState(settings: Settings): State {
  const changed = (): void => void state.version++;
  const tables = Object.entries(FIRST_IDS).map(([name, firstId]) => [name, new Table(firstId, changed)]);
  let partId = 0;
  const state: State = {
    ...settings,
    ...Object.fromEntries(tables),
    version: 0,
    adminId: 1,
    now: () => toDigits(settings.clock()),
    nextPartId(given = partId + 1) {
      partId = Math.max(partId, given);
      return given;
    },
  };
  return state;
}
