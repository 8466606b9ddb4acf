export { Utb, type UtbOptions } from './client.js';
export type { UtbOrderQuery } from './orders.js';
export { type UtbOrder, utbOrderSchema } from './schemas.js';
