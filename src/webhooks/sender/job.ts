import * as z from 'zod/mini';
import { StorewireError } from '../../core/errors.js';
import { once } from '../../core/once.js';
import { isRecord, show } from '../../core/values.js';
import type { Job } from '../queue.js';

/** Names a destination without holding any of its settings. Both are null for a URL that was given by hand. */
export interface Target {
  readonly productId: number | null;
  readonly destination: string | null;
}

/** A stored format: a change that an older worker would misread needs a new version. */
const payloadSchema = once(() =>
  z.object({
    version: z.literal(1),
    shop: z.nullable(z.string()),
    orderId: z.number(),
    event: z.string(),
    productId: z.nullable(z.number()),
    destination: z.nullable(z.string()),
    scheme: z.enum(['utb', 'woocommerce']),
    /** The shop's URL, for the `woocommerce` scheme's source header. */
    source: z.nullable(z.string()),
    body: z.string(),
  }),
);

export type Delivery = { readonly id: string } & Readonly<Omit<z.output<ReturnType<typeof payloadSchema>>, 'version'>>;

export function toJob({ id, ...fields }: Delivery): Job {
  return { id, payload: JSON.stringify({ version: 1, ...fields }) };
}

/** Throws for a payload that it cannot read, so that the queue keeps the job. */
export function fromJob({ id, payload }: Job): Delivery {
  let parsed: unknown;
  try {
    parsed = JSON.parse(payload);
  } catch {}
  const { data } = payloadSchema().safeParse(parsed);
  if (data) {
    const { version: _version, ...fields } = data;
    return { id, ...fields };
  }
  const version = isRecord(parsed) ? parsed.version : undefined;
  throw new StorewireError(
    typeof version === 'number' && version !== 1
      ? `Job ${show(id)} has payload version ${version}, and this worker reads version 1. Upgrade storewire here.`
      : `Job ${show(id)} is not a delivery. It is damaged, or the queue is shared: give each sender its own.`,
  );
}
