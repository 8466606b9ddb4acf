/**
 * Money never moves unasked. Any line or address in an update makes the shop tax the whole order afresh, at today's
 * rates and from the amounts as they were sent, so what an update does not change is left out of it.
 */
import { ConfigError } from '../../core/errors.js';
import { isRecord, show } from '../../core/values.js';
import type { Params } from '../../http/types.js';
import type { Write } from '../../query/hooks.js';
import { isUnset, placesOf, roundsTo, sameNumber } from '../../query/same-value.js';
import { readAfter } from '../../wordpress/rest/read-after.js';
import { ifCheckable, isOutage, readBefore } from '../../wordpress/rest/read-before.js';
import type { AfterWrite, BeforeWrite } from '../../wordpress/rest/resource.js';
import { exactAmount } from '../exact-amounts.js';
import type { Body } from '../inputs/body.js';
import { allLines, isRemoval, LINE_LISTS, linesOf } from './lines.js';

const ADDRESSES = ['billing', 'shipping'];
const AMOUNTS = ['total', 'subtotal'] as const;
const FIELDS = ['total', 'date_modified_gmt', 'coupon_lines', ...ADDRESSES, ...LINE_LISTS];
/** A change to one of these is meant to change the total. */
const PRICING = [...AMOUNTS, 'tax_class', 'tax_status', 'product_id', 'variation_id', 'sku'];

function mayHoldUnchanged({ verb, body }: Write): boolean {
  return (
    verb === 'update' &&
    (ADDRESSES.some((name) => name in body) ||
      'coupon_lines' in body ||
      allLines(body).some((line) => line.id !== undefined && !isRemoval(line)))
  );
}

/** The `dp` with which the input's lines were read, if they were. */
function placesRead({ input }: Write): number | undefined {
  const line = allLines(input).find(({ total_tax: tax }) => typeof tax === 'string' && tax !== '');
  return line && placesOf(line.total_tax);
}

export const dropUnchanged: BeforeWrite = async (writes, context) => {
  const doubtful = writes.filter(mayHoldUnchanged);
  for (const places of new Set(doubtful.map(placesRead))) {
    const alike = doubtful.filter((write) => placesRead(write) === places);
    // Coupons that were read would be applied afresh.
    const hasCoupons = alike.some(({ body }) => linesOf(body, 'coupon_lines').some((line) => line.id !== undefined));
    const stops = (error: unknown): boolean => hasCoupons || isOutage(error);
    const params: Params = places === undefined ? {} : { dp: String(places) };
    await readBefore(alike, { fields: FIELDS, params, stops }, context);
  }
  const changed = new Set<unknown>();
  for (const write of writes) {
    if (write.verb === 'create') continue;
    // An earlier item of the batch leaves the order other than it was read.
    if (changed.has(write.id)) write.before = undefined;
    const { id, body, before } = write;
    for (const name of ADDRESSES) settleAddress(body, name, before);
    for (const list of LINE_LISTS) settleLines(body, list, before);
    settleCoupons(body, before);
    if (FIELDS.some((name) => name in body)) changed.add(id);
  }
};

function settleAddress(order: Body, name: string, before: Body | undefined): void {
  const [address, held] = [order[name], before?.[name]];
  if (!isRecord(address)) return;
  const isSame = ([key, value]: [string, unknown]): boolean => isRecord(held) && String(held[key] ?? '') === value;
  if (Object.entries(address).every(isSame)) delete order[name];
}

function settleLines(order: Body, list: string, before: Body | undefined): void {
  const lines = linesOf(order, list);
  const held = new Map(linesOf(before ?? {}, list).map((line) => [Number(line.id), line]));
  const isUnchanged = lines.map((line) => {
    const current = held.get(line.id as number);
    if (current && !isRemoval(line)) settleLine(line, current);
    return current && Object.keys(line).length === 1;
  });
  if (isUnchanged.every(Boolean)) delete order[list];
}

/**
 * Leaves a line its id and what it changes. Each time that a line names its product, the shop resets its name and tax
 * class, and adds a variation's attributes to its meta again.
 */
function settleLine(line: Body, current: Body): void {
  const named = line.variation_id || line.product_id;
  const keepsProduct =
    !line.sku && (!named || named === Number(current.variation_id) || named === Number(current.product_id));
  for (const [key, value] of Object.entries(line)) {
    if (key === 'id' || (!keepsProduct && ['name', 'tax_class', 'product_id', 'variation_id'].includes(key))) continue;
    const isAmount = key === 'total' || key === 'subtotal';
    const isSame = isAmount
      ? sameNumber(value, current[key])
      : typeof value !== 'object' && String(value) === String(current[key]);
    if (isSame || key === 'product_id' || key === 'variation_id') delete line[key];
  }
  const isHeld = ({ id, key, value }: Body): boolean => {
    const entries = linesOf(current, 'meta_data').filter((entry) => entry.key === key && (!id || entry.id === id));
    return entries.length === 1 && JSON.stringify(entries[0]?.value) === JSON.stringify(value);
  };
  if (linesOf(line, 'meta_data').every(isHeld)) delete line.meta_data;
}

/**
 * The shop refuses coupon lines that have ids. Given codes, it takes every coupon off and applies them afresh, which
 * reprices the order and fails on one that has expired since.
 */
function settleCoupons(order: Body, before: Body | undefined): void {
  const lines = linesOf(order, 'coupon_lines');
  const codesOf = (row: Body): string =>
    JSON.stringify(
      linesOf(row, 'coupon_lines')
        .map((line) => String(line.code).toLowerCase())
        .sort(),
    );
  // Bare codes ask for the coupons to be applied, whichever the order has.
  if (lines.length > 0 && lines.every((line) => line.id === undefined)) return;
  if (before && codesOf(order) === codesOf(before)) delete order.coupon_lines;
  else for (const line of lines) delete line.id;
}

