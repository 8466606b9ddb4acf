import * as z from 'zod/mini';
import { signalOf } from '../../core/call-options.js';
import { readMoment } from '../../core/dates.js';
import { ResponseError, StorewireError } from '../../core/errors.js';
import { once } from '../../core/once.js';
import { type CallOptions, oneOf } from '../../core/options.js';
import { parseInput } from '../../core/schema/input.js';
import { readRow } from '../../core/schema/read-row.js';
import { toParams } from '../../http/url.js';
import type { Connection } from '../../wordpress/rest/connection.js';
import { isOutage } from '../../wordpress/rest/read-before.js';
import { type Currency, currencySchema } from '../schemas/configuration.js';
import {
  type ReportTotal,
  reportTotalSchema,
  type SalesReport,
  salesReportSchema,
  type TopSeller,
  topSellerSchema,
} from '../schemas/report.js';
import { countedOrders, daysOf, salesOf, topSellersOf } from './sales.js';

/** A period up to today, or days in the shop's time, both ends included. `week` is the last seven days. */
export type ReportRange =
  | {
      /** `week` is the last seven days. `month` and `year` are the current ones, up to today. */
      period: 'week' | 'month' | 'last_month' | 'year';
      date_min?: never;
      date_max?: never;
    }
  | {
      period?: never;
      /** The first day, on the shop's clock: `2026-01-01`. */
      date_min: string;
      /** The last day, which is included. By default today. */
      date_max?: string | undefined;
    };

const TOTALS = ['orders', 'products', 'customers', 'coupons', 'reviews'] as const;

/** Never cached. */
export interface Reports {
  /**
   * Today's, unless a range is given. Counts orders that are completed, processing, on hold or refunded on the day that
   * they were placed, and refunds on their own day. On HPOS it reads every such order, at one request for 99.
   */
  sales(range?: ReportRange, options?: CallOptions): Promise<SalesReport>;
  /** The 12 products of which most pieces were sold, less those refunded. Costs as much as `sales()`. */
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

  /** The shop's own report, and its days if that has fewer orders than the shop, so that it has to be worked out. */
  async function ownReport(range: ReportRange | undefined, options: CallOptions | undefined) {
    const [report] = await load('reports/sales', salesReportSchema(), range, options);
    if (!report || Object.keys(report.totals).length === 0)
      throw new ResponseError('The sales report came back empty. A plugin may be changing the reply.');
    const days = { ...daysOf(report, range ?? {}), connection, signal: signalOf(options) };
    // It may count more: a plugin can add its statuses to the report.
    const isWhole =
      report.total_orders > 0 && report.total_orders >= (await countedOrders(days).count(options).catch(unverified(0)));
    return { report, days: isWhole ? undefined : days };
  }

  /** For a `catch`, where the shop's own report has figures and only what would confirm them cannot be read. */
  function unverified<Value>(value: Value): (error: unknown) => Value {
    return (error) => {
      if (!(error instanceof StorewireError) || isOutage(error)) throw error;
      const message = `The report is the shop's own, which may leave orders out, and could not be checked. ${error.message}`;
      connection.api.settings.warn({ code: 'unverified_report', message });
      return value;
    };
  }

  return {
    async sales(range, options) {
      const { report, days } = await ownReport(range, options);
      return days ? salesOf(days, report) : report;
    },
    async topSellers(range, options) {
      const own = (): Promise<TopSeller[]> => load('reports/top_sellers', topSellerSchema(), range, options);
      return ownReport(range, options).then(
        ({ days }) => (days ? topSellersOf(days) : own()),
        async (error: unknown) => {
          const sellers = isOutage(error) ? [] : await own();
          if (sellers.length === 0) throw error;
          return unverified(sellers)(error);
        },
      );
    },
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
