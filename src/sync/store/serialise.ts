import { createHash } from 'node:crypto';
import type { Values } from '../sql/driver.js';
import type { Entry } from './entry.js';

const SLAB_BYTES = 256 * 1024;
const MAX_BYTES_PER_UNIT = 3;

/** The unused end of a buffer that many rows share, because one for each row costs more than filling it. */
let slab: Buffer | undefined;

/**
 * The JSON is encoded once, for both the hash and the database, and waits for its transaction outside the heap.
 * `derived` holds columns that can change while the DTO does not.
 */
export function serialise(dto: object, derived?: Values): Pick<Entry, 'json' | 'hash'> {
  // Left out of the hash: `_links` depends on the route and on who asks, and `related_ids` is a random pick.
  const { _links, related_ids, ...steady } = dto as Record<string, unknown>;
  const [head, tail] = [JSON.stringify(steady), JSON.stringify({ related_ids, _links })];
  const room = (head.length + tail.length) * MAX_BYTES_PER_UNIT;
  if (!slab || slab.length < room) slab = Buffer.allocUnsafeSlow(Math.max(room, SLAB_BYTES));

  let length = slab.write(head);
  const hash = createHash('sha256')
    .update(slab.subarray(0, length))
    .update(JSON.stringify(derived ?? null))
    .digest('base64url');
  // The comma takes the place of the closing brace.
  if (tail !== '{}') length += slab.write(`,${tail.slice(1)}`, length - 1) - 1;
  const json = slab.subarray(0, length);
  slab = slab.subarray(length);
  return { json, hash: hash.slice(0, 22) };
}
