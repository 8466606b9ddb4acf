/** Input that the API documents and then ignores. It does no harm, and plugins or older shops may honour it, so it is sent. */
import { asList } from '../../core/schema/readers.js';
import { isRecord, show } from '../../core/values.js';
import type { BeforeWrite } from '../../wordpress/rest/resource.js';
import type { Body } from '../inputs/body.js';

/** Gives each field that the shop will ignore, with the reason. */
type Rule = (body: Body, isNew: boolean) => Iterable<[field: string, reason: string]>;

const hasItems = (list: unknown): boolean => Array.isArray(list) && list.length > 0;

export function warnOfIgnored(rule: Rule): BeforeWrite {
  return (writes) => {
    for (const { id, body, warn } of writes) {
      for (const [path, reason] of rule(body, id === undefined)) {
        const message = `The shop ignores ${path} in this write${id === undefined ? '' : ` to row ${id}`}: ${reason}.`;
        warn({ code: 'ignored_input', message, id, path });
      }
    }
  };
}

export const ignoredOnSellables: Rule = function* (body, isNew) {
  const { regular_price: regular, sale_price: sale, type } = body;
  if (regular && sale && Number(sale) >= Number(regular)) {
    yield ['sale_price', 'it is not below regular_price, so there is no sale'];
  }
  if ((type === 'variable' || type === 'grouped') && (regular || sale)) {
    yield [regular ? 'regular_price' : 'sale_price', `the prices of a ${type} product are its children's`];
  }
  // On a new row these switches are off unless the input sets them.
  if (!isNew) return;
  if (body.stock_quantity !== undefined && body.manage_stock !== true) {
    yield ['stock_quantity', 'it needs manage_stock: true'];
  }
  if (hasItems(body.downloads) && body.downloadable !== true) yield ['downloads', 'they need downloadable: true'];
  if (hasItems(body.grouped_products) && type === undefined) yield ['grouped_products', "they need type: 'grouped'"];
};

export const ignoredOnCustomers: Rule = function* (body) {
  for (const [index, entry] of [asList(body.meta_data)].flat().entries()) {
    if (!isRecord(entry) || !String(entry.key).startsWith('_')) continue;
    yield [`meta_data.${index}`, `on customers, keys that start with _, such as ${show(entry.key)}, are protected`];
  }
};
