import type { Collection, Endpoint } from '../rest/collection.js';
import { Refusal } from '../rest/errors.js';
import type { Row, State } from '../state.js';
import { attributes } from './attributes.js';
import { coupons } from './coupons.js';
import { customers } from './customers.js';
import { symbolOf } from './money.js';
import { notes } from './notes.js';
import { asVersion9 } from './older.js';
import { statusNames } from './order-status.js';
import { orders } from './orders.js';
import { products } from './products.js';
import { refunds } from './refunds.js';
import { salesReports } from './reports.js';
import { reviews } from './reviews.js';
import { TAX_CLASSES, taxes } from './taxes.js';
import { productTerms } from './terms.js';
import { allVariations, variations } from './variations.js';
import { webhooks } from './webhooks.js';

export function wooCollections(state: State): Collection[] {
  const declarations = [
    orders,
    notes,
    refunds,
    products,
    variations,
    allVariations,
    productTerms,
    attributes,
    reviews,
    customers,
    coupons,
    taxes,
    webhooks,
  ];
  const collections = declarations.flatMap((declare) => declare(state));
  return state.wooVersion === '9.9' ? asVersion9(collections) : collections;
}

export function wooEndpoints(state: State): Endpoint[] {
  const named = (names: Record<string, string>): Row[] => Object.entries(names).map(([slug, name]) => ({ slug, name }));
  const statuses = named(statusNames(state));
  const linkTo = (home: string, path: string): Row => ({
    _links: { collection: [{ href: `${home}/wp-json/wc/v3/${path}` }] },
  });
  const { currency } = state;
  return [
    ...salesReports(state),
    { route: 'wc/v3', isPublic: true, get: () => ({ body: { namespace: 'wc/v3' } }) },
    { route: 'wc/v3/orders/statuses', isPublic: true, get: () => ({ body: statuses }) },
    {
      route: 'wc/v3/taxes/classes',
      get: ({ home }) => ({
        body: named(TAX_CLASSES).map((row) => ({ ...row, ...linkTo(home, 'taxes/classes') })),
        headers: { 'x-wp-total': String(Object.keys(TAX_CLASSES).length), 'x-wp-totalpages': '1' },
      }),
    },
    {
      route: 'wc/v3/reports/orders/totals',
      get: () => ({
        body: statuses.map((status) => ({ ...status, total: state.orders.where('status', status.slug).length })),
      }),
    },
    {
      route: 'wc/v3/system_status',
      get({ query }) {
        if (!query._fields)
          throw new Refusal(404, 'rest_no_route', 'Of the system status, the fake shop has only what info() reads.');
        return {
          body: {
            environment: { version: state.wooVersion === '9.9' ? '9.9.5' : '10.5.2', wp_version: '6.9.1' },
            settings: { HPOS_enabled: true },
          },
        };
      },
    },
    {
      route: 'wc/v3/data/currencies/current',
      get: ({ home }) => ({
        body: { code: currency, name: currency, symbol: symbolOf(currency), ...linkTo(home, 'data/currencies') },
      }),
    },
  ];
}
