import type { Dialect } from '../sql/driver.js';
import { format1 } from './format-1.js';
import { format2 } from './format-2.js';

/** The statements that lead from the version before. A released step is never edited: add another. */
export type Migration = (dialect: Dialect) => string[];

/** The format's version is the number of steps. */
export const MIGRATIONS: readonly Migration[] = [format1, format2];
