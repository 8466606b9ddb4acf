/** The shop refuses some writes only after it has saved a part of them, and answers others with 500 though it saved nothing. */
import { toDigits } from '../../core/dates.js';
import type { StorewireError } from '../../core/errors.js';
import { isRecord } from '../../core/values.js';
import type { Params } from '../../http/types.js';
import type { Write } from '../../query/hooks.js';
import { placesOf } from '../../query/same-value.js';
import { ifReadable } from '../../wordpress/rest/read-before.js';
import { on, partly, restated } from '../../wordpress/rest/refusals.js';
import type { HookContext, WriteContext } from '../../wordpress/rest/resource.js';
import { adviseOnLeftover } from '../advice.js';
import type { Body } from '../inputs/body.js';
import { allLines, linesOf } from './lines.js';

/** Undefined if it is missing, or the key may not read. */
async function read(path: string, query: Params, { connection, signal }: HookContext): Promise<unknown> {
  return (await ifReadable(connection.api.send(connection.to('GET', path, { query, signal }))))?.body;
}

/** Its newest pending orders that are like this one, but lack a coupon. */
async function findLeftovers({ body }: Write, context: WriteContext): Promise<unknown[]> {
  const { api } = context.connection;
  const after = `${toDigits((api.shopTime ?? Date.now()) - api.settings.timeoutMs)}Z`;
  const _fields = 'id,created_via,billing,line_items,coupon_lines';
  const query = {
    status: 'pending',
    customer: `${body.customer_id ?? 0}`,
    after,
    orderby: 'id',
    per_page: '100',
    _fields,
  };
  const email = (body.billing as Body | undefined)?.email;
  const lines = linesOf(body, 'line_items');
  const isLike = (order: Body): boolean =>
    order.created_via === (body.created_via || 'rest-api') &&
    (!email || email === (order.billing as Body).email) &&
    linesOf(order, 'coupon_lines').length < linesOf(body, 'coupon_lines').length &&
    linesOf(order, 'line_items').length === lines.length &&
    linesOf(order, 'line_items').every((held, index) => {
      const wanted = lines[index]?.variation_id || lines[index]?.product_id;
      return !wanted || wanted === held.product_id || wanted === held.variation_id;
    });
  return [await read('orders', query, context)]
    .flat()
    .filter(isRecord)
    .filter(isLike)
    .map(({ id }) => id);
}

/** The shop saves an order, and only then looks at its coupons. */
export const explainRefusedCoupon = on(/coupon/, async (write, error, context) => {
  if (write.verb === 'update') {
    return partly(
      error,
      'had saved all but the coupons, status and payment, and may have taken the old coupons off. A new line that is sent again is added again',
    );
  }
  const details = isRecord(error.details) ? error.details : {};
  const draft = details.new_draft_order_id;
  if (draft) return context.isBatch ? restated(error, adviseOnLeftover('a draft order', draft), false) : undefined;
  // An order with a key is found by that, and trashed.
  if (write.options.key) return restated(error, 'By then the shop had saved the order as pending.');
  const ids = await findLeftovers(write, context).catch(() => []);
  // In a batch the newest may be a later item's.
  const id = ids.length === 1 || !context.isBatch ? ids[0] : undefined;
  return id
    ? restated(error, adviseOnLeftover('a pending order, which by its contents is this one', id), true, {
        ...details,
        new_draft_order_id: id,
      })
    : partly(error, `had saved the order as pending${ids.length > 0 ? `, among ${ids.join(', ')}` : ''}`);
});

/** Each line is saved, and its stock moved, as the shop comes to it. It looks at the customer after them all. */
export const explainRefusedLine = on(/item|product_reference|customer_id/, ({ verb, body }, error) => {
  const lines = allLines(body);
  const earlier = error.code?.endsWith('customer_id') ? lines : lines.slice(0, -1);
  const isSavedAtOnce = (line: Body): boolean => Boolean(line.id) || linesOf(body, 'line_items').includes(line);
  return verb === 'update' && earlier.some(isSavedAtOnce)
    ? partly(error, 'may have saved earlier lines and moved their stock, without a new total')
    : undefined;
});

/** Something threw inside the save, which has no transaction. Only for a SKU that is taken does the shop undo it. */
export const explainFailedSave = on(/_not_created$/, ({ verb, body }, error) =>
  verb === 'create' && body.sku && error.message.includes(`(${body.sku})`)
    ? undefined
    : partly(error, 'may have saved the row, or a part of it'),
);

/** Tags and images are rows of their own, which are made before the product is saved. */
export const explainRefusedProduct = on(/image|download/, ({ body }, error) => {
  const isImage = error.code?.includes('image');
  const images = isImage ? linesOf(body, 'images').slice(0, -1) : linesOf(body, 'image');
  return images.some(({ src, name, alt }) => src || name || alt) || linesOf(body, 'tags').some(({ id }) => !id)
    ? partly(error, 'may have made new tags, and uploaded or renamed images, though it saved nothing else')
    : undefined;
});

/** A category or a brand gets its image last. A new one is deleted again. */
export const explainRefusedImage = on(/image/, ({ verb, body }, error) =>
  verb === 'update' && Object.keys(body).length > 1 ? partly(error, 'had saved the other fields') : undefined,
);

export const explainRefusedSetting = on(/setting_value_invalid/, ({ verb }, error) =>
  verb === 'create' ? partly(error, 'had added the method to the zone, with its default settings') : undefined,
);

/** One code and status 500 stand for every cause. The shop keeps no refund, but a gateway that failed may have paid. */
export const explainRefusedRefund = on(/cannot_create_order_refund/, async ({ body }, error, context) => {
  const refused = (advice = ''): StorewireError => restated(error, `Nothing was refunded. ${advice}`.trim(), false);
  const ask = (path: string, _fields: string) =>
    read(path, { _fields }, context).catch(() => undefined) as Promise<Body | undefined>;
  const order = await ask(`orders/${context.resource.parent}`, 'total,refunds,payment_method');
  const sum = (rows: Body[], name: string): number => rows.reduce((total, row) => total + Number(row[name] ?? 0), 0);
  const lines = linesOf(body, 'line_items');
  const amount =
    body.amount ?? sum([...lines, ...lines.flatMap((line) => linesOf(line, 'refund_tax'))], 'refund_total');
  const left = order && Math.abs(sum([order, ...linesOf(order, 'refunds')], 'total')).toFixed(placesOf(order.total));
  if (Number(amount) > Number(left)) return refused(`Only ${left} of the order is left to refund.`);
  // A key that may not read leaves only the message, which is translated.
  if (body.api_refund === false || error.message.includes('Invalid refund amount')) return refused();
  const gateways = order && (await ask('payment_gateways', 'id,method_supports'));
  const canRefund = ({ id, method_supports: features }: Body): boolean =>
    id === order?.payment_method && (!features || Object.values(features).includes('refunds'));
  return (
    gateways
      ? Object.values(gateways).filter(isRecord).some(canRefund)
      : !/does not (?:exist|support)/.test(error.message)
  )
    ? restated(error, 'The shop kept no refund, but the gateway may have paid. Look there before you repeat it.')
    : refused('To record a refund without sending money through the gateway, pass api_refund: false.');
});
