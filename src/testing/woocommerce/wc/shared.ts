import { each, type Specs, TEXTS } from '../rest/args.js';
import type { Collection, Filters } from '../rest/collection.js';
import { by, byInclude, dateFilters } from '../rest/filters.js';
import type { Row, State } from '../state.js';

export const ADDRESS = [
  'first_name',
  'last_name',
  'company',
  'address_1',
  'address_2',
  'city',
  'state',
  'postcode',
  'country',
  'phone',
];

export function blankAddresses(): Row {
  return { billing: each('', [...ADDRESS, 'email']), shipping: each('', ADDRESS) };
}

export function addressSpecs(): Specs {
  return {
    billing: { fields: { ...each('string', ADDRESS), email: 'email' } },
    shipping: { fields: each('string', ADDRESS) },
  };
}

export const META_SHAPING: Specs = { include_meta: TEXTS, exclude_meta: TEXTS };

export function stamps(state: State): Row {
  return each(state.now(), ['date_created_gmt', 'date_modified_gmt']);
}

export function crudDates(state: State, fractionLosesZone = false): Filters {
  return dateFilters(state, {
    created: 'date_created_gmt',
    modified: 'date_modified_gmt',
    gmtFlag: true,
    fractionLosesZone,
  });
}

export function crudSorts(): Collection['sorts'] {
  return { id: by('id'), date: by('date_created_gmt'), modified: by('date_modified_gmt'), include: byInclude };
}
