import { AppStore } from '../../auth/apps/app-store.js';
import { ConfigError } from '../../core/errors.js';
import { memoryStore } from '../../core/memory-store.js';
import { KeyedLock } from '../../core/semaphore.js';
import type { Store } from '../../core/store.js';
import { isRecord } from '../../core/values.js';
import type { WooCommerceScope } from './options.js';

const VERSION = 1;
const UNBOUNDED = Number.MAX_SAFE_INTEGER;

/** A shop's keys. With `version`, this is a stored format. */
export interface ShopKeys {
  readonly shop: string;
  readonly consumerKey: string;
  readonly consumerSecret: string;
  readonly scope: WooCommerceScope;
}

/** What a one-time value stands for. With `version`, this is a stored format. */
export interface Approval {
  readonly shop: string;
  readonly state?: string | undefined;
  readonly scope: WooCommerceScope;
  /** Unix milliseconds. Not every store honours an expiry. */
  readonly expiresAt: number;
  readonly approved: boolean;
}

/** What an app keeps: keys by shop, and approvals by their one-time value. */
export class AppRecords {
  readonly #keys: AppStore<'keys'>;
  readonly #approvals: AppStore<'approval'>;
  readonly #locks = new KeyedLock();

  constructor(store: Store | undefined, appId: string) {
    // Two stores in memory, so that approvals, which any visitor can ask for, never crowd out keys.
    const keyStore = store ?? memoryStore({ maxEntries: UNBOUNDED, maxCharacters: UNBOUNDED });
    this.#keys = new AppStore(keyStore, appId, "the shop's keys are out of reach");
    this.#approvals = new AppStore(store ?? memoryStore(), appId, 'the approval is out of reach');
  }

  async keys(shop: string): Promise<ShopKeys | undefined> {
    const isWhole = (keys: ShopKeys): boolean =>
      keys.shop === shop && typeof keys.consumerKey === 'string' && typeof keys.consumerSecret === 'string';
    return read(`The stored keys of ${shop}`, await this.#keys.get('keys', shop), isWhole);
  }

  /** Without `keys`, deletes them. */
  setKeys(shop: string, keys: ShopKeys | undefined): Promise<void> {
    return keys ? this.#keys.set('keys', shop, write(keys)) : this.#keys.delete('keys', shop);
  }

  /** Undefined for a value that was never issued, or has expired. */
  async approval(value: string): Promise<Approval | undefined> {
    const isWhole = ({ shop, expiresAt }: Approval): boolean => typeof shop === 'string' && Number.isFinite(expiresAt);
    const approval = read('The stored details of an approval', await this.#approvals.get('approval', value), isWhole);
    return approval && approval.expiresAt > Date.now() ? approval : undefined;
  }

  setApproval(value: string, approval: Omit<Approval, 'expiresAt'>, ttlMs: number): Promise<void> {
    return this.#approvals.set('approval', value, write({ ...approval, expiresAt: Date.now() + ttlMs }), ttlMs);
  }

  /** Runs `work` alone among the approvals of one shop: in this process, and in all if the store has a lock. */
  lock<Value>(shop: string, work: () => Promise<Value>): Promise<Value> {
    return this.#locks.run(shop, () => this.#keys.lock('keys', shop, work));
  }
}

function write(record: ShopKeys | Approval): string {
  return JSON.stringify({ version: VERSION, ...record });
}

function read<Stored>(
  subject: string,
  text: string | undefined,
  isWhole: (record: Stored) => boolean,
): Stored | undefined {
  if (text === undefined) return undefined;
  const record = parseObject(text);
  if (record?.version === VERSION && isWhole(record as Stored)) return record as Stored;
  const problem =
    Number(record?.version) > VERSION
      ? `have format version ${Number(record?.version)}. Upgrade storewire`
      : text.startsWith('storewire:enc:')
        ? 'are encrypted. Wrap the store in encryptedStore()'
        : 'cannot be read. If they are lost, forget() the shop and have it approved again';
  throw new ConfigError(`${subject} ${problem}. They were left as they are.`);
}

/** Drops the parser's error, which would quote the text. */
export function parseObject(text: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
