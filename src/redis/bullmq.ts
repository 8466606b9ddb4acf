import { loadPeer } from '../sync/sql/driver.js';

export type Bullmq = typeof import('bullmq');

export function loadBullmq(): Promise<Bullmq> {
  return loadPeer('bullmq', 'bullmqQueue', () => import('bullmq'));
}