/** For lines that were read and must be sent: those of a copy, or of an order that the key may not read. */
export const restoreExactAmounts: BeforeWrite = (writes) => {
  for (const { body, input, before } of writes) {
    if (!isRecord(input)) continue;
    for (const list of LINE_LISTS) {
      const given = linesOf(input, list);
      for (const [index, line] of linesOf(body, list).entries()) {
        const read = given[index];
        if (!read || isUnset(read.total_tax) || (before && line.id !== undefined)) continue;
        for (const name of AMOUNTS)
          if (line[name]) line[name] = exactAmount({ ...read, [name]: line[name] }, name, input);
      }
    }
  }
};

const foreignLines = (order: Body, currency: unknown): Body[] =>
  allLines(order).filter(
    (line) => line.currency !== undefined && line.currency !== currency && Number(line.total) !== 0,
  );

const mixedCurrencies = ({ total, currency }: Body, own: unknown): string =>
  `A shipping or fee line of ${show(total)} is in ${show(currency)}, but the order is in ${show(own)}`;

/** A line's `currency` is the client's own. The shop converts nothing, and would charge the same figure in another. */
export const checkLineCurrencies: BeforeWrite = async (writes, { connection, signal }) => {
  const created = writes.filter(({ verb }) => verb === 'create');
  const needsShops = created.some(({ body }) => !body.currency && foreignLines(body, undefined).length > 0);
  const request = connection.to('GET', 'data/currencies/current', { expect: 'object', signal });
  const shops = needsShops
    ? ((await ifCheckable(connection.api.send(request), created, isOutage))?.body as Body | undefined)?.code
    : undefined;
  for (const { body } of created) {
    const own = body.currency ?? shops;
    const [line] = own === undefined ? [] : foreignLines(body, own);
    if (!line) continue;
    throw new ConfigError(
      `${mixedCurrencies(line, own)}. Keep the old currency with reorder(order, { prices: 'original' }), or replace shipping_lines and fee_lines. Nothing was written.`,
    );
  }
  for (const { body } of writes) for (const line of allLines(body)) delete line.currency;
};

/** Where the currency was not known beforehand. */
export const warnOfLineCurrencies: AfterWrite = ({ checked, warn }, order) => {
  const [line] = order.currency ? foreignLines(checked, order.currency) : [];
  if (!line) return;
  const list = linesOf(checked, 'fee_lines').includes(line) ? 'fee_lines' : 'shipping_lines';
  const message = `${mixedCurrencies(line, order.currency)}, and the shop has converted nothing. Correct order ${show(order.id)}.`;
  warn({
    code: 'ignored_input',
    message,
    id: Number(order.id),
    path: `${list}.${linesOf(checked, list).indexOf(line)}.currency`,
  });
};

const readCurrency = /* @__PURE__ */ readAfter(() => 'data/currencies/current', 'code');

/** A line without a `total` gets the catalogue's figure, whatever the order's currency. */
export const warnOfCataloguePrices: AfterWrite = async (write, order, context) => {
  const { verb, body, warn } = write;
  const index = linesOf(body, 'line_items').findIndex((line) => line.id === undefined && line.total === undefined);
  if (index === -1 || !order.currency || (verb === 'create' && !body.currency)) return;
  const code = (await readCurrency(write, context))?.code;
  if (!code || code === order.currency) return;
  warn({
    code: 'unconverted_price',
    message: `Order ${show(order.id)} is in ${show(order.currency)}, but a line without a total gets the catalogue's price in ${show(code)}, which only a plugin would convert. Set subtotal and total.`,
    id: Number(order.id),
    path: `line_items.${index}.total`,
  });
};

/** What was taken off the lines by hand, and not by a coupon. Each amount may be half a unit off, by rounding. */
function hasOwnDiscount(order: Body): boolean {
  const parts = [
    ...linesOf(order, 'line_items').flatMap(({ subtotal, total }) => [Number(subtotal), -Number(total)]),
    ...linesOf(order, 'coupon_lines').map(({ discount }) => -Number(discount)),
  ];
  return parts.reduce((sum, part) => sum + part, 0) > (parts.length / 2) * 10 ** -placesOf(order.total);
}

export const warnOfChangedTotal: AfterWrite = ({ verb, id, body, input, before, warn }, order) => {
  const retaxes = [...ADDRESSES, ...LINE_LISTS].some((name) => name in body);
  const reprices = (line: Body): boolean =>
    line.id === undefined || isRemoval(line) || (before !== undefined && PRICING.some((key) => key in line));
  const hasCoupons = 'coupon_lines' in body;
  const isUnasked = hasCoupons ? before && hasOwnDiscount(before) : retaxes && !allLines(body).some(reprices);
  if (verb === 'create' || !isUnasked) return;
  // A key that may not read leaves only the total of the row that was passed.
  const was = before?.total ?? (isRecord(input) ? input.total : undefined);
  if (isUnset(was) || isUnset(order.total) || roundsTo(was, order.total) || roundsTo(order.total, was)) return;
  const cause = hasCoupons
    ? 'drops the discounts that lines were given by hand when coupons are written'
    : 'works the taxes out afresh when an address or a line is written';
  warn({
    code: 'total_changed',
    message: `The total of order ${id} went from ${show(was)} to ${show(order.total)}, because the shop ${cause}.`,
    id,
    path: 'total',
    original: was,
  });
};
