import { choice, each, TEXTS } from '../rest/args.js';
import { ALL_VERBS, type Collection } from '../rest/collection.js';
import { notModelled } from '../rest/errors.js';
import { among, by } from '../rest/filters.js';
import type { Row, State } from '../state.js';
import { money } from './money.js';

export const TAX_CLASSES = { standard: 'Standard rate', 'reduced-rate': 'Reduced rate', 'zero-rate': 'Zero rate' };

/** Where an order without an address is taxed. */
const BASE_COUNTRY = 'HU';

/** The rates of a class for an order's address: one for each priority, a country's own before a general one. */
export function ratesFor(state: State, order: Row, taxClass: string): Row[] {
  const address = [order.shipping, order.billing].find((candidate) => candidate.country) ?? { country: BASE_COUNTRY };
  const rates = state.taxes
    .where('class', taxClass || 'standard')
    .filter(
      (rate) => ['', address.country.toUpperCase()].includes(rate.country) && ['', address.state].includes(rate.state),
    )
    .sort((a, b) => a.priority - b.priority || (b.country + b.state).length - (a.country + a.state).length);
  if (rates.some((rate) => rate.compound || rate.postcodes.length + rate.cities.length > 0))
    throw notModelled('totals under a compound tax rate, or one for certain postcodes or cities');
  return rates.filter((rate, index) => rate.priority !== rates[index - 1]?.priority);
}

export function taxes(state: State): Collection {
  const classes = choice(...Object.keys(TAX_CLASSES));
  const texts = ['country', 'state', 'postcode', 'city', 'rate', 'name'];
  return {
    route: 'wc/v3/taxes',
    table: state.taxes,
    verbs: ALL_VERBS,
    missing: 'woocommerce_rest_invalid_id',
    filters: { class: among('class', classes) },
    sorts: { id: by('id'), order: by('order'), priority: by('priority') },
    defaultSort: ['order', 'asc'],
    fields: {
      ...each('string', texts),
      ...each('integer', ['priority', 'order']),
      ...each('boolean', ['compound', 'shipping']),
      ...each(TEXTS, ['postcodes', 'cities']),
      class: classes,
    },
    blank: () => ({
      ...each('', texts),
      priority: 1,
      compound: false,
      shipping: true,
      order: 0,
      class: 'standard',
      postcodes: [],
      cities: [],
    }),
    write(rate, input) {
      rate.rate = money(rate.rate, 4);
      rate.country = rate.country.toUpperCase();
      for (const [one, many] of [
        ['postcode', 'postcodes'],
        ['city', 'cities'],
      ] as const) {
        const places: string[] = input[many] ?? input[one]?.split(';') ?? rate[many];
        rate[many] = places.filter(Boolean).map((place) => place.trim().toUpperCase());
        rate[one] = rate[many].at(-1) ?? '';
      }
    },
    unforced: 'refuse',
  };
}
