import { ShopRenter, type Warning } from 'storewire';
import { createFakeShopRenter, type FakeShopRenterOptions } from '../../src/testing/shoprenter/index.js';

/** A fake shop, a strict client of it, and what that client warned of. */
export function setUp(shop: FakeShopRenterOptions = {}, client: object = {}) {
  const fake = createFakeShopRenter({ orders: 0, products: 0, customers: 0, ...shop });
  const warnings: Warning[] = [];
  const onWarning = (warning: Warning) => warnings.push(warning);
  const sr = new ShopRenter({ ...fake.options, retries: 0, validation: 'strict', onWarning, ...client });
  const sent = (method?: string) =>
    fake.requests.filter((request) => !request.path.endsWith('/token') && (!method || request.method === method));
  return { fake, sr, warnings, sent };
}

export const numbers = (rows: readonly { innerId: number }[]) => rows.map((row) => row.innerId);

export const countDown = (from: number, length = from) => Array.from({ length }, (_, index) => from - index);

export async function failure(work: Promise<unknown>): Promise<any> {
  const outcome = await work.then(
    () => undefined,
    (error) => ({ error }),
  );
  if (!outcome) throw new Error('Expected a failure.');
  return outcome.error;
}

export const HASH = `$2y$10$${'aB3/.'.repeat(10)}xyz`;
