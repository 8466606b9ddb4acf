export { type UtbOrder, utbOrderSchema } from './schemas.js';
