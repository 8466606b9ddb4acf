/** The shop erases a sale price that a new regular price does not exceed, and its reply does not say that there was one. */

import { show } from '../../core/values.js';
import { isUnset } from '../../query/same-value.js';
import { readBefore } from '../../wordpress/rest/read-before.js';
import type { AfterWrite, BeforeWrite } from '../../wordpress/rest/resource.js';

export const readSalePrices: BeforeWrite = (writes, context) => {
  const repriced = writes.filter(
    ({ verb, body }) => verb === 'update' && 'regular_price' in body && !('sale_price' in body),
  );
  return readBefore(repriced, { fields: ['sale_price'], skipTrash: true }, context);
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
