import type { Job } from '../../webhooks/queue.js';
import { type Driver, placeholders, type Value } from '../sql/driver.js';

/** A job that one worker holds, for as long as it keeps renewing the lease. */
export interface Claim extends Job {
  readonly attempts: number;
  /** How many workers in a row have died under it. */
  readonly deaths: number;
  readonly lease: string;
}

const LONGEST_DELAY_MS = 2 ** 52;
const HELD = 'WHERE queue = ? AND id = ? AND lease = ?';
const CLAIMED = 'RETURNING id, payload, attempts, deaths, lease';

/** One queue's rows. `due_at` is when a job may next be taken, on the database's clock, and null once it has failed. */
export class JobTable {
  readonly #driver: Driver;
  readonly #queue: string;
  readonly #leaseEnd: string;

  constructor(driver: Driver, queue: string, leaseMs: number) {
    this.#driver = driver;
    this.#queue = queue;
    this.#leaseEnd = `${driver.now} + ${leaseMs}`;
  }

  async add({ id, payload }: Job): Promise<void> {
    const { now, dialect, timeoutMs } = this.#driver;
    // When the answer to a commit is lost, the insert is repeated. Had a worker finished the job in between, it would
    // run twice, so on a server it is held back until it is known to be stored.
    const heldMs = dialect === 'postgres' ? 2 * timeoutMs : 0;
    await this.#run(
      `INSERT INTO webhook_jobs (queue, id, payload, attempts, due_at) VALUES (?, ?, ?, 0, ${now} + ${heldMs})
       ON CONFLICT (queue, id) DO NOTHING`,
      [this.#queue, id, payload],
    );
    if (heldMs === 0) return;
    // Should this fail, the job is stored all the same, and starts when the hold is over.
    await this.#run(
      `UPDATE webhook_jobs SET due_at = ${now} WHERE queue = ? AND id = ? AND attempts = 0 AND due_at > ${now}`,
      [this.#queue, id],
    ).catch(() => {});
  }

  /** Takes the job that has been due longest. With `takesOver`, that may be one whose lease ran out, and is not `own`. */
  claim(lease: string, takesOver: boolean, own: readonly string[]): Promise<Claim | undefined> {
    const { now, dialect } = this.#driver;
    const isAbandoned = `lease NOT IN (${placeholders(own.length + 1)})`;
    return this.#take(
      `UPDATE webhook_jobs SET attempts = attempts + 1, lease = ?, due_at = ${this.#leaseEnd},
         deaths = CASE WHEN lease IS NULL THEN 0 ELSE deaths + 1 END
       WHERE position = (SELECT position FROM webhook_jobs WHERE queue = ? AND due_at <= ${now}
         AND (lease IS NULL ${takesOver ? `OR ${isAbandoned}` : ''})
         ORDER BY due_at, position LIMIT 1 ${dialect === 'postgres' ? 'FOR UPDATE SKIP LOCKED' : ''})`,
      [lease, this.#queue, ...(takesOver ? [lease, ...own] : [])],
    );
  }

  /** Finds what a claim took whose answer was lost. */
  reclaim(lease: string): Promise<Claim | undefined> {
    return this.#take(`UPDATE webhook_jobs SET due_at = ${this.#leaseEnd} WHERE queue = ? AND lease = ?`, [
      this.#queue,
      lease,
    ]);
  }

  renew({ id, lease }: Claim): Promise<void> {
    return this.#run(`UPDATE webhook_jobs SET due_at = ${this.#leaseEnd} ${HELD}`, [this.#queue, id, lease]);
  }

  finish({ id, lease }: Claim): Promise<void> {
    return this.#run(`DELETE FROM webhook_jobs ${HELD}`, [this.#queue, id, lease]);
  }

  postpone({ id, lease }: Claim, delayMs: number): Promise<void> {
    const delay = Math.min(Math.max(Math.ceil(delayMs) || 0, 0), LONGEST_DELAY_MS);
    return this.#run(`UPDATE webhook_jobs SET lease = NULL, due_at = ${this.#driver.now} + ? ${HELD}`, [
      delay,
      this.#queue,
      id,
      lease,
    ]);
  }

  fail({ id, lease }: Claim): Promise<void> {
    return this.#run(`UPDATE webhook_jobs SET lease = NULL, due_at = NULL ${HELD}`, [this.#queue, id, lease]);
  }

  /** Undefined when no job is running or waiting. */
  async nextDueInMs(): Promise<number | undefined> {
    const [next] = await this.#driver.read((sql) =>
      sql.all<{ wait: number | null }>(
        `SELECT min(due_at) - ${this.#driver.now} AS wait FROM webhook_jobs WHERE queue = ?`,
        [this.#queue],
      ),
    );
    return next?.wait ?? undefined;
  }

  async failed(): Promise<Job[]> {
    const jobs = await this.#driver.read((sql) =>
      sql.all<Job>('SELECT id, payload FROM webhook_jobs WHERE queue = ? AND due_at IS NULL ORDER BY position', [
        this.#queue,
      ]),
    );
    return jobs.map(({ id, payload }) => ({ id, payload }));
  }

  retryFailed(): Promise<void> {
    return this.#run(`UPDATE webhook_jobs SET due_at = ${this.#driver.now} WHERE queue = ? AND due_at IS NULL`, [
      this.#queue,
    ]);
  }

  async #take(statement: string, params: readonly Value[]): Promise<Claim | undefined> {
    const [claim] = await this.#driver.write((sql) => sql.all<Claim>(`${statement} ${CLAIMED}`, params));
    return claim;
  }

  async #run(statement: string, params: readonly Value[]): Promise<void> {
    await this.#driver.write((sql) => sql.run(statement, params));
  }
}
