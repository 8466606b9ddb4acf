export { type Lookup, lookup } from '../core/lookup.js';
