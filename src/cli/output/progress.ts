import { SingleBar } from 'cli-progress';
import type { Context } from '../context.js';
import type { Overlay } from './messages.js';

const BAR_WIDTH = 20;

/** A bar on standard error with the rate and the time left. It draws nothing unless that is a terminal. */
export class Progress implements Overlay {
  readonly #context: Context;
  readonly #bar: SingleBar | undefined;
  #label = '';
  /** The rate is measured from the first report on, so that connecting does not count. */
  #first = { at: 0, done: 0 };
  #done = 0;
  #total: number | undefined;

  constructor(context: Context) {
    const { host, messages } = context;
    this.#context = context;
    if (!host.stderr.isTTY || host.env.TERM === 'dumb' || messages.quiet) return;
    // With `linewrap`, the library cuts the line itself and leaves the terminal's modes alone.
    const options = { stream: host.stderr, linewrap: true, clearOnComplete: true, gracefulExit: false };
    this.#bar = new SingleBar({ ...options, format: () => this.#line() });
  }

  get isEnabled(): boolean {
    return this.#bar !== undefined;
  }

  /** Draws the bar, if it is not there yet. A new label starts a new measurement. */
  update(label: string, done: number, total: number | undefined): void {
    if (label !== this.#label) this.#first = { at: performance.now(), done };
    this.#label = label;
    this.#done = done;
    this.#total = total;
    if (this.#context.messages.overlay === this) return;
    this.#context.messages.overlay = this;
    this.show();
  }

  show(): void {
    if (!this.#bar?.isActive) this.#bar?.start(0, 0);
  }

  hide(): void {
    this.#bar?.stop();
  }

  end(): void {
    this.hide();
    this.#label = '';
    this.#context.messages.overlay = undefined;
  }

  #line(): string {
    const done = this.#done;
    const total = this.#total && Math.max(this.#total, done);
    const rate = (1000 * (done - this.#first.done)) / (performance.now() - this.#first.at);
    const bar = total && '█'.repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, '░');
    const parts = [
      this.#label,
      total ? `${bar} ${done}/${total}` : String(done),
      rate > 0 && `${Math.round(rate)} rows/s`,
      rate > 0 && total && `${timeLeft((total - done) / rate)} left`,
    ];
    return parts.filter(Boolean).join('  ');
  }
}

function timeLeft(seconds: number): string {
  const whole = Math.ceil(seconds);
  if (whole < 60) return `${whole}s`;
  return whole < 3600
    ? `${Math.floor(whole / 60)}m ${whole % 60}s`
    : `${Math.floor(whole / 3600)}h ${Math.floor((whole % 3600) / 60)}m`;
}
