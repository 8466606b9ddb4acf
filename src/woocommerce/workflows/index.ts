export { type MetaField, metaField } from './meta.js';
export { type ReorderOptions, reorder } from './reorder.js';
export type { TransitionOptions, TransitionResult } from './transition.js';
