import * as z from 'zod/mini';
import { signalOf } from '../../core/call-options.js';
import { readMoment } from '../../core/dates.js';
import { ResponseError } from '../../core/errors.js';
import { once } from '../../core/once.js';
import { type CallOptions, oneOf } from '../../core/options.js';
import { parseInput } from '../../core/schema/input.js';
import { readRow } from '../../core/schema/read-row.js';
import { toParams } from '../../http/url.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import { type Currency, currencySchema } from '../schemas/configuration.js';
import {
  type ReportTotal,
  reportTotalSchema,
  type SalesReport,
  salesReportSchema,
  type TopSeller,
  topSellerSchema,
} from '../schemas/report.js';

/** A period up to today, or days in the shop's time, both ends included. `week` is the last seven days. */
export type ReportRange =
  | { period: 'week' | 'month' | 'last_month' | 'year'; date_min?: never; date_max?: never }
  | { period?: never; date_min: string; date_max?: string | undefined };

const TOTALS = ['orders', 'products', 'customers', 'coupons', 'reviews'] as const;

/** Never cached. */
export interface Reports {
  /** Today's, unless a range is given. */
  sales(range?: ReportRange, options?: CallOptions): Promise<SalesReport>;
  topSellers(range?: ReportRange, options?: CallOptions): Promise<TopSeller[]>;
  /** How many rows there are by status, type or rating. */
  totals(resource: (typeof TOTALS)[number], options?: CallOptions): Promise<ReportTotal[]>;
}

const NOT_A_DAY = 'Expected a day such as 2026-01-31';

/** Not `z.iso.date`, which would bring every ISO format into a bundle. */
const day = () =>
  z.string(NOT_A_DAY).check(z.refine((text) => /^\d{4}-\d\d-\d\d$/.test(text) && readMoment(text), NOT_A_DAY));

const rangeSchema = once(() =>
  z
    .strictObject({
      period: z.optional(z.enum(['week', 'month', 'last_month', 'year'])),
      date_min: z.optional(day()),
      date_max: z.optional(day()),
    })
    .check(
      z.refine(
        (range) => !(range.period && (range.date_min || range.date_max)),
        'The shop ignores days beside a period',
      ),
      z.refine(
        ({ date_min: first, date_max: last }) => !last || (first !== undefined && first <= last),
        'date_max needs a date_min that is not after it',
      ),
    ),
);

export function reports(connection: Connection): Reports {
  async function load<Row>(path: string, schema: z.ZodMiniType<Row>, range: unknown, options: unknown): Promise<Row[]> {
    const query = toParams(parseInput(rangeSchema(), range ?? {}, `the range of ${path}`));
    const request = connection.to('GET', path, { query, expect: 'list', signal: signalOf(options), cacheable: true });
    const { body } = await connection.api.send(request);
    return (body as unknown[]).map((row) => readRow(schema, row, path, connection.api.reading));
  }

  return {
    async sales(range, options) {
      const [report] = await load('reports/sales', salesReportSchema(), range, options);
      if (report) return report;
      throw new ResponseError('The sales report came back empty. A plugin may be changing the reply.');
    },
    topSellers: (range, options) => load('reports/top_sellers', topSellerSchema(), range, options),
    totals: async (resource, options) =>
      load(`reports/${oneOf('The resource of totals()', resource, TOTALS)}/totals`, reportTotalSchema(), {}, options),
  };
}

export async function currency(connection: Connection, options: unknown): Promise<Currency> {
  const request = connection.to('GET', 'data/currencies/current', {
    expect: 'object',
    signal: signalOf(options),
    cacheable: true,
  });
  return readRow(currencySchema(), (await connection.api.send(request)).body, 'currencies', connection.api.reading);
}
