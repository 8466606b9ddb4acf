export { signalOf } from '../core/call-options.js';
