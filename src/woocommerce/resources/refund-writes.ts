import { ConfigError } from '../../core/errors.js';
import { ifCheckable, isOutage } from '../../wordpress/rest/read-before.js';
import type { BeforeWrite } from '../../wordpress/rest/resource.js';
import type { Body } from '../inputs/body.js';
import { allLines, LINE_LISTS, linesOf } from './lines.js';

/** For a line that the order lacks, the shop refunds the money, but records no line and restocks nothing. */
export const checkRefundedLines: BeforeWrite = async (writes, { connection, resource, signal }) => {
  const wanted = writes.flatMap(({ body }) => linesOf(body, 'line_items'));
  if (wanted.length === 0) return;
  const query = { _fields: ['id', ...LINE_LISTS].join(',') };
  const request = connection.to('GET', `orders/${resource.parent}`, { query, expect: 'object', signal });
  const order = (await ifCheckable(connection.api.send(request), writes, isOutage))?.body as Body | undefined;
  if (!order?.line_items) return;
  const known = allLines(order).map(({ id }) => Number(id));
  const index = wanted.findIndex(({ id }) => !known.includes(id as number));
  if (index === -1) return;
  throw new ConfigError(
    `Order ${resource.parent} has no line ${wanted[index]?.id}, which line_items.${index} names. Pass the id of a line, not of its product: ${known.join(', ') || 'it has none'}. Nothing was refunded.`,
  );
};
