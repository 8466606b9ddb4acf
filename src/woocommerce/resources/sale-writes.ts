/** The shop erases a sale price that a new regular price does not exceed, and its reply does not say that there was one. */

import { isRecord, show } from '../../core/values.js';
import { isUnset, sameNumber } from '../../query/same-value.js';
import { readBefore } from '../../wordpress/rest/read-before.js';
import type { AfterWrite, BeforeWrite } from '../../wordpress/rest/resource.js';

/** A row that was read, whose derived fields are either out of date or edited in vain. Only the shop's row tells which. */
function contradictsItself(row: unknown): boolean {
  if (!isRecord(row) || !row.date_modified_gmt) return false;
  const { price, regular_price: regular, sale_price: sale, stock_status: status } = row;
  return (
    (Boolean(price && regular) && !sameNumber(price, regular) && !sameNumber(price, sale)) ||
    (row.manage_stock === true && (status === 'instock') !== Number(row.stock_quantity) > 0)
  );
}

export const readSalePrices: BeforeWrite = (writes, context) => {
  const doubtful = writes.filter(
    ({ verb, body, input }) =>
      verb === 'update' && (('regular_price' in body && !('sale_price' in body)) || contradictsItself(input)),
  );
  const fields = ['sale_price', 'price', 'stock_status', 'date_modified_gmt'];
  return readBefore(doubtful, { fields, skipTrash: true }, context);
};

export const warnOfEndedSale: AfterWrite = ({ id, body, before, warn }, saved, { resource }) => {
  if (isUnset(before?.sale_price) || saved.sale_price !== '' || 'sale_price' in body) return;
  warn({
    code: 'ignored_input',
    message: `The shop erased the sale_price ${show(before?.sale_price)} of ${resource.name} ${id}, because the new regular_price is not above it. To keep a sale, write both.`,
    id,
    path: 'sale_price',
    original: before?.sale_price,
  });
};
