import { isRecord } from '../../core/values.js';
import { sameNumber } from '../../query/same-value.js';
import { isOutage, readBefore } from '../../wordpress/rest/read-before.js';
import type { BeforeWrite } from '../../wordpress/rest/resource.js';

const AMOUNTS = ['amount', 'minimum_amount', 'maximum_amount'];

/** A coupon is read with two places, so one that is written back would turn 33.333% into 33.33%. */
export const keepRoundedAmounts: BeforeWrite = async (writes, context) => {
  const read = writes.filter(({ verb, input, body }) => {
    const hasFraction = AMOUNTS.some((name) => Number(body[name] ?? 0) % 1 !== 0);
    return verb === 'update' && hasFraction && isRecord(input) && 'usage_count' in input;
  });
  await readBefore(read, { fields: AMOUNTS, skipTrash: true, stops: isOutage }, context);
  for (const { body, before } of read) {
    for (const name of AMOUNTS) if (sameNumber(body[name], before?.[name])) delete body[name];
  }
};
