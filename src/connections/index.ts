export { type ConnectionConfig, type Connections, connections } from './connections.js';
