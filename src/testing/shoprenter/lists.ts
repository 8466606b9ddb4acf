import { isRecord } from '../../core/values.js';
import type { RawRow } from '../../shoprenter/rest/replies.js';
import { numberInId } from '../../shoprenter/schemas/ids.js';
import type { Random } from '../shared/random.js';
import { withComputed } from './computed.js';
import type { Database } from './database.js';
import { hrefOf, type Presentation, present } from './present.js';
import type { ShopRenterQuirks } from './quirks.js';
import { Refusal } from './refusal.js';
import { type Row, tableOf } from './tables.js';

export interface Context extends Presentation {
  readonly database: Database;
  readonly random: Random;
}

/** A table, as one of its paths shows it. */
export interface Route {
  readonly name: string;
  readonly path: string;
  readonly extended: boolean;
}

const MAX_LIMIT = 200;
const DEFAULT_LIMIT = 25;

const linkedId = (link: unknown): unknown => (isRecord(link) ? link.id : undefined);

function matcher({ database, quirks }: Context, key: string, value: string): (row: Row) => boolean {
  const [, which, side] = /^(created|updated)(?:At)?(Min|Max|After|Before)?$/.exec(key) ?? [];
  if (which) {
    const stampOf = (row: Row): string => String(row[which === 'created' ? 'dateCreated' : 'dateUpdated'] ?? '');
    if (!side) return (row) => stampOf(row).startsWith(value);
    if (!/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d$/.test(value))
      throw new Refusal(40009, `${key} must look like 2026-01-31T14:30:00.`);
    const isLower = side === 'Min' || side === 'After';
    return (row) => (stampOf(row) === value ? quirks.bounds === 'inclusive' : stampOf(row) > value === isLower);
  }
  if (key === 'innerIdMin') return (row) => Number(row.innerId) >= Number(value);
  if (key === 'published') return (row) => String(row.status) === value;
  if (key === 'excludeAbandonedCart') return (row) => value !== '1' || Boolean(row.orderStatus);
  if (key === 'excludeStorno' || key === 'parentProductId') {
    const isStorno = key === 'excludeStorno';
    const innerId = isStorno
      ? database.rows('settings').find((row) => row.key === 'storno_order_status_id')?.value
      : value;
    const target = database
      .rows(isStorno ? 'orderStatuses' : 'products')
      .find((row) => String(row.innerId) === innerId);
    const pointsThere = (link: unknown): boolean => target !== undefined && linkedId(link) === target.id;
    return (row) => (isStorno ? value !== '1' || !pointsThere(row.orderStatus) : pointsThere(row.parentProduct));
  }
  if (key === 'subscribedAt') return (row) => String(row.dateSubscribed).startsWith(value);
  if (key === 'externalInfo') return (row) => Object.values(row.externalInfo ?? {}).includes(value);
  if (key === 'shippingModeInnerId')
    return (row) => String(database.find('shippingModeExtend', linkedId(row.shippingMode))?.innerId) === value;
  if (key === 'status') return (row) => String(Number(row.status)) === value;
  if (key !== 'innerId' && key.endsWith('Id')) {
    const link = key.slice(0, -2);
    // Some filters are named for the kind of row that a link points to, as `listAttributeId` is for `attribute`.
    return (row) =>
      (link in row ? [linkedId(row[link])] : [row.id, ...Object.values(row).map(linkedId)]).includes(value);
  }
  if (key === 'code')
    return (row) =>
      String(row.code ?? database.find('coupons', linkedId(row.coupon))?.code).toLowerCase() === value.toLowerCase();
  return (row) => String(row[key]).toLowerCase() === value.toLowerCase();
}

function arrange(rows: Row[], order: ShopRenterQuirks['order'], random: Random): Row[] {
  const by = (keyOf: (row: Row) => number | string): Row[] =>
    rows
      .map((row) => ({ row, key: keyOf(row) }))
      .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key))
      .map(({ row }) => row);
  if (order === 'random') return by(() => random.between(0, 2 ** 30));
  if (order === 'scrambled')
    return by(({ id }) => [...id].reduce((hash, mark) => Math.imul(hash ^ mark.charCodeAt(0), 0x01000193), 7));
  const ascending = order.startsWith('modified')
    ? by((row) => String(row.dateUpdated ?? ''))
    : by((row) => Number(row.innerId ?? 0));
  return order.endsWith('descending') ? ascending.reverse() : ascending;
}

/** A row as a route gives it, with the placeholders that the API has for "no invoice" and "no parent". */
export function show(context: Context, { name, path, extended }: Route, row: Row): RawRow {
  const placeholders = {
    ...(name === 'orders' && { invoiceId: row.invoiceId || '0' }),
    // Only this route gives a line's number.
    ...(name === 'orderProducts' && { innerId: numberInId(row.id) }),
    ...(name === 'products' && { parentProduct: row.parentProduct ?? { id: row.id } }),
  };
  return present(context, path, { ...withComputed(context.database, name, row), ...placeholders }, extended);
}

export function listRows(context: Context, { name, path, extended }: Route, query: URLSearchParams): RawRow {
  const { database, quirks, random } = context;
  const tests = [...query]
    .filter(([key]) => !['page', 'limit', 'full'].includes(key))
    .map(([key, value]) => {
      if (!tableOf(name)?.filters.includes(key))
        throw new Refusal(40010, `The fake's ${path} has no parameter ${key}.`);
      return matcher(context, key, value);
    });
  const rows = arrange(
    database.rows(name).filter((row) => tests.every((test) => test(row))),
    quirks.order,
    random,
  );

  const asked = Number(query.get('limit') ?? DEFAULT_LIMIT);
  const limit = asked >= 1 && asked <= MAX_LIMIT ? Math.floor(asked) : DEFAULT_LIMIT;
  const page = Number(query.get('page') ?? 0);
  const pageCount = Math.ceil(rows.length / limit);
  const isEmptyList = page === 0 && quirks.noMatches === 'empty';
  if (!(page >= 0 && page < pageCount) && !isEmptyList) throw new Refusal(40008, `The last page is ${pageCount - 1}.`);

  const link = (to: number): { href: string } => ({
    href: `${context.linkRoot}/${path}?${new URLSearchParams({ ...Object.fromEntries(query), page: String(to), limit: String(limit) })}`,
  });
  const items = rows
    .slice(page * limit, (page + 1) * limit)
    .map((row) =>
      query.get('full') === '1'
        ? show(context, { name, path, extended }, row)
        : { href: hrefOf(context, path, row.id) },
    );
  return {
    ...link(page),
    ...(quirks.length === 'pageCount' ? { page, pageCount, limit } : { page: String(page), limit: String(limit) }),
    first: link(0),
    previous: page > 0 ? link(page - 1) : null,
    next: page + 1 < pageCount ? link(page + 1) : null,
    ...(quirks.length !== 'next' && { last: link(Math.max(0, pageCount - 1)) }),
    items: items.length === 1 && quirks.oneItem === 'object' ? items[0] : items,
  };
}
