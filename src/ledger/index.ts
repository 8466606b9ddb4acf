export { ledger } from './ledger.js';
export type { LedgerKind, LedgerRow } from './types.js';
