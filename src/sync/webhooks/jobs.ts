import { randomHex } from '../../core/crypto.js';
import type { Job } from '../../webhooks/queue.js';
import type { Driver, Value } from '../sql/driver.js';

/** A job that one worker holds, for as long as it keeps renewing the lease. */
export interface Claim extends Job {
  readonly attempts: number;
  readonly lease: string;
}

const LONGEST_DELAY_MS = 2 ** 52;
const HELD = 'WHERE queue = ? AND id = ? AND lease = ?';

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

  add({ id, payload }: Job): Promise<void> {
    return this.#run(
      `INSERT INTO webhook_jobs (queue, id, payload, attempts, due_at) VALUES (?, ?, ?, 0, ${this.#driver.now})
       ON CONFLICT (queue, id) DO NOTHING`,
      [this.#queue, id, payload],
    );
  }

  /** Takes the job that has been due longest. */
  async claim(): Promise<Claim | undefined> {
    const { now, dialect } = this.#driver;
    const [claim] = await this.#driver.write((sql) =>
      sql.all<Claim>(
        `UPDATE webhook_jobs SET attempts = attempts + 1, lease = ?, due_at = ${this.#leaseEnd}
         WHERE position = (SELECT position FROM webhook_jobs WHERE queue = ? AND due_at <= ${now}
           ORDER BY due_at, position LIMIT 1 ${dialect === 'postgres' ? 'FOR UPDATE SKIP LOCKED' : ''})
         RETURNING id, payload, attempts, lease`,
        [randomHex(8), this.#queue],
      ),
    );
    return claim;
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

  async #run(statement: string, params: readonly Value[]): Promise<void> {
    await this.#driver.write((sql) => sql.run(statement, params));
  }
}
