import { z } from 'zod';

export const code = z.string();
export const gift = z.boolean().optional();
export const length = z.string().transform((text) => text.length);
export const stock = z.object({ count: z.number() });
export const slowStock = stock.refine(async ({ count }) => count > 0);
