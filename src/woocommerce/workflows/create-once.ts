/**
 * One row for one key. The shop has no such rule, so each row carries a mark, which is looked for before a create. The
 * store only adds what the shop cannot show: that a create is under way.
 */
import { sleep } from '../../core/abort.js';
import { sha256Hex } from '../../core/crypto.js';
import { ApiError, ConfigError, StorewireError } from '../../core/errors.js';
import { once } from '../../core/once.js';
import { KeyedLock } from '../../core/semaphore.js';
import type { Store } from '../../core/store.js';
import { isRecord } from '../../core/values.js';
import type { RawRow } from '../../query/hooks.js';
import type { HookContext } from '../../wordpress/rest/resource.js';
import { linesOf } from '../resources/lines.js';

export const MARK = '_storewire_key';
/** A day, and an hour for clocks that disagree. */
export const KEPT_MS = 25 * 3_600_000;
/** The least time that the shop is given to finish a create whose reply was lost. */
const GRACE_MS = 3000;

const ADVICE = {
  order: 'Finish it, or delete it with { force: true } and call again.',
  refund: 'Its money may be paid. If it is not this refund, call again with another key.',
};

/** What the store holds for a key. */
export interface Attempt {
  /** The row that was made, and the digest of its input, in case a plugin hides the mark. */
  id?: unknown;
  input?: string;
  /** Until when the shop may still be at work. */
  until?: number;
  /** The newest row before the create was sent. */
  after?: number | undefined;
}

export interface Found {
  readonly row?: RawRow | undefined;
  readonly isHalfMade?: boolean;
  readonly newest?: number;
}

/** A create, and how its row is found again. */
export interface KeyedCreate {
  readonly noun: 'order' | 'refund';
  /** The list within which a key is unique. */
  readonly path: string;
  readonly key: string;
  readonly input: unknown;
  find(keyDigest: string, attempt: Attempt): Promise<Found>;
  /** Must put `mark` in the row's custom field `MARK`. */
  save(mark: string): Promise<RawRow>;
}

/** The key's digest, the input's, and whatever the create has added. */
export const markOf = (row: RawRow): string[] =>
  String(linesOf(row, 'meta_data').find(({ key }) => key === MARK)?.value ?? '').split(':');

export function setMark(body: RawRow, value: string): void {
  body.meta_data = [...linesOf(body, 'meta_data').filter(({ key }) => key !== MARK), { key: MARK, value }];
}

/** The order of an object's keys does not count. */
export async function digestOf(value: unknown): Promise<string> {
  const sorted = (_: string, part: unknown): unknown =>
    isRecord(part) ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1))) : part;
  return (await sha256Hex(JSON.stringify(value, sorted))).slice(0, 32);
}

/** Once a create has been sent, a store that fails must not hide what the shop answered. The mark stands without it. */
async function quietly(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch {}
}

const locks = once(() => new KeyedLock());

export async function createOnce(create: KeyedCreate, { connection, signal }: HookContext): Promise<RawRow> {
  const store = connection.store as Store;
  const [key, input] = [await digestOf(create.key), await digestOf(create.input)];
  const name = `storewire:key:${connection.site.home}/${create.path}:${key}`;
  const { timeoutMs } = connection.api.settings;
  const record = (attempt: Attempt): unknown => store.set(name, JSON.stringify(attempt), KEPT_MS);
  const remember = (attempt: Attempt): Promise<void> => quietly(() => record(attempt));

  /** Looks until the row is whole, or the shop has had its time. */
  async function settle(attempt: Attempt): Promise<Found> {
    const start = Date.now();
    for (let pause = 200; ; pause = Math.min(pause * 2, GRACE_MS)) {
      const now = Date.now();
      const found = await create.find(key, attempt);
      const { row, isHalfMade } = found;
      const until = Math.max(attempt.until ?? 0, isHalfMade ? start + GRACE_MS : 0);
      if (row && !isHalfMade) {
        if ((markOf(row)[1] ?? attempt.input) === input) return found;
        throw new ConfigError(`This key has made ${create.noun} ${row.id} from other input. Nothing was written.`);
      }
      if (now < until) await sleep(Math.min(pause, until - now), signal);
      else if (!row) return found;
      else {
        throw new StorewireError(
          `An earlier call with this key seems to have left ${create.noun} ${row.id} half made, so no other was made. ${ADVICE[create.noun]}`,
          { outcomeUnknown: true },
        );
      }
    }
  }

  async function run(): Promise<RawRow> {
    const { row, newest: after } = await settle(JSON.parse((await store.get(name)) ?? '{}'));
    if (row) return row;
    const sent = Date.now();
    // For whoever gets the lock if this process dies.
    await record({ until: sent + timeoutMs + GRACE_MS, after });
    try {
      const saved = await create.save(`${key}:${input}`);
      await remember({ id: saved.id, input });
      return saved;
    } catch (error) {
      const isAnswer = error instanceof ApiError && /^woocommerce_/.test(error.code ?? '');
      if (isAnswer || !(error instanceof StorewireError && error.outcomeUnknown)) {
        await remember({});
        throw error;
      }
      // A slow shop gets as long again.
      const attempt = { until: 2 * Date.now() - sent + GRACE_MS, after };
      await remember(attempt);
      const found = await settle(attempt).catch((): Found => ({}));
      if (found.row) return found.row;
      throw error;
    }
  }

  /** For a store without `lock`. The claim cannot be renewed, so it outlasts the longest wait. */
  async function claimAndRun(): Promise<RawRow> {
    const claim = `${name}:lock`;
    while ((await store.add?.(claim, '1', 4 * (timeoutMs + GRACE_MS))) === false) await sleep(100, signal);
    try {
      return await run();
    } finally {
      await quietly(() => store.delete(claim));
    }
  }

  return locks().run(name, () => store.lock?.(name, run) ?? claimAndRun(), signal);
}
