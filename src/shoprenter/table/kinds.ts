import * as z from 'zod/mini';
import * as field from '../schemas/fields.js';
import * as input from '../schemas/inputs.js';

/** An addon without a tax rate has the word `null` for it. */
const withoutNullWord = (value: unknown): unknown => (value === 'null' ? null : value);

/** How each kind of field in the table is read and written. */
export const kinds = () => ({
  text: { read: field.text(), write: input.text() },
  number: { read: field.number(), write: input.decimal() },
  numberOrNull: { read: field.nullable(field.number()), write: input.optionalDecimal() },
  decimal: {
    read: field.converted(withoutNullWord, field.money()),
    write: z.union([z.literal(''), input.optionalDecimal()]),
  },
  flag: { read: field.boolean(), write: input.flag() },
  date: { read: field.date(), write: input.day() },
  isoDate: { read: field.date(), write: input.day('T') },
  link: { read: field.link(), write: input.optionalRef() },
  parent: { read: field.parentLink(), write: input.optionalRef() },
  serial: { read: field.textOtherThanZero(), write: input.text() },
  json: { read: field.json(), write: z.unknown() },
  password: { read: undefined, write: input.passwordHash() },
});

export type Kinds = ReturnType<typeof kinds>;
