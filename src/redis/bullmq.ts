import { loadPeer } from '../core/peers.js';

export type Bullmq = typeof import('bullmq');

export function loadBullmq(): Promise<Bullmq> {
  return loadPeer('bullmq', 'bullmqQueue', () => import('bullmq'));
}
