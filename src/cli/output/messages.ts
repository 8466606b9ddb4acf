import { redact } from '../../core/redact.js';
import type { InvalidRow } from '../../core/schema/read-row.js';
import { printable } from '../../core/values.js';
import type { Warning } from '../../core/warnings.js';
import { type Host, hasColor } from '../host.js';
import { paint } from './color.js';

/** Something drawn on the last line, which must make way for other output. */
export interface Overlay {
  hide(): void;
  show(): void;
}

const KEY_BY_ITS_LOOK = /\bc[ks]_[\da-f]{20,}/gi;
const URL_PASSWORD = /(:\/\/[^\s/:@]*:)\S+(?=@)/g;

/** All that a command says besides its data. It goes to standard error, without secrets or control characters. */
export class Messages {
  quiet = false;
  /** How many unreadable rows have been reported. */
  rowsLeftOut = 0;
  overlay: Overlay | undefined;
  readonly #host: Host;
  readonly #secrets: string[] = [];
  readonly #warned = new Set<string>();

  constructor(host: Host) {
    this.#host = host;
  }

  hide(...secrets: unknown[]): void {
    for (const secret of secrets) if (typeof secret === 'string') this.#secrets.push(secret.trim());
  }

  clean(text: string): string {
    const masked = redact(text, this.#secrets).replace(KEY_BY_ITS_LOOK, '[redacted]');
    return printable(masked.replace(URL_PASSWORD, '$1[redacted]'));
  }

  note(text: string): void {
    if (!this.quiet) this.#print(this.clean(text));
  }

  warn(text: string): void {
    this.#print(`${this.#label('warning:', 'yellow')} ${this.clean(text)}`);
  }

  /** An export would otherwise repeat one plugin's oddity for every row. */
  warnOnce({ code, path, message }: Warning): void {
    const cause = `${code} ${path?.replace(/\d+/g, '')}`;
    if (this.#warned.has(cause)) return;
    this.#warned.add(cause);
    this.warn(message);
  }

  leftOut({ error }: InvalidRow): void {
    this.rowsLeftOut++;
    this.warn(`A row was left out. ${error.message}`);
  }

  error(...lines: string[]): void {
    this.#print(`${this.#label('error:', 'red')} ${lines.map((line) => this.clean(line)).join('\n')}`);
  }

  #label(text: string, color: 'red' | 'yellow'): string {
    return paint(hasColor(this.#host, this.#host.stderr), color, text);
  }

  #print(line: string): void {
    this.overlay?.hide();
    this.#host.stderr.write(`${line}\n`);
    this.overlay?.show();
  }
}
