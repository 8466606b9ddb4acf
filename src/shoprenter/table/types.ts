/** The types that follow from the table. `schemas.ts` builds the schemas that match them. */
import type * as z from 'zod/mini';
import type { DateInput } from '../../core/dates.js';
import type { Open } from '../../core/schema/fields.js';
import type { Query } from '../../query/types.js';
import type { CREATED_BOUNDS, MIN_MAX_BOUNDS } from '../rest/date-bounds.js';
import type { DatesOf, ShopRenterId, Writes } from '../rest/query.js';
import type { Kinds } from './kinds.js';
import type { Table } from './table.js';

/** The paths of the resources that the table describes in full. */
export type TablePath = { [Path in keyof Table]: Table[Path] extends { declared: true } ? never : Path }[keyof Table];

type Words<Names, Found = never> = Names extends `${infer First} ${infer Rest}`
  ? Words<Rest, Found | First>
  : Found | (Names & string);
type Unmarked<Word> = Word extends `${infer Name}${'!' | '~'}` ? Name : Word & string;
type Fact<Facts, Name> = Name extends keyof Facts ? Facts[Name] : never;
type Flat<Type> = { [Key in keyof Type]: Type[Key] } & {};

/** A union with a member for each of the names. */
type Column<Word, Read, Write> = Word extends string ? { word: Word; read: Read; write: Write } : never;

type PlainColumns<Facts> = {
  [Kind in keyof Kinds]: Column<
    Words<Fact<Facts, Kind>>,
    Kinds[Kind]['read'] extends undefined ? never : z.output<Kinds[Kind]['read']>,
    z.input<Kinds[Kind]['write']>
  >;
}[keyof Kinds];

type ChoiceColumns<Choices> = {
  [Names in keyof Choices]: Column<Words<Names>, Open<Words<Choices[Names]>>, Open<Words<Choices[Names]>>>;
}[keyof Choices];

type NestedColumns<Word, BackLink> = Word extends string
  ? Unmarked<Word> extends infer Path extends TablePath
    ? Column<
        Word,
        ShopRenterRow<Path>[],
        Omit<ShopRenterInput<Path>, Path extends 'urlAliases' ? 'type' | 'urlAliasEntity' : BackLink & string>[]
      >
    : never
  : never;

type InlineColumns<Lists> = {
  [Name in keyof Lists & string]: Column<`${Name}~`, Flat<Fields<PlainColumns<Lists[Name]>>>[], never>;
}[keyof Lists & string];

type Columns<Facts> =
  | PlainColumns<Facts>
  | (Facts extends { choice: infer Choices } ? ChoiceColumns<Choices> : never)
  | (Facts extends { nested: infer Names } ? NestedColumns<Words<Names>, Fact<Facts, 'backLink'>> : never)
  | (Facts extends { inline: infer Lists } ? InlineColumns<Lists> : never);

type Fields<All> = {
  [One in All as [Fact<One, 'read'>] extends [never] ? never : Unmarked<Fact<One, 'word'>>]: Fact<One, 'read'>;
};

type Changes<Facts> = {
  [One in Columns<Facts> as One extends { word: `${string}~` } ? never : Unmarked<Fact<One, 'word'>>]?:
    | Fact<One, 'write'>
    | undefined;
};

type Essentials<Facts> = {
  [One in Columns<Facts> as One extends { word: `${infer Name}!` } ? Name : never]: NonNullable<Fact<One, 'write'>>;
};

/** A row of `sr.resource(path)`, for the resources that have no method and no named type of their own. */
export type ShopRenterRow<Path extends TablePath> = Flat<
  {
    /** What `find()`, `update()` and links take, as opaque text. */
    id: string;
  } & (Table[Path] extends { numbered: true } ? { innerId: number } : unknown) &
    Fields<Columns<Table[Path]>>
>;

/** What `sr.resource(path).create()` takes. An update takes any part of it. */
export type ShopRenterInput<Path extends TablePath> = Flat<
  Essentials<Table[Path]> & Omit<Changes<Table[Path]>, keyof Essentials<Table[Path]>>
>;

type BoundsOf<Facts> = Facts extends { dates: 'created' }
  ? typeof CREATED_BOUNDS
  : Facts extends { dates: 'minMax' }
    ? typeof MIN_MAX_BOUNDS
    : Record<never, never>;

type Filters<Facts> = {
  [Name in Words<Fact<Facts, 'filters'>>]: Name extends `exclude${string}`
    ? boolean | 0 | 1 | '0' | '1'
    : string | number;
} & Record<keyof BoundsOf<Facts>, DateInput>;

type IdOf<Facts> = Facts extends { numbered: true }
  ? 'innerId' extends Words<Fact<Facts, 'filters'>>
    ? ShopRenterId
    : string
  : string;

type VerbsOf<Facts> = Words<Fact<Facts, 'writes'>> & ('create' | 'update' | 'delete');

export type TableQuery<Path extends TablePath> = Query<
  {
    row: ShopRenterRow<Path>;
    filters: Filters<Table[Path]>;
    id: IdOf<Table[Path]>;
    dates: DatesOf<BoundsOf<Table[Path]>[keyof BoundsOf<Table[Path]>]>;
    methods: Writes<
      ShopRenterRow<Path>,
      IdOf<Table[Path]>,
      ShopRenterInput<Path>,
      Flat<Changes<Table[Path]>>,
      VerbsOf<Table[Path]>
    >;
  } & (Table[Path] extends { numbered: true } ? { sort: 'innerId' } : unknown)
>;
