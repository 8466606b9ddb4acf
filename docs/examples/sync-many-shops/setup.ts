import { readFile } from 'node:fs/promises';
import { Redis } from 'ioredis';
import { bullmqQueue } from 'storewire/redis';

export interface Shop {
  url: string;
  consumerKey: string;
  consumerSecret: string;
}

export function setting(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`Set ${name}. The README beside this file lists the settings.`);
  return value;
}

/** Stands in for your table of shops. */
export async function loadShops(): Promise<Map<string, Shop>> {
  return new Map(Object.entries<Shop>(JSON.parse(await readFile(setting('SHOPS_FILE'), 'utf8'))));
}

export const redis = new Redis(setting('REDIS_URL'));

// A sync mostly waits for its shop, so one process can run many. A large shop's first can take hours.
export const queue = bullmqQueue(redis, { name: 'shop-syncs', concurrency: 10, jobTimeoutMs: 12 * 3_600_000 });
