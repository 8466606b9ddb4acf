import * as z from 'zod/mini';
import { signalOf } from '../../core/call-options.js';
import { ConfigError } from '../../core/errors.js';
import type { CallOptions } from '../../core/options.js';
import * as field from '../../core/schema/fields.js';
import { parseInput } from '../../core/schema/input.js';
import { readRow } from '../../core/schema/read-row.js';
import { ifReadable } from '../../wordpress/rest/read-before.js';
import type { ResourceCall } from '../../wordpress/rest/resource.js';
import { flag, integer, type MoneyInput, money } from '../inputs/values.js';
import { productSchema } from '../schemas/product.js';

/** What each new variation starts with. */
export interface VariationDefaults {
  /** A variation without one cannot be bought. */
  regular_price?: MoneyInput | undefined;
  /** Also turns `manage_stock` on. */
  stock_quantity?: number | undefined;
  /**
   * `private` makes them switched off.
   * @default 'publish'
   */
  status?: 'publish' | 'private' | 'draft' | undefined;
}

/** What `generate()` takes. */
export interface GenerateVariationsInput {
  /** What each new variation starts with. Existing ones are left alone. */
  default_values?: VariationDefaults | undefined;
  /** Also deletes, for good, the variations that match no combination. */
  delete?: boolean | undefined;
}

/** How many variations `generate()` made and deleted. The shop does not name them. */
export interface GeneratedVariations {
  /** The new ones. 0 when every combination had one. */
  count: number;
  /** 0 unless `delete` was set. */
  deleted_count: number;
}

export interface VariationGenerator {
  /**
   * Makes a variation for each combination of the product's attributes that has none. Safe to repeat.
   *
   * @example
   * await woo.products().variations(7).generate({ default_values: { regular_price: '9.90' } });
   */
  generate(input?: GenerateVariationsInput, options?: CallOptions): Promise<GeneratedVariations>;
}

/** The shop stops at 99 a request, or at 50 where it shares the admin's limit. A smaller count is the last. */
const FULL_ROUND = 50;

const inputSchema = (): z.ZodMiniType<object, GenerateVariationsInput> => {
  const status = z.enum(['publish', 'private', 'draft']);
  const defaults = z.partial(z.strictObject({ regular_price: money(), stock_quantity: integer(), status }));
  return z.partial(z.strictObject({ default_values: defaults, delete: flag() }));
};

export async function generateVariations(
  call: ResourceCall,
  input: GenerateVariationsInput = {},
  options?: CallOptions,
): Promise<GeneratedVariations> {
  const { query, connection, resource } = call;
  query.refuseFilters('generate');
  const signal = signalOf(options);
  const body = parseInput(inputSchema(), input, 'variations.generate()') as GenerateVariationsInput;
  const manage_stock = body.default_values?.stock_quantity !== undefined;
  const request = connection.to('POST', `${resource.path}/generate`, {
    body: { ...body, default_values: { manage_stock, ...body.default_values } },
    expect: 'object',
    signal,
  });
  const combinations = await countCombinations(call, signal);
  const counts = field.row({ count: field.number(), deleted_count: field.number() });
  const total = { count: 0, deleted_count: 0 };
  for (;;) {
    const { count, deleted_count } = await connection.api.write(request, ['products', 'variations'], (reply) =>
      readRow(counts, reply.body, 'variations', connection.api.reading),
    );
    total.count += count;
    total.deleted_count += deleted_count;
    if (count < FULL_ROUND || total.count >= combinations) return total;
  }
}

/** Without any, the shop would answer 0 as if all were there. Unknown to a write-only key. */
async function countCombinations({ connection, resource }: ResourceCall, signal?: AbortSignal): Promise<number> {
  const request = { query: { _fields: 'id,type,attributes' }, expect: 'object', signal } as const;
  const reply = await ifReadable(connection.api.send(connection.to('GET', `products/${resource.parent}`, request)));
  if (!reply) return Number.POSITIVE_INFINITY;
  const { id, type, attributes } = readRow(productSchema(), reply.body, 'products', connection.api.reading);
  const varying = attributes.filter(({ variation }) => variation);
  if (type !== 'simple' && varying.length > 0) return varying.reduce((count, { options }) => count * options.length, 1);
  throw new ConfigError(
    `Product ${id} needs type: 'variable' and an attribute with variation: true. Nothing was written.`,
  );
}
