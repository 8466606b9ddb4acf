import type * as z from 'zod/mini';
import { ceilToSecond, type DateInput, parseMoment, toDigits, toInstant, toWallClock } from '../../core/dates.js';
import { ConfigError, ResponseError } from '../../core/errors.js';
import { readRow } from '../../core/schema/read-row.js';
import { isRecord } from '../../core/values.js';
import type { Params } from '../../http/types.js';
import { type PageRequest, pageSizeOf } from '../../query/page-size.js';
import { scanByPage } from '../../query/scan.js';
import type { RawPage } from '../../query/source.js';
import { toRawPage } from '../../wordpress/rest/lists.js';
import type { HookContext } from '../../wordpress/rest/resource.js';

export interface Report<Row> {
  /** Within `wc-analytics/reports`. */
  readonly path: string;
  readonly schema: () => z.ZodMiniType<Row>;
  /** The fields that tell its rows apart. */
  readonly key: readonly (keyof Row & string)[];
  /** The sort with the fewest ties, since tied rows can swap pages. */
  readonly orderby: string;
}

/** In the shop's time, since the customers report drops a zone. Both ends count, so the upper goes a second early. */
export async function boundParams(
  range: { after: DateInput; before: DateInput },
  { connection, signal }: HookContext,
): Promise<{ after: string; before: string }> {
  const moments = [parseMoment('after', range.after), parseMoment('before', range.before)];
  const zone = await connection.timeZone(signal);
  const [from = 0, until = 0] = moments.map(({ ms, local }) => ceilToSecond(local ? toInstant(ms, zone) : ms));
  if (from >= until) throw new ConfigError('after must be earlier than before, which is itself left out.');
  return { after: toDigits(toWallClock(from, zone)), before: toDigits(toWallClock(until - 1000, zone)) };
}

/** Every row of a report. A `/stats` route wraps its rows, and gives `totals` beside them. */
export async function readReport<Row>(
  { path, schema, key, orderby }: Report<Row>,
  params: Params,
  { connection: { api, site }, signal }: HookContext,
): Promise<{ rows: Row[]; totals: unknown }> {
  const name = `the ${path} report`;
  const { url, query: route } = site.address(`wc-analytics/reports/${path}`);
  const expect = path.endsWith('/stats') ? 'object' : 'list';
  let totals: unknown;

  async function load(order: string, offset: number, size: number, added: PageRequest): Promise<RawPage> {
    const query = { ...params, orderby, order, per_page: String(size), page: String(offset / size + 1) };
    const reply = await api.send({ ...added, method: 'GET', url, query: { ...query, ...route }, expect });
    const { body } = reply;
    if (expect === 'list') return toRawPage(reply);
    if (!isRecord(body) || !Array.isArray(body.intervals)) {
      throw new ResponseError(`The reply of ${name} has no intervals. A plugin may be changing it.`);
    }
    if (offset === 0) totals = body.totals;
    return toRawPage({ ...reply, body: body.intervals });
  }

  const idOf = (row: unknown): string => JSON.stringify(isRecord(row) ? key.map((field) => row[field]) : row);
  const found = new Map<string, unknown>();
  let counted = 0;
  // Intervals cannot tie, and their count has the repeated hour of autumn twice.
  const onShortfall = (total: number): void => {
    if (expect === 'list') counted = total;
  };
  // No report sorts by id. A tied row that one direction skips between two pages is elsewhere in the other.
  for (const order of ['asc', 'desc']) {
    const scan = { name, size: pageSizeOf(api), warn: api.settings.warn, idOf, onShortfall };
    for await (const { rows } of scanByPage({ ...scan, load: (...page) => load(order, ...page) }, signal))
      for (const row of rows) found.set(idOf(row), row);
    if (found.size >= counted) break;
  }
  if (found.size < counted) {
    const message = `The shop counted ${counted} rows in ${name}, but listed ${found.size}. Ask for shorter ranges.`;
    api.settings.warn({ code: 'incomplete_scan', message });
  }
  return { rows: [...found.values()].map((row) => readRow(schema(), row, name, api.reading)), totals };
}
