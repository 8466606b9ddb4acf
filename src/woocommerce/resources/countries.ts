import { once } from '../../core/once.js';
import * as field from '../../core/schema/fields.js';
import { rowType, type TypesOf } from '../../query/declaration.js';
import type { Query } from '../../query/types.js';
import { defineResource } from '../../wordpress/rest/query.js';

const countrySchema = once(() =>
  field.row({
    /** ISO 3166-1 alpha-2, as an address's `country` holds it. */
    code: field.key(),
    /** In the shop's language. */
    name: field.text(),
    /** The values of an address's `state`. Empty where it is free text. */
    states: field.list(
      field.object({
        /** What an address takes as `state`. */
        code: field.text(),
        /** For display, in the shop's language. */
        name: field.text(),
      }),
    ),
  }),
);

/** A country that the shop knows, whether or not it sells there. */
export interface Country extends field.Infer<typeof countrySchema> {}

export const countries = /* @__PURE__ */ defineResource(() => ({
  name: 'countries',
  path: 'data/countries',
  schema: rowType<Country>(countrySchema),
  id: 'text',
  idField: 'code',
  paged: false,
}));

interface CountryTypes extends TypesOf<typeof countries> {}
/** The query that `woo.countries()` starts. */
export type CountryQuery = Query<CountryTypes>;
